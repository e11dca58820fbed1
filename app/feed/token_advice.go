package feed

import (
	"errors"
	"slices"
	"strconv"
	"strings"
	"time"

	"tokentray/app/control"
	"tokentray/app/feed/file"
	"tokentray/app/feed/format"
	"tokentray/app/feed/guess"
	"tokentray/app/store/disk"
	"tokentray/auth"
	"tokentray/auth/phrase"
)

// forecast is a preview, with what will become of a token in a file, as far as package guess can tell.
type forecast struct {
	control.FeedPreview
	// needs is the permissions that the file calls for.
	needs []string
}

func readSettings(files file.FileSystem, path, provider string) (file guess.File, err error) {
	seen, err := files.Read(path)
	if _, explained := errors.AsType[*phrase.Error](err); err != nil && !explained {
		err = phrase.Failure("Could not read the file.").And(disk.Advice(err))
	}
	if err != nil {
		return file, err
	}
	file = guess.File{Content: seen.Data, Text: format.Text(seen.Data), Provider: provider}
	file.Keys, err = format.Keys(path, seen.Data)
	return file, err
}

// Keys lists the keys of a settings file that could take a token, the likely ones first. It needs no hub.
func Keys(path string) ([]control.FileKey, error) {
	file, err := readSettings(file.System{}, path, "")
	keys := []control.FileKey{}
	for _, key := range guess.Offered(file.Keys) {
		keys = append(keys, control.FileKey{Path: key.Path, Line: key.Line, Likely: guess.RoleOf(key) < guess.Other})
	}
	return keys, err
}

// SuggestKey returns the key of the request's file that stands out for its account's token, or "".
func (h *Hub) SuggestKey(request control.FeedRequest) (string, error) {
	account, err := h.accounts.Account(request.Account)
	if err != nil {
		return "", err
	}
	file, err := readSettings(h.around.Disk, request.Path, account.Provider)
	if key := file.Likeliest(); key != "" || err != nil {
		return key, err
	}
	holdsSignIn := func(key format.Key) bool { return guess.RoleOf(key) == guess.WholeSignIn }
	if file.SignsInItself() || slices.ContainsFunc(file.Keys, holdsSignIn) {
		return "", phrase.Saying(renewsItself())
	}
	return "", nil
}

func (h *Hub) fileAround(path, key, provider string) guess.File {
	file, _ := readSettings(h.around.Disk, path, provider) // With no keys there is nothing to guess from.
	file.Key = keyAt(file.Keys, key)
	return file
}

// keyAt takes a key's full path or its ending. A key that is not in the file yet is known by its name alone.
func keyAt(keys []format.Key, path string) format.Key {
	i := slices.IndexFunc(keys, func(key format.Key) bool { return key.Path == path })
	if i < 0 {
		i = slices.IndexFunc(keys, func(key format.Key) bool { return strings.HasSuffix(key.Path, "."+path) })
	}
	if i < 0 {
		return format.Key{Path: path}
	}
	return keys[i]
}

func renewsItself() phrase.Text {
	return phrase.Of("This program seems to sign in and refresh its token by itself. If so, it needs no feed, and may ignore the token or stop working. Sign in from the program, as its guide says.")
}

// foresee refuses a key that is for something else, unless the person insists.
func (h *Hub) foresee(t *tokenFile, account control.AccountDetails, preview control.FeedPreview, insists bool) (f forecast, err error) {
	f.FeedPreview = preview
	provider := h.accounts.ProviderOf(account.ID)
	var file guess.File
	if t.Key != "" {
		file = h.fileAround(t.Path, preview.Key, account.Provider)
	}
	file.ProviderName = account.ProviderName
	named := phrase.With{"Key": phrase.Printable(preview.Key), "Provider": account.ProviderName}

	token, _ := h.accounts.Current(account.ID) // With none, no value counts as ours.
	held := heldAt(file, t.Path, preview.Key, token)
	heldByClientID := heldAt(file, t.Path, t.ClientIDKey, account.ClientID)
	if err := refuseGuesswork(slices.Concat(held, heldByClientID), t.Prefix != nil); err != nil {
		return f, err
	}
	misfits := misfit(file, named)
	objection := firstSaid(misfits, misfitForClientID(file, t.ClientIDKey),
		occupied(file, held, guess.Token), occupied(file, heldByClientID, guess.ClientID))
	switch {
	case objection != nil && !insists:
		return f, phrase.Saying(objection).At(control.FieldReplace)
	case misfits != nil:
		return f.warning(misfits), nil
	case file.SignsInItself():
		return f.warning(renewsItself()), nil
	}
	f = f.warning(firstSaid(objection, doubtOfKey(file, named)))

	f.needs = file.NamedScopes(provider.KnownScopes())
	isChat := len(provider.IRCScopes) > 0 && file.IsForChat(preview.Prefix)
	if isChat && !slices.Contains(f.needs, provider.IRCScopes[0]) {
		f.needs = append(f.needs, provider.IRCScopes[0])
	}
	f.Warnings = append(f.Warnings, h.lackOfPermission(account.Account, f.needs)...)
	if isChat && t.Prefix == nil && file.MayLackPrefix(preview.Prefix) {
		f = f.warning(phrase.Of("Check the program's guide for “{{.Key}}”. If it shows oauth: before the token, choose that prefix. If it asks for your real password, a token will not work.", named))
	}
	return f.ofClientID(file, provider, account, t.ClientIDKey != "", isChat).ofChange(provider, account, t.Path), nil
}

// warning adds one, unless there is nothing to say.
func (f forecast) warning(text phrase.Text) forecast { return f.with(control.Warning{Text: text}) }

func (f forecast) with(w control.Warning) forecast {
	if w.Text != nil {
		f.Warnings = append(f.Warnings, w)
	}
	return f
}

// ofClientID adds what follows from the client ID beside the token. isFed is set if the feed writes that too.
func (f forecast) ofClientID(file guess.File, provider *auth.Provider, account control.AccountDetails, isFed, isChat bool) forecast {
	clientID, hasClientID := file.Beside(guess.ClientID)
	_, hasSecret := file.Beside(guess.Secret)
	if hasClientID && account.ClientID != "" {
		f.OfferedKey, f.SetClientID = clientID.Path, !hasSecret || clientID.Value == account.ClientID
	}
	named := phrase.With{"Key": phrase.Printable(clientID.Path), "Provider": account.ProviderName}
	switch isAnothers := hasClientID && !strings.HasSuffix(clientID.Value, account.ClientID); {
	case provider.WantsClientID() && file.HoldsAClientID() && !strings.Contains(file.Text, account.ClientID):
		return f.warning(phrase.Of("{{.Provider}} accepts a token only with its own client ID, and the file has a different one. Copy the client ID from the account's details, and paste it into the file.", named))
	case isAnothers && hasSecret && isFed:
		return f.warning(phrase.Of("The client secret in this file belongs to the client ID that is there now, and will not work with another. Leave the client ID out, unless you replace the secret too.", named))
	case isAnothers && hasSecret && provider.WantsClientID() && !isChat: // A chat password needs no client id.
		return f.warning(phrase.Of("{{.Provider}} accepts a token only with its own client ID. Connect an account with the client ID and secret from this file, and add the feed to that account.", named))
	case isAnothers && !hasSecret && !isFed && provider.WantsClientID():
		return f.with(control.Warning{ClientIDKey: f.OfferedKey,
			Text: phrase.Of("{{.Provider}} accepts a token only with its own client ID, and “{{.Key}}” does not contain it. Set that key too.", named)})
	}
	return f
}

// ofChange says what follows from the token's being replaced, after the offer of one that is not.
// It prescribes no restart: many programs show their token only once, and a game would be closed for nothing.
func (f forecast) ofChange(provider *auth.Provider, account control.AccountDetails, path string) forecast {
	if !account.Refreshable {
		return f
	}
	fact := phrase.Of("This token will change.").And(howLong(account.ExpiresAt.Sub(account.IssuedAt)))
	if steady := provider.SteadyFlow(); steady != account.Flow && howToGetSteady(steady, provider) != nil {
		f = f.with(control.Warning{IsFact: true, Flow: steady, Text: fact.And(howToGetSteady(steady, provider))})
		fact = nil
	}
	fact = fact.And(phrase.Of("A program gets the current token when it starts. Restart it if it loses its connection."))
	if format.IsForPages(path) {
		fact = fact.And(phrase.Of("A web page, such as an overlay, needs a reload by the time that its token expires."))
	}
	return f.with(control.Warning{IsFact: true, Text: fact})
}

// howLong says nothing of a lifetime that is not known.
func howLong(lifetime time.Duration) phrase.Text {
	const day = 24 * time.Hour
	in := func(unit time.Duration) phrase.With {
		return phrase.With{"Count": strconv.Itoa(max(1, int(lifetime.Round(unit)/unit)))}
	}
	switch {
	case lifetime >= 2*day:
		return phrase.Of("Each one lasts about {{.Count}} days.", in(day))
	case lifetime >= 100*time.Minute:
		return phrase.Of("Each one lasts about {{.Count}} hours.", in(time.Hour))
	case lifetime > 0:
		return phrase.Of("Each one lasts about {{.Count}} min.", in(time.Minute))
	}
	return nil
}

func howToGetSteady(flow string, provider *auth.Provider) phrase.Text {
	switch flow {
	case auth.FlowDevice:
		return phrase.Of("Sign in with a code instead: that token stays the same.")
	case auth.FlowPaste:
		return phrase.Of("Paste a token from {{.Provider}} instead: that one stays the same.", phrase.With{"Provider": provider.Name})
	}
	return nil
}

// firstPrefix is the chosen prefix, or else the one that the key's comment shows. Later writes keep what the file has.
func (h *Hub) firstPrefix(t *tokenFile, account control.Account) *string {
	mayNeedOne := t.Prefix == nil && t.Key != "" && len(h.accounts.ProviderOf(account.ID).IRCScopes) > 0
	if mayNeedOne && h.fileAround(t.Path, t.Key, account.Provider).ShowsChatPrefix() {
		return new(guess.ChatPrefix)
	}
	return t.Prefix
}

// LackOfPermission says what a feed's program needs and the account lacks, if anything.
func (h *Hub) LackOfPermission(accountID string) phrase.Text {
	for _, f := range h.List() {
		i := slices.IndexFunc(f.Warnings, func(w control.Warning) bool { return w.Scopes != nil })
		if i >= 0 && f.AccountID == accountID {
			return f.Warnings[i].Text
		}
	}
	return nil
}

// lackOfPermission says nothing of an account whose permissions are not known.
func (h *Hub) lackOfPermission(account control.Account, needs []string) []control.Warning {
	if len(needs) == 0 {
		return nil
	}
	provider := h.accounts.ProviderOf(account.ID)
	missing := provider.MissingScopes(needs, account.Scopes)
	switch {
	case account.Flow == auth.FlowApp && (len(missing) > 0 || len(account.Scopes) == 0):
		return []control.Warning{{Text: phrase.Of("This program seems to need a user's token, but this account has an app token. Add the feed to an account that you signed in to.")}}
	case len(missing) == 0:
		return nil
	}
	named := phrase.With{"Scopes": strings.Join(missing, ", ")}
	text := phrase.Of("The file lists permissions that this account does not have: {{.Scopes}}. Reconnect with them.", named)
	if chat := provider.IRCScopes; len(chat) > 0 && slices.Equal(missing, chat[:1]) {
		text = phrase.Of("A chat bot cannot sign in with this token, because the account does not have the permission {{.Scopes}}. Reconnect with it.", named)
		missing = chat
	}
	return []control.Warning{{Text: text, Scopes: missing}}
}
