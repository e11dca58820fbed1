//go:build !nogui

package window

import (
	"net/url"
	"time"

	"fyne.io/fyne/v2/theme"

	"tokentray/app/control"
	"tokentray/ui/kit"
	"tokentray/ui/words"
)

// overlayFeed is a page with the heart rate, for a browser source in OBS.
type overlayFeed struct{}

func (overlayFeed) id() control.FeedKind   { return control.FeedOverlay }
func (overlayFeed) delivery() feedDelivery { return byAddress() }

func (overlayFeed) title(f control.Feed) string {
	return words.T("Overlay: {{.Look}}", words.With{"Look": lookName(f.Style.Look)})
}

func (overlayFeed) offers(u *ui, a control.Account) []feedOffer {
	if !a.HeartRate {
		return nil
	}
	return []feedOffer{{
		title:  words.T("Overlay for OBS"),
		text:   words.T("Your heart rate in a browser source."),
		choose: func() { u.Pages.Push(newOverlayPage(u, a)) },
	}}
}

func (overlayFeed) sections(s *feedScreen) []object {
	editor := newStyleEditor(s.ui, s.feed.Style)
	saver := &styleSaver{ui: s.ui, editor: editor, feed: s.feed.ID}
	editor.onEdited, editor.onEnter, s.page.OnLeave = saver.saveAfter, saver.save, saver.save
	own := ownOverlayOffer(s.ui, control.Account{ID: s.feed.AccountID})
	return []object{obsSection(s), editor.lookSection(), own, editor.colorSection(), byHandSection(s), otherProgramsSection(s)}
}

func ownOverlayOffer(u *ui, a control.Account) object {
	choose := u.Controls.Button(words.T("My own overlay"), theme.FolderOpenIcon(), func() { openPageForm(u, a) })
	return kit.Section("", kit.Padded(0, 0, 0, 8, kit.Beside(kit.Hint(aboutOwnOverlays()), choose)))
}

// addToOBS opens the account's overlay if it has one, so that a second click does not make a second address.
func addToOBS(u *ui, a control.Account) {
	for _, f := range u.feedsOf(a.ID) {
		if isOverlay(f) {
			u.Pages.Push(feedPage(u, f))
			return
		}
	}
	u.Pages.Push(newOverlayPage(u, a))
}

func newOverlayPage(u *ui, a control.Account) *kit.Page {
	editor := newStyleEditor(u, control.DefaultStyle())
	adding := false
	add := func(then func(control.Feed)) {
		style, faulty := editor.read()
		if faulty != nil {
			u.Canvas.Focus(faulty)
		}
		if faulty != nil || adding {
			return
		}
		adding = true
		addFeedThen(u, control.FeedRequest{Account: a.ID, Kind: control.FeedOverlay, Style: style}, func(err error) {
			adding = false
			editor.fault.ShowFault(words.Fault(err))
		}, then)
	}
	toOBS := u.Controls.Button(words.T("Add to OBS"), nil, func() { add(func(f control.Feed) { putInOBS(u, f, true) }) }).Primary()
	byHand := u.Controls.Button(words.T("Add and copy address"), nil, func() {
		add(func(f control.Feed) {
			u.Pages.Push(byHandPage(u, f))
			copyFeed(u, f)
		})
	})
	editor.onEdited = func(time.Duration) { editor.fault.ClearFault() }
	editor.onEnter = toOBS.Press
	otherWay := kit.Section(words.T("Streamlabs or manual setup"), kit.Buttons(byHand))
	p := &kit.Page{Title: words.T("Add to OBS"), Focus: toOBS}
	p.Footer = kit.Spaced(0, kit.Centered(kit.Hint(aboutOBSSettings())), toOBS)
	acceptDrops(u, p, func(path string) { openPageForm(u, a).pick(path) })
	return p.Scrolling(editor.lookSection(), ownOverlayOffer(u, a), editor.colorSection(), otherWay)
}

func obsSection(s *feedScreen) object {
	u, about := s.ui, kit.Hint("")
	s.follow(func() {
		if s.feed.InOBS {
			kit.SetText(about, words.T("Tokentray keeps this source up to date in OBS, and reloads it when Tokentray starts."))
		} else {
			kit.SetText(about, aboutOBSSettings())
		}
	})
	return kit.Section(words.T("In OBS"), kit.Inset(-6, 0, about), obsButtons(s, previewButton(u, s.feed)), kit.Inset(-4, 0, s.status))
}

func otherProgramsSection(s *feedScreen) object {
	copyPart := func(label string, part func(*url.URL) string) object {
		return s.ui.Controls.Button(label, nil, func() {
			fetch(s.ui, control.GetFeed, s.feed.ID, func(whole control.Feed) { // Snapshots leave the address out.
				if address, err := url.Parse(whole.Address); err == nil {
					s.ui.copyText(part(address))
				}
			})
		})
	}
	copyKey := copyPart(words.T("Copy feed key"), func(address *url.URL) string { return address.Query().Get("key") })
	copyHost := copyPart(words.T("Copy host"), func(address *url.URL) string { return address.Host })
	about := kit.Hint(words.T("Give it the feed key instead of the token, and replace dev.pulsoid.net with this host. Use ws:// and http://, without the s."))
	return kit.Section(words.T("For a program that reads from Pulsoid"), kit.Inset(-6, 0, about), kit.Buttons(copyKey, copyHost))
}

// styleSaver applies an editor's changes to an overlay, one call at a time.
type styleSaver struct {
	ui     *ui
	editor *styleEditor
	feed   string
	// edits counts the changes, and handled is the count at the last attempt to save.
	edits, handled int
	saving         bool
}

// saveAfter notes a change, and saves it unless another comes within the pause.
func (s *styleSaver) saveAfter(pause time.Duration) {
	s.edits++
	this := s.edits
	s.ui.Tasks.After(pause, func() {
		if this == s.edits {
			s.save()
		}
	})
}

// save sends what has changed, at once or when the call under way has ended.
func (s *styleSaver) save() {
	if s.saving || s.handled == s.edits {
		return
	}
	s.handled = s.edits
	style, faulty := s.editor.read()
	if faulty != nil {
		return
	}
	s.saving = true
	ask(s.ui, control.EditFeed, control.FeedEdit{ID: s.feed, Style: &style}, func(_ control.Feed, err error) {
		s.editor.setFault(words.Fault(err))
		if err == nil {
			s.ui.Toasts.Show(words.T("Saved. OBS shows the change at once."), kit.Good)
		}
		s.saving = false
		s.save()
	})
}
