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

// forecast adds to a preview what will become of a token in a file, as far as package guess can tell.
type forecast struct {
	control.FeedPreview
	feed     *tokenFile
	file     guess.File
	account  control.AccountDetails
	provider *auth.Provider
	// needs is the permissions that the file calls for.
	needs []string
}

// foresee refuses a key that is for something else, unless the person has allowed replacing it.
func (f *forecast) foresee(h *Hub, replace bool) error {
	t, file := f.feed, f.file
	named := phrase.With{"Key": phrase.Printable(f.Key), "Provider": f.account.ProviderName}
	f.WrongUser = wrongUser(file, f.account.Login)

	token, _ := h.accounts.Current(f.account.ID) // With none, no value counts as ours.
	held := heldAt(file, t.Path, f.Key, token)
	heldByClientID := heldAt(file, t.Path, t.ClientIDKey, f.account.ClientID)
	if err := refuseGuesswork(slices.Concat(held, heldByClientID), t.Prefix != nil); err != nil {
		return err
	}
	misfits := misfit(file, named)
	objection := firstSaid(misfits, misfitForClientID(file, t.ClientIDKey),
		occupied(file, held, guess.Token), occupied(file, heldByClientID, guess.ClientID))
	switch {
	case objection != nil && !replace:
		return phrase.Saying(objection).At(control.FieldReplace)
	case misfits != nil:
		f.warn(control.Warning{Text: misfits, Accepted: true})
		return nil
	case file.SignsInItself():
		f.warn(control.Warning{Text: renewsItself()})
		return nil
	}
	f.warn(control.Warning{Text: firstSaid(objection, doubtOfKey(file, named)), Accepted: objection != nil})

	f.needs = file.NamedScopes(f.provider.KnownScopes())
	chatScopes := f.provider.IRCScopes
	isChat := len(chatScopes) > 0 && file.IsForChat(f.Prefix)
	if isChat && !slices.Contains(f.needs, chatScopes[0]) {
		f.needs = append(f.needs, chatScopes[0])
	}
	f.Warnings = append(f.Warnings, h.lackOfPermission(f.account.Account, f.needs)...)
	if isChat && t.Prefix == nil && file.MayLackPrefix(f.Prefix) {
		f.warn(control.Warning{Text: phrase.Of("Check the program's guide for “{{.Key}}”. If it shows oauth: before the token, choose that prefix. If it asks for your real password, a token will not work.", named)})
	}
	f.addClientID(isChat)
	if f.account.Refreshable {
		f.addChangeOfToken()
	}
	return nil
}

// warn does nothing if there is nothing to say.
func (f *forecast) warn(w control.Warning) {
	if w.Text != nil {
		f.Warnings = append(f.Warnings, w)
	}
}

// addClientID adds what follows from the client ID beside the token.
func (f *forecast) addClientID(isChat bool) {
	ours, isFed, isWanted := f.account.ClientID, f.feed.ClientIDKey != "", f.provider.WantsClientID()
	clientID, hasClientID := f.file.Beside(guess.ClientID)
	_, hasSecret := f.file.Beside(guess.Secret)
	if hasClientID && ours != "" {
		f.OfferedKey, f.SetClientID = clientID.Path, !hasSecret || clientID.Value == ours
	}
	var w control.Warning
	named := phrase.With{"Key": phrase.Printable(clientID.Path), "Provider": f.account.ProviderName}
	switch isAnothers := hasClientID && !strings.HasSuffix(clientID.Value, ours); {
	case isWanted && f.file.HoldsAClientID() && !strings.Contains(f.file.Text, ours):
		w.Text = phrase.Of("{{.Provider}} accepts a token only with its own client ID, and the file has a different one. Copy the client ID from the account's details, and paste it into the file.", named)
	case isAnothers && hasSecret && isFed:
		w.Text = phrase.Of("The client secret in this file belongs to the client ID that is there now, and will not work with another. Leave the client ID out, unless you replace the secret too.", named)
	case isAnothers && hasSecret && isWanted && !isChat: // A chat password needs no client id.
		w.Text = phrase.Of("{{.Provider}} accepts a token only with its own client ID. Connect an account with the client ID and secret from this file, and add the feed to that account.", named)
	case isAnothers && !hasSecret && !isFed && isWanted:
		w.Text = phrase.Of("{{.Provider}} accepts a token only with its own client ID, and “{{.Key}}” does not contain it. Set that key too.", named)
		w.ClientIDKey = f.OfferedKey
	}
	f.warn(w)
}

// addChangeOfToken says what follows when the token is replaced, after offering one that stays if there is one.
// It does not advise a restart at each refresh: many programs use their token only once, to sign in.
func (f *forecast) addChangeOfToken() {
	fact := phrase.Of("This token will change.").And(howLong(f.account.ExpiresAt.Sub(f.account.IssuedAt)))
	steady := f.provider.SteadyFlow()
	if offer := howToGetSteady(steady, f.provider); offer != nil && steady != f.account.Flow {
		f.warn(control.Warning{IsFact: true, Flow: steady, Text: fact.And(offer)})
		fact = nil
	}
	fact = fact.And(phrase.Of("A program gets the current token when it starts. Restart it if it loses its connection."))
	if format.IsForPages(f.feed.Path) {
		fact = fact.And(phrase.Of("A web page, such as an overlay, needs a reload by the time that its token expires."))
	}
	f.warn(control.Warning{IsFact: true, Text: fact})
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
