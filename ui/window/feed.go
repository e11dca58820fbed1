//go:build !nogui

package window

import (
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"tokentray/app/control"
	"tokentray/auth/phrase"
	"tokentray/ui/kit"
	"tokentray/ui/words"
)

// feedScreen is one feed's page, which its kind fills. It never shows an address, because the key is in that.
type feedScreen struct {
	ui   *ui
	page *kit.Page
	// feed follows the snapshots.
	feed control.Feed
	// The kind places these two among its sections.
	copyButton *kit.Button
	status     *fyne.Container
	followers  []func()
}

func feedPage(u *ui, f control.Feed) *kit.Page {
	kind := kindOf(f)
	s := &feedScreen{ui: u, feed: f, status: kit.Column()}
	s.page = &kit.Page{Title: kind.title(f), Personal: true, OnUpdate: s.update}
	s.copyButton = u.Controls.Button(kind.delivery().copyLabel, theme.ContentCopyIcon(), func() { copyFeed(u, s.feed) })
	s.copyButton.Primary()

	var manage []object
	if kind.delivery().hasKey {
		manage = append(manage, u.Controls.Button(words.T("New feed key…"), nil, s.askForNewKey))
	}
	manage = append(manage, u.Controls.Button(words.T("Remove…"), nil, func() { offerRestore(u, f.ID, s.askToRemove) }))
	sections := slices.Concat([]object{standingWarnings(s)}, kind.sections(s), []object{kit.Inset(4, -8, kit.Buttons(manage...))})
	return s.page.Scrolling(sections...)
}

func (s *feedScreen) update() {
	if f, found := s.ui.feed(s.feed.ID); found {
		s.feed = f
	}
	s.ui.Pages.Retitle(kindOf(s.feed).title(s.feed))
	s.status.Objects = []object{feedStatus(s.feed)}
	s.status.Refresh()
	for _, follower := range s.followers {
		follower()
	}
}

// follow has a part of the page brought up to date at each change of the feed.
func (s *feedScreen) follow(update func()) { s.followers = append(s.followers, update) }

func (s *feedScreen) askForNewKey() {
	text := words.T("The feed's address changes, and the old one stops working at once. Do this if it was seen on stream or in a log. Then paste the new one wherever you used it.")
	if s.feed.InOBS {
		text = words.T("The feed's address changes, and the old one stops working at once. Do this if it was seen on stream or in a log. Tokentray updates OBS. Paste the new one wherever else you used it.")
	}
	s.ui.Dialogs.Ask(kit.Question{
		Title:  words.T("Create a new feed key?"),
		Text:   text,
		Action: words.T("Create"),
		Answer: func(done func(error)) {
			edit := control.FeedEdit{ID: s.feed.ID, NewKey: true}
			fetchInDialog(s.ui, done, control.EditFeed, edit, func(control.Feed) { copyFeed(s.ui, s.feed) })
		},
	})
}

func (s *feedScreen) askToRemove(restore *kit.Check) {
	u := s.ui
	source := u.Controls.Check(words.T("Remove its source from OBS"), s.feed.InOBS, nil)
	source.Hidden = !s.feed.InOBS
	remove := func(done func(error)) {
		request := control.RemoveFeedRequest{ID: s.feed.ID, NoRestore: !restore.Checked}
		fetchInDialog(u, done, control.RemoveFeed, request, func(files []control.Restored) {
			u.Pages.Leave(s.page)
			reportRemoval(u, files)
		})
	}
	u.Dialogs.Ask(kit.Question{
		Title:     words.T("Remove this feed?"),
		Text:      words.T("Programs that use it stop getting updates. A file that Tokentray created for it is deleted, unless you have added something to it."),
		Action:    words.T("Remove"),
		Dangerous: true,
		Extra:     kit.Column(source, restore),
		Answer: func(done func(error)) {
			if !source.Checked {
				remove(done)
				return
			}
			// The source goes first, since it is found by its feed.
			ask(u, control.RemoveFromOBS, s.feed.ID, func(_ []string, err error) {
				if err != nil {
					done(phrase.Explain(err).And(phrase.Of("To remove the feed and keep its source, untick the box.")))
					return
				}
				remove(done)
			})
		},
	})
}

func feedStatus(f control.Feed) *widget.Label {
	label := kit.Hint(words.T("Not used yet."))
	switch {
	case f.Problem != nil:
		label.Text, label.Importance = kit.Typeset(words.Say(f.Problem)), widget.WarningImportance
	case !f.LastUsed.IsZero():
		label.Text = kindOf(f).delivery().lastUsed(words.Date(f.LastUsed))
	}
	return label
}

// copyFeed puts the feed's address or path on the clipboard.
func copyFeed(u *ui, f control.Feed) { send(u, control.CopyFeed, f.ID, kindOf(f).delivery().copied) }
