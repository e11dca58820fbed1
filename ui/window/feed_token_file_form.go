//go:build !nogui

package window

import (
	"cmp"
	"path/filepath"
	"strconv"
	"strings"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"tokentray/app/control"
	"tokentray/auth/phrase"
	"tokentray/ui/kit"
	"tokentray/ui/words"
)

// previewPause keeps the preview from following every key that is typed.
const previewPause = 300 * time.Millisecond

// tokenFileForm adds a token file, or a key in a settings file, and shows beforehand what will be written.
type tokenFileForm struct {
	*fileFeedForm
	account control.Account
	// accountActions holds any button beside the account's name.
	accountActions *fyne.Container
	// wrongUser stands under the account, where it needs no scrolling.
	wrongUser *fyne.Container
	// onAdded runs once the new feed's page is open.
	onAdded func(control.Feed)
	// key is nil for a file that holds only the token.
	key    *kit.Field
	prefix *prefixInput
	// suggested is the key that was filled in for the file at suggestedFor.
	suggested, suggestedFor string
	// clientID shows while the file has a key for one, which is clientIDKey.
	clientID    *kit.Check
	clientIDKey string

	previewBox    object
	caption, line *widget.Label
	warnings      *fyne.Container
	// isFilledIn puts those above the inputs, which the person then has no need to touch.
	isFilledIn bool
	// edits counts the changes to the form, and previewed is the count that the preview shows.
	edits, previewed int
}

func newTokenFilePage(u *ui, a control.Account) *kit.Page {
	name := strings.ToLower(strings.Fields(a.ProviderName)[0]) + "-token.txt"
	f := newTokenFileForm(formForNewFile(u, filepath.Join("~", name)), a)
	f.edited()
	return f.buildPage(words.T("Token file"))
}

func newSettingsKeyPage(u *ui, a control.Account) *kit.Page { return newSettingsKeyForm(u, a).page }

func newSettingsKeyForm(u *ui, a control.Account) *tokenFileForm {
	return newTokenFileForm(formForExistingFile(u, ""), a).withKey()
}

// openFilledIn opens the form for a file that is already chosen, with what will be written at the top.
func openFilledIn(u *ui, a control.Account, path string) *tokenFileForm {
	f := newTokenFileForm(formForExistingFile(u, ""), a)
	f.isFilledIn = true
	f.withKey()
	f.page.Focus = f.button
	u.Pages.Push(f.page)
	f.pick(path)
	return f
}

// withKey builds the page for a key in a settings file.
func (f *tokenFileForm) withKey() *tokenFileForm {
	u, a := f.ui, f.account
	entry := u.Controls.Entry("", control.VariableName(a.ProviderName))
	list := u.Controls.Button(words.T("Choose…"), theme.ListIcon(), f.chooseKey)
	f.key = u.Controls.Field(words.T("Key"), words.T("Nothing else in the file is changed."), entry, list)
	entry.OnEnter(f.submit)
	entry.OnChanged = func(string) {
		f.replace.Display(false) // The consent was for another key.
		f.key.ClearFault()
		f.placeEdited()
	}
	f.onPicked = f.suggestKey
	f.buildPage(words.T("Key in a settings file"), f.key.Box, f.clientID)
	return f
}

func newTokenFileForm(form *fileFeedForm, a control.Account) *tokenFileForm {
	f := &tokenFileForm{fileFeedForm: form, account: a, caption: kit.Hint(""), line: kit.Paragraph(""), warnings: kit.Column()}
	f.clientID = form.ui.Controls.Check("", false, func(bool) { f.edited() })
	f.clientID.Hide()
	f.line.TextStyle.Monospace = true
	f.previewBox = kit.Section("", kit.Lines(f.caption, f.line))
	f.previewBox.Hide()
	f.prefix = newPrefixInput(form.ui, f.edited, f.submit)
	f.onEdited, f.onSubmit = f.placeEdited, f.add
	f.onAdded = func(feed control.Feed) { copyIfNeeded(f.ui, feed) }
	f.showAccount()
	return f
}

// showAccount says whose token it will be.
func (f *tokenFileForm) showAccount() {
	u, a := f.ui, f.account
	name, user := kit.OneLine(kit.Strong(a.Shown(u.streaming()).Name)), kit.OneLine(kit.Hint(a.ProviderName))
	f.accountActions, f.wrongUser = container.NewCenter(), kit.Column()
	f.wrongUser.Hide()
	f.above = []object{kit.Inset(0, 8, kit.Beside(kit.Lines(name, user), f.accountActions)), f.wrongUser}
	fetch(u, control.Details, a.ID, func(details control.AccountDetails) {
		kit.SetText(user, userOf(u, details.Account, details.Login))
	})
}

// userOf names an account's provider, and its user unless streaming mode hides that.
func userOf(u *ui, a control.Account, login string) string {
	user := cmp.Or(login, a.Identity)
	if user == "" || u.streaming() {
		return a.ProviderName
	}
	return words.T("{{.Provider}} user {{.Login}}", words.With{"Provider": a.ProviderName, "Login": user})
}

func (f *tokenFileForm) buildPage(title string, inputs ...object) *kit.Page {
	warning := words.T("The token in this file is not encrypted. Keep it out of shared and synced folders, and off stream.")
	inputs = append(inputs, f.prefix.field.Box)
	outcome := []object{f.previewBox, f.warnings}
	if f.isFilledIn {
		f.above, outcome = append(f.above, outcome...), nil
	}
	return f.build(title, words.T("Add feed"), inputs, append(outcome, kit.Hint(warning))...)
}

// suggestKey fills in the key that stands out, or else lists them all.
func (f *tokenFileForm) suggestKey() {
	u, edits := f.ui, f.edits
	ask(u, control.SuggestKey, f.request(f.account, control.FeedFile), func(key string, err error) {
		switch {
		case edits != f.edits || u.Pages.Top() != f.page: // The person has gone on.
		case err != nil:
			f.showFault(err)
		case key == "":
			f.chooseKey()
		default:
			f.fillInKey(key)
			if !f.isFilledIn { // There the focus would scroll the preview out of view.
				u.Canvas.Focus(f.key.Entry)
			}
		}
	})
}

// suggestKeyQuietly is for a path that may still be being typed, so it shows no fault and leaves the focus alone.
func (f *tokenFileForm) suggestKeyQuietly() {
	edits := f.edits
	ask(f.ui, control.SuggestKey, f.request(f.account, control.FeedFile), func(key string, _ error) {
		switch {
		case edits != f.edits:
		case key == f.key.Entry.Text:
			f.suggestedFor = f.path()
			f.preview(f.showPreviewFault)
		default:
			f.fillInKey(key)
		}
	})
}

func (f *tokenFileForm) fillInKey(key string) {
	f.suggested, f.suggestedFor = key, f.path()
	f.key.Entry.SetText(key)
	f.edited()
}

// awaitsSuggestion is false for a key that the person has typed or chosen.
func (f *tokenFileForm) awaitsSuggestion() bool {
	return f.key != nil && f.path() != f.suggestedFor && (f.lacksKey() || f.key.Entry.Text == f.suggested)
}

func (f *tokenFileForm) chooseKey() {
	if !f.hasPath() {
		return
	}
	u, edits := f.ui, f.edits
	ask(u, control.FileKeys, f.path(), func(keys []control.FileKey, err error) {
		switch {
		case edits != f.edits || u.Pages.Top() != f.page: // The person has gone on.
		case err != nil:
			f.showFault(err)
		case len(keys) == 0:
			f.key.ShowFault(words.T("No suitable key was found in that file. Type the name of one to add."))
		default:
			u.Canvas.Focus(f.key.Entry) // The keyboard comes back here.
			u.Pages.Push(keyListPage(u, keys, f.key.Entry.SetText))
		}
	})
}

func (f *tokenFileForm) fullRequest() control.FeedRequest {
	request := f.request(f.account, control.FeedFile)
	request.Prefix = f.prefix.value()
	if f.key != nil {
		request.Key = strings.TrimSpace(f.key.Entry.Text)
	}
	if f.clientID.Checked {
		request.ClientIDKey = f.clientIDKey
	}
	return request
}

func (f *tokenFileForm) lacksKey() bool { return f.key != nil && f.fullRequest().Key == "" }

// placeEdited follows a change of the file or the key, for which the client id was offered.
func (f *tokenFileForm) placeEdited() {
	f.offerClientID(control.FeedPreview{})
	f.edited()
}

func (f *tokenFileForm) edited() {
	f.edits++
	edits := f.edits
	f.ui.Tasks.After(previewPause, func() {
		switch {
		case edits != f.edits || !f.ui.Pages.IsOpen(f.page):
		case f.awaitsSuggestion():
			f.suggestKeyQuietly()
		default:
			f.preview(f.showPreviewFault)
		}
	})
}

func (f *tokenFileForm) preview(failed func(error)) {
	if f.path() == "" || f.lacksKey() {
		f.showPreview("", "")
		return
	}
	edits := f.edits
	ask(f.ui, control.PreviewFeed, f.fullRequest(), func(preview control.FeedPreview, err error) {
		switch {
		case edits != f.edits:
		case err != nil:
			failed(err)
		case f.offerClientID(preview):
			f.preview(failed)
		default:
			f.previewed = edits
			lines := strings.TrimSpace(preview.Text)
			if preview.ClientID != nil {
				lines += "\n" + strings.TrimSpace(preview.ClientID.Text)
			}
			f.showPreview(previewCaption(preview), lines, preview.Warnings...)
			if preview.WrongUser != nil {
				f.wrongUser.Objects = []object{kit.Notice(words.Say(preview.WrongUser), kit.Warning)}
				f.wrongUser.Show()
				f.ui.Relayout()
			}
		}
	})
}

// offerClientID reports whether that has changed the request.
func (f *tokenFileForm) offerClientID(preview control.FeedPreview) (changed bool) {
	if preview.OfferedKey == f.clientIDKey {
		return false
	}
	before := f.fullRequest().ClientIDKey
	f.clientIDKey = preview.OfferedKey
	f.clientID.SetText(words.T("Put the client ID in {{.Key}} too", words.With{"Key": phrase.Printable(preview.OfferedKey)}))
	f.clientID.Display(preview.SetClientID)
	kit.ShowIf(f.clientID, preview.OfferedKey != "")
	return f.fullRequest().ClientIDKey != before
}

func previewCaption(preview control.FeedPreview) string {
	line := words.With{"Line": strconv.Itoa(preview.Line)}
	switch {
	case preview.Key == "" && preview.Adds:
		return words.T("The file will contain only this:")
	case preview.Key == "":
		return words.T("Tokentray keeps a copy of the current contents. The file will then contain only this:")
	case preview.ClientID != nil:
		return words.T("These two lines will be:")
	case preview.Adds:
		return words.T("That key is not in the file. It will be added on line {{.Line}}:", line)
	}
	return words.T("Line {{.Line}} will be:", line)
}

// showPreviewFault leaves the focus where it is, because the person may still be typing.
func (f *tokenFileForm) showPreviewFault(err error) {
	if !f.file.Fault.Visible() {
		f.showPreview(words.Fault(err), "")
	}
}

func (f *tokenFileForm) showPreview(caption, line string, warnings ...control.Warning) {
	f.warnings.Objects = warningNotices(f.ui, f.account.ID, warnings, func(control.Account) { f.edited() })
	f.warnings.Refresh()
	f.wrongUser.Hide()
	f.caption.Importance = widget.LowImportance
	if line == "" {
		f.caption.Importance = widget.WarningImportance
	}
	kit.SetText(f.caption, caption)
	kit.SetText(f.line, line)
	kit.ShowIf(f.previewBox, caption != "")
	f.ui.Relayout()
}

// add changes a file only after the person has seen the line, and the warnings.
func (f *tokenFileForm) add() {
	switch {
	case f.lacksKey():
		f.suggestKey()
	case f.previewed != f.edits && (f.key != nil || isRegularFile(f.path())):
		f.preview(f.showRefusal)
	default:
		addFeedThen(f.ui, f.fullRequest(), f.showRefusal, f.onAdded)
	}
}

func (f *tokenFileForm) showRefusal(err error) {
	f.showPreview("", "")
	if phrase.Explain(err).Field == control.FieldPrefix {
		f.prefix.field.ShowFault(words.Fault(err))
		return
	}
	f.showFault(err)
}
