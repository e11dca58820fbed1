//go:build !nogui

package window

import (
	"path/filepath"
	"slices"

	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"tokentray/app/control"
	"tokentray/ui/internal/words"
)

func (u *ui) feedsOf(account string) []control.Feed {
	return slices.DeleteFunc(slices.Clone(u.snapshot.Feeds), func(f control.Feed) bool { return f.AccountID != account })
}

func feedTitle(f control.Feed) string {
	values := words.With{"File": filepath.Base(f.Path), "Key": f.Entry, "Look": lookName(f.Style.Look)}
	switch {
	case f.Kind == control.FeedOverlay:
		return words.T("Overlay: {{.Look}}", values)
	case f.Kind == control.FeedURL:
		return words.T("Token address")
	case f.Kind == control.FeedBPMFile:
		return words.T("Heart rate in {{.File}}", values)
	case f.Entry != "":
		return words.T("{{.Key}} in {{.File}}", values)
	}
	return words.T("Token in {{.File}}", values)
}

func feedStatus(f control.Feed) *widget.Label {
	label := hint(words.T("Not used yet."))
	switch values := (words.With{"Date": when(f.LastUsed)}); {
	case f.Problem != nil:
		label.Text, label.Importance = words.Say(f.Problem), widget.WarningImportance
	case f.LastUsed.IsZero():
	case f.Path != "":
		label.Text = words.T("Last brought up to date {{.Date}}.", values)
	default:
		label.Text = words.T("Last used {{.Date}}.", values)
	}
	return label
}

func (u *ui) copyFeed(f control.Feed) {
	confirmation := words.T("The address is on the clipboard.")
	if f.Path != "" {
		confirmation = words.T("The file's path is on the clipboard.")
	}
	tell(u, control.CopyFeed, f.ID, confirmation)
}

// feedPage never shows an address, because its key is in it.
func (u *ui) feedPage(f control.Feed) *page {
	status := column()
	p := &page{title: feedTitle(f), personal: true}
	p.update = func() {
		if i := slices.IndexFunc(u.snapshot.Feeds, func(other control.Feed) bool { return other.ID == f.ID }); i >= 0 {
			f = u.snapshot.Feeds[i]
		}
		u.retitle(feedTitle(f))
		status.Objects = []object{feedStatus(f)}
		status.Refresh()
	}
	copyIt := u.button(words.T("Copy address"), theme.ContentCopyIcon(), func() { u.copyFeed(f) }).primary()
	manage := []object{u.button(words.T("New key…"), nil, func() { u.askForNewKey(f) }), u.button(words.T("Remove…"), nil, func() { u.askToRemoveFeed(f, p) })}
	var sections []object
	switch f.Kind {
	case control.FeedOverlay:
		sections = u.overlaySections(p, f, copyIt, status)
	case control.FeedURL:
		cors := u.check(words.T("Let web pages read it"), f.CORS, func(on bool) {
			ask(u, control.EditFeed, control.FeedEdit{ID: f.ID, CORS: &on}, func(_ control.Feed, err error) { u.report("", err) })
		})
		text := paragraph(words.T("A program that fetches this address gets the current token. Treat the address like the token itself."))
		sections = []object{section("", text, buttons(copyIt), status, explained(cors, words.T("Needed only by a page that runs in a browser or in OBS.")))}
	default:
		text := words.T("Tokentray rewrites this file after every refresh.")
		if f.Kind == control.FeedBPMFile {
			text = words.T("In OBS, add a Text source, tick “Read from file”, and choose this file. It is empty while there is no reading.")
		}
		copyIt.Text, manage = words.T("Copy path"), manage[1:]
		path := filepath.Base(f.Path)
		if !u.snapshot.Settings.Streaming {
			path = shortPath(f.Path)
		}
		sections = []object{section("", lines(strong(path), paragraph(text)), buttons(copyIt), status)}
	}
	return p.scrolling(append(sections, inset(4, -8, buttons(manage...)))...)
}

func (u *ui) askForNewKey(f control.Feed) {
	u.pose(question{
		title: words.T("Give the feed a new key?"), action: words.T("New key"),
		text: words.T("The old address stops working at once. Do this if it was seen on stream or in a log, and paste the new one wherever you used it."),
		answer: func(done func(error)) {
			ask(u, control.EditFeed, control.FeedEdit{ID: f.ID, NewKey: true}, func(_ control.Feed, err error) {
				if done(err); err == nil {
					u.copyFeed(f)
				}
			})
		},
	})
}

func (u *ui) askToRemoveFeed(f control.Feed, p *page) {
	u.pose(question{
		title: words.T("Remove this feed?"), action: words.T("Remove"), dangerous: true,
		text: words.T("Whatever uses it stops getting updates. A file that Tokentray created for it is deleted."),
		answer: func(done func(error)) {
			ask(u, control.RemoveFeed, f.ID, func(_ control.None, err error) {
				if done(err); err == nil {
					u.leavePage(p)
				}
			})
		},
	})
}
