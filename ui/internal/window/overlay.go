//go:build !nogui

package window

import (
	"net/url"
	"slices"
	"time"

	"fyne.io/fyne/v2/theme"

	"tokentray/app/control"
	"tokentray/ui/internal/words"
)

// addToOBS opens the account's overlay if it has one, so that a second click does not make a second address.
func (u *ui) addToOBS(a control.Account) {
	feeds := u.feedsOf(a.ID)
	if i := slices.IndexFunc(feeds, func(f control.Feed) bool { return f.Kind == control.FeedOverlay }); i >= 0 {
		u.push(u.feedPage(feeds[i]))
		return
	}
	u.push(u.newOverlayPage(a))
}

func (u *ui) newOverlayPage(a control.Account) *page {
	editor := u.newStyleEditor(control.DefaultStyle())
	add := u.button(words.T("Add, and copy the address"), nil, nil).primary()
	add.OnTapped = func() {
		style, faulty := editor.read()
		if faulty != nil {
			u.window.Canvas().Focus(faulty)
			return
		}
		add.Disable()
		u.addFeed(control.FeedRequest{Account: a.ID, Kind: control.FeedOverlay, Style: style}, func(err error) {
			add.Enable()
			u.blame(editor.fault, words.Fault(err))
		})
	}
	editor.edited, editor.submitted = func(time.Duration) { u.absolve(editor.fault) }, func() { add.Tapped(nil) }
	return (&page{title: words.T("Add to OBS"), footer: add}).scrolling(editor.sections()...)
}

func (u *ui) overlaySections(p *page, f control.Feed, copyAddress *button, status object) []object {
	withAddress := func(use func(address string)) func() {
		return func() {
			ask(u, control.GetFeed, f.ID, func(feed control.Feed, err error) {
				if u.report("", err); err == nil {
					use(feed.Address)
				}
			})
		}
	}
	steps := numbered([]string{
		words.T("In OBS, click + under Sources, and choose Browser."),
		words.T("Paste the address into its URL field. Set the width to 600 and the height to 240."),
		words.T("Have Tokentray running before OBS starts: “Start at login” in Settings sees to that."),
	})
	preview := u.button(words.T("Preview"), theme.VisibilityIcon(), withAddress(u.openBrowser))
	editor := u.newStyleEditor(f.Style)
	p.leave = editor.saveAsEdited(f.ID)
	existing := section(words.T("An overlay that you already have"),
		inset(-6, 0, hint(words.T("Give it this key in place of the token, and replace dev.pulsoid.net with this host, using ws:// and http:// without the s."))),
		buttons(
			u.button(words.T("Copy key"), nil, withAddress(func(address string) { u.copyText(parsed(address).Query().Get("key")) })),
			u.button(words.T("Copy host"), nil, withAddress(func(address string) { u.copyText(parsed(address).Host) })),
		))
	return slices.Concat([]object{section(words.T("Put it in OBS"), steps, buttons(copyAddress, preview), inset(-4, 0, status))}, editor.sections(), []object{existing})
}

// saveAsEdited applies each change to the overlay, one at a time. The returned function applies the last at once.
func (e *styleEditor) saveAsEdited(feed string) (flush func()) {
	var edits, saved int
	var saving bool
	flush = func() {
		if saving || saved == edits {
			return
		}
		style, faulty := e.read()
		if saved = edits; faulty != nil {
			return
		}
		saving = true
		ask(e.ui, control.EditFeed, control.FeedEdit{ID: feed, Style: &style}, func(_ control.Feed, err error) {
			if e.showFault(words.Fault(err)); err == nil {
				e.toast(words.T("Saved. OBS shows it at once, at the same address."), good)
			}
			saving = false
			flush()
		})
	}
	e.submitted = flush
	e.edited = func(pause time.Duration) {
		edits++
		this := edits
		time.AfterFunc(pause, func() {
			e.later(func() {
				if this == edits {
					flush()
				}
			})
		})
	}
	return flush
}

func parsed(address string) *url.URL {
	u, err := url.Parse(address)
	if err != nil {
		return &url.URL{}
	}
	return u
}
