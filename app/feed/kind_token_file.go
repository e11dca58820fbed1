package feed

import (
	"context"
	"path/filepath"
	"slices"
	"strings"

	"tokentray/app/control"
	"tokentray/app/feed/file"
	"tokentray/app/feed/guess"
	"tokentray/app/system/host"
	"tokentray/auth"
	"tokentray/auth/phrase"
)

// tokenFile keeps the current token in a file: as all of it, or as the value of one key.
type tokenFile struct {
	fileOptions
	control.TokenFile
	// Needs is the permissions that the program was guessed to need.
	Needs []string `json:"needs,omitempty"`
}

func (t *tokenFile) edit(changes *control.FeedEdit) {
	applyChange(&t.Path, &changes.Path)
	applyChange(&t.Key, &changes.Key)
	applyChange(&t.ClientIDKey, &changes.ClientIDKey)
	if changes.Prefix != nil {
		t.Prefix, changes.Prefix = changes.Prefix, nil
	}
}

func (t *tokenFile) check() error {
	t.Key, t.ClientIDKey = host.Unquoted(t.Key), host.Unquoted(t.ClientIDKey)
	if t.Key == "" && t.ClientIDKey != "" {
		return phrase.Failure("The client ID can only be added to a settings file, together with the token. Enter the token's key too.")
	}
	if t.Prefix != nil && !isPrefix(*t.Prefix) {
		return phrase.Failure("That prefix is not valid. Use a few plain characters with no space in front, such as oauth: or Bearer followed by a space.").At(control.FieldPrefix)
	}
	return t.fileOptions.check()
}

func isPrefix(text string) bool {
	const longest = 100
	isOdd := func(r rune) bool { return r < ' ' || r > '~' }
	return len(text) <= longest && !strings.HasPrefix(text, " ") && !strings.ContainsFunc(text, isOdd)
}

func (t *tokenFile) describe() description {
	shown := control.Feed{Path: t.Path, TokenFile: t.TokenFile, GivesToken: true}
	return description{Feed: shown, storesToken: true, needs: t.Needs, consent: fileConsent()}
}

func (t *tokenFile) request(account control.Account, replace bool) file.Request {
	return file.Request{
		Owner: account.ID, Path: t.Path, Key: t.Key, SecondKey: t.ClientIDKey, Prefix: t.Prefix,
		Replace: replace, Pasted: account.Flow == auth.FlowPaste,
	}
}

// firstRequest is for taking the place, and for the preview of that. Unless a prefix was chosen, it has the one that
// the key's comment shows. Later writes keep what the file has.
func (t *tokenFile) firstRequest(h *Hub, account control.Account, settings guess.File, replace bool) file.Request {
	request := t.request(account, replace)
	if t.Prefix == nil && len(h.accounts.ProviderOf(account.ID).IRCScopes) > 0 && settings.ShowsChatPrefix() {
		request.Prefix = new(guess.ChatPrefix)
	}
	return request
}

// settings reads the file around the token's key. With no key, or no file that can be read, there is nothing to guess from.
func (t *tokenFile) settings(h *Hub, account control.Account) (settings guess.File) {
	if t.Key != "" {
		settings, _ = readSettings(h.around.Disk, t.Path, account.Provider)
		settings.Key, settings.ProviderName = keyAt(settings.Keys, t.Key), account.ProviderName
	}
	return settings
}

// Preview makes the checks for a new token file, and says what would be written. It changes nothing.
func (h *Hub) Preview(request control.FeedRequest) (control.FeedPreview, error) {
	request.Kind = control.FeedFile
	r := record{header{Account: request.Account}, newKind(request)}
	if err := h.check(&r); err != nil {
		return control.FeedPreview{}, err
	}
	t := r.kind.(*tokenFile)
	preview, err := t.preview(h, "", r.Account, request.Replace)
	if err != nil {
		return preview, err
	}
	if text := h.exposure(t.Path); text != nil {
		preview.Warnings = slices.Insert(preview.Warnings, 0, control.Warning{Text: text})
	}
	return preview, nil
}

// preview also notes the permissions that the program needs. id is the feed's, if it has one.
func (t *tokenFile) preview(h *Hub, id, accountID string, replace bool) (preview control.FeedPreview, err error) {
	account, err := h.accounts.Details(accountID)
	if err != nil {
		return preview, err
	}
	if t.ClientIDKey != "" && account.ClientID == "" {
		return preview, phrase.Failure("This account's client ID is not known, because its token was pasted. Leave the client ID out, or connect with an app of your own.")
	}
	token, err := h.accounts.Current(accountID)
	if err != nil {
		token = "token" // A preview causes no refresh.
	}
	settings, values := t.settings(h, account.Account), file.Values{First: token, Second: account.ClientID}
	lines, err := h.files.Preview(id, t.firstRequest(h, account.Account, settings, replace), values)
	if err != nil {
		return preview, fileFault(err)
	}
	preview = previewOf(lines[0])
	if len(lines) > 1 {
		preview.ClientID = new(previewOf(lines[1]))
	}
	settings.Key = keyAt(settings.Keys, preview.Key) // The preview has the key's full path.
	f := forecast{FeedPreview: preview, feed: t, file: settings, account: account, provider: h.accounts.ProviderOf(account.ID)}
	err = f.foresee(h, replace)
	t.Needs = f.needs
	return f.FeedPreview, err
}

func previewOf(line file.Preview) control.FeedPreview {
	text := line.Before + control.TokenMask + line.After
	return control.FeedPreview{Key: line.Key, Line: line.Line, Text: text, Prefix: line.Prefix, Adds: line.Adds}
}

// prepare stops with a question until it is forced: about git, and about the preview's warnings if an edit moves the feed.
// For a new feed, the window or the command has shown those.
func (t *tokenFile) prepare(ctx context.Context, f *feed, allow allowed) error {
	t.Path = filepath.Clean(t.Path)
	if _, err := f.hub.accounts.Token(ctx, f.account, 0); err != nil {
		return err
	}
	preview, err := t.preview(f.hub, f.id, f.account, allow.replace)
	if err != nil || allow.force {
		return err
	}
	question, was := f.hub.exposure(t.Path), f.current().describe()
	moves := was.Path != t.Path || was.Key != t.Key || was.ClientIDKey != t.ClientIDKey
	for _, w := range preview.Warnings {
		if moves && w.NeedsAnswer() {
			question = question.And(w.Text)
		}
	}
	if question != nil {
		return phrase.Saying(question).At(control.FieldForce)
	}
	return nil
}

func (t *tokenFile) take(f *feed, replace bool) error {
	account, err := f.hub.accounts.Details(f.account)
	if err != nil {
		return err
	}
	token, err := f.hub.accounts.Current(f.account)
	if err != nil {
		return err
	}
	request := t.firstRequest(f.hub, account.Account, t.settings(f.hub, account.Account), replace)
	return f.hub.files.Take(f.id, request, file.Values{First: token, Second: account.ClientID})
}

func (t *tokenFile) run(ctx context.Context, f *feed) {
	deliver := t.deliverer(f, t.request(control.Account{ID: f.account}, false))
	// The file is read for the guess only when a strange value first appears.
	var isForeign, renews bool
	f.keepUp(ctx, func(token string) problem {
		values := file.Values{First: token}
		if t.ClientIDKey != "" {
			account, _ := f.hub.accounts.Details(f.account) // With no client id, its key is left alone.
			values.Second = account.ClientID
		}
		found := deliver(values)
		if found.isForeign && !isForeign {
			account, _ := f.hub.accounts.Account(f.account) // With no name, fewer keys count as the token's.
			renews = t.settings(f.hub, account).SignsInItself()
		}
		if isForeign = found.isForeign; isForeign && renews {
			return problem{fix: control.MendRemove, text: phrase.Of("The program saved its own token in the file, so it refreshes tokens by itself. Remove this feed: the program does not need it.")}
		}
		return found
	})
}
