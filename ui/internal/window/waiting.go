//go:build !nogui

package window

import (
	"context"

	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"

	"tokentray/app/control"
	"tokentray/auth/phrase"
	"tokentray/ui/internal/words"
)

// await sends the person to the browser, and waits on a page that can be left to cancel.
func (f *setupForm) await(started control.SignIn, pasteOnly bool) {
	ctx, cancel := context.WithCancel(f.ctx)
	strays := column()
	strays.Hide()
	waiting := f.waitingPage(started, pasteOnly, strays)
	waiting.leave = func() {
		cancel()
		ask(f.ui, control.CancelSignIn, started.ID, func(control.None, error) {})
	}
	if started.URL != "" {
		f.push(waiting)
		f.openBrowser(started.URL)
	}
	go func() {
		account, err := f.Client.Await(ctx, started.ID, func(text phrase.Text) {
			f.later(func() {
				strays.Objects = []object{notice(words.Say(text), warning)}
				strays.Show()
				f.relayout()
			})
		})
		f.later(func() {
			defer cancel()
			switch {
			case ctx.Err() != nil:
			case err == nil:
				f.succeeded(words.Say(account.Problem))
			default:
				f.leavePage(waiting)
				f.failed(err)
			}
		})
	}()
}

func (f *setupForm) waitingPage(started control.SignIn, pasteOnly bool, strays object) *page {
	name := words.With{"Provider": f.provider.Name}
	links := container.NewCenter(container.NewHBox(
		f.button(words.T("Open it again"), theme.ComputerIcon(), func() { f.openBrowser(started.URL) }),
		f.button(words.T("Copy link"), theme.ContentCopyIcon(), func() { f.copyText(started.URL) }),
	))
	p := &page{title: f.page.title, footer: f.button(words.T("Cancel"), nil, f.back)}
	if started.Code != "" {
		intro := hero(words.T("Confirm this code"), words.T("{{.Provider}} has opened in your browser. Enter the code there, or check that it shows the same.", name))
		var code object
		code, p.update = f.codeSection(started.Code)
		return p.scrolling(intro, code, links)
	}
	intro := hero(words.T("Finish in your browser"), words.T("Sign in to {{.Provider}} there, and allow access. For another browser, copy the link.", name))
	paste := f.pasteSection(started.ID)
	offer := container.NewCenter()
	offer.Add(f.button(words.T("The browser shows an error?"), theme.HelpIcon(), func() {
		offer.Hide()
		paste.Show()
		f.relayout()
	}).quiet())
	showIf(paste, pasteOnly)
	showIf(offer, !pasteOnly)
	return p.scrolling(intro, links, strays, offer, paste)
}

// codeSection masks the code in streaming mode: a viewer who entered it first would connect their own account.
func (f *setupForm) codeSection(code string) (whole object, update func()) {
	label, asked := headline(""), false
	label.TextStyle.Monospace, label.SizeName = true, sizeCode
	if len(code) > 12 { // Some are whole UUIDs.
		label.SizeName = theme.SizeNameSubHeadingText
	}
	show := f.button(words.T("Show code"), theme.VisibilityIcon(), func() {
		asked = true
		update()
	})
	update = func() {
		text, masked := code, f.snapshot.Settings.Streaming && !asked
		if masked {
			text = "••••••••"
		}
		if showIf(show, masked); label.Text != text {
			label.SetText(text)
			f.relayout()
		}
	}
	copyIt := f.button(words.T("Copy code"), theme.ContentCopyIcon(), func() { f.copyText(code) }).primary()
	return section("", label, container.NewCenter(container.NewHBox(copyIt, show))), update
}

func (f *setupForm) pasteSection(signIn string) object {
	address := f.secretEntry("http://localhost…?code=…") // It holds the code, which is not for viewers.
	finish := f.button(words.T("Finish"), nil, nil)
	input := newField(words.T("The browser's final address"), "", address, finish)
	finish.OnTapped = func() {
		ask(f.ui, control.PasteAddress, control.PastedAddress{SignIn: signIn, Address: address.Text}, func(_ control.None, err error) {
			if err != nil {
				f.blame(input, words.Fault(err))
			}
		})
	}
	address.OnSubmitted = func(string) { finish.Tapped(nil) }
	return section("", hint(words.T("If the provider complains of the redirect address, cancel and register exactly the one that Tokentray shows. If the last page does not load, as on another computer, copy its address from the address bar to here.")), input.box)
}
