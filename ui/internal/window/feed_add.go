//go:build !nogui

package window

import (
	"path/filepath"
	"strings"

	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/layout"
	"fyne.io/fyne/v2/theme"

	"tokentray/app/control"
	"tokentray/ui/internal/words"
)

func (u *ui) addFeedPage(a control.Account) *page {
	var offers []object
	offer := func(title, text string, act func()) {
		offers = append(offers, section("", container.New(layout.NewCustomPaddedLayout(0, -6, 0, 8), beside(lines(strong(title), hint(text)), u.button(words.T("Choose"), nil, act)))))
	}
	if a.HeartRate {
		offer(words.T("Overlay for OBS"), words.T("Your pulse in a browser source. Its key also runs an overlay that you already have."), func() { u.push(u.newOverlayPage(a)) })
		offer(words.T("Heart-rate file"), words.T("Just the number, for an OBS text source."), func() { u.push(u.fileFeedPage(a, control.FeedBPMFile, false)) })
	}
	offer(words.T("Token file"), words.T("A file that always holds the current token, and nothing else."), func() { u.push(u.fileFeedPage(a, control.FeedFile, false)) })
	offer(words.T("Key in a settings file"), words.T("Keeps one key of an existing .env, JSON or key=value file up to date."), func() { u.push(u.fileFeedPage(a, control.FeedFile, true)) })
	offer(words.T("Token address"), words.T("A private address on this computer that answers with the current token."), func() {
		u.addFeed(control.FeedRequest{Account: a.ID, Kind: control.FeedURL}, func(err error) { u.report("", err) })
	})
	return (&page{title: words.T("Add a feed")}).scrolling(offers...)
}

// addFeed opens the new feed's page, with its address or path on the clipboard.
func (u *ui) addFeed(request control.FeedRequest, failed func(error)) {
	ask(u, control.AddFeed, request, func(feed control.Feed, err error) {
		if err != nil {
			failed(err)
			return
		}
		u.home()
		u.push(u.detailsPage(feed.AccountID))
		u.push(u.feedPage(feed))
		if feed.Entry == "" {
			u.copyFeed(feed)
		}
	})
}

func (u *ui) fileFeedPage(a control.Account, kind control.FeedKind, inExisting bool) *page {
	title, name := words.T("Token file"), strings.ToLower(strings.Fields(a.ProviderName)[0])+"-token.txt"
	if kind == control.FeedBPMFile {
		title, name = words.T("Heart-rate file"), "heart-rate.txt"
	}
	path := u.entry(filepath.Join("~", name), "")
	browse := func() {
		u.chooseFolder(words.T("Use this folder"), func(folder string) { path.SetText(shortPath(filepath.Join(folder, filepath.Base(path.Text)))) })
	}
	key := newField(words.T("Key"), words.T("For a key inside an object or a section, use a dot, as in pulsoid.token. All else in the file stays as it is."), u.entry("", "PULSOID_TOKEN"))
	if key.box.Hidden = !inExisting; inExisting {
		title, path.Text = words.T("Key in a settings file"), ""
		browse = func() { u.chooseFile(func(file string) { path.SetText(shortPath(file)) }) }
	}
	file := newField(words.T("File"), words.T("~ is your home folder."), path, u.button(words.T("Browse…"), theme.FolderOpenIcon(), browse))
	replace := u.check(words.T("Overwrite what is in it"), false, nil)
	replace.Hide()
	add := func() {
		if strings.TrimSpace(path.Text) == "" {
			u.blame(file, words.T("Choose a file, or type its path."))
			return
		}
		if inExisting && strings.TrimSpace(key.entry.Text) == "" {
			u.blame(key, words.T("Type the key that holds the token."))
			return
		}
		request := control.FeedRequest{Account: a.ID, Kind: kind, Path: longPath(path.Text), Entry: key.entry.Text, Replace: replace.Checked}
		u.addFeed(request, func(err error) {
			showIf(replace, control.Explain(err).Field == control.FieldReplace)
			u.blame(file, words.Fault(err))
		})
	}
	path.OnChanged = func(string) {
		replace.show(false)
		u.absolve(file)
	}
	path.OnSubmitted, key.entry.OnSubmitted = func(string) { add() }, func(string) { add() }
	content := []object{section("", file.box, replace, key.box)}
	if kind == control.FeedFile {
		content = append(content, notice(words.T("The token in this file is not encrypted. Keep it out of shared and synced folders, and off stream."), warning))
	}
	return (&page{title: title, personal: true, focus: path, footer: u.button(words.T("Add the feed"), nil, add).primary()}).scrolling(content...)
}
