//go:build !nogui

package window

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"

	"tokentray/app/control"
	"tokentray/auth/phrase"
	"tokentray/ui/kit"
	"tokentray/ui/words"
)

// waitingScreen shows while the person signs in at the provider.
type waitingScreen struct {
	ui     *ui
	page   *kit.Page
	signIn control.SignIn
	// warning says what went wrong without ending the sign-in.
	warning *fyne.Container
	// paste takes the browser's final address. It is hidden until it is needed, and nil in the device flow.
	paste   object
	address *kit.Entry
	// beforePaste is what gives way to paste.
	beforePaste []object
}

// newWaitingScreen puts the detours, if there are any, below all else.
func newWaitingScreen(u *ui, provider string, signIn control.SignIn, detours []object) *waitingScreen {
	w := &waitingScreen{ui: u, signIn: signIn, warning: kit.Column()}
	w.warning.Hide()
	name := words.With{"Provider": provider}
	w.page = &kit.Page{
		Title:  words.T("Connect {{.Provider}}", name),
		Footer: u.Controls.Button(words.T("Cancel"), nil, u.Pages.Back),
	}
	var sections []object
	switch {
	case signIn.Code != "":
		text := words.T("{{.Provider}} has opened in your browser. Enter this code there, or check that it shows the same one.", name)
		sections = []object{pageIntro(words.T("Confirm this code"), text), w.warning, w.codeSection(), w.linkButtons()}
	case signIn.PasteAddress:
		sections = w.pastedRedirectSections(name)
	default:
		sections = w.browserSections(name)
	}
	w.page.Scrolling(append(sections, detours...)...)
	return w
}

// open shows the page and the browser. A browser that will end on an error waits until the person has read of that.
func (w *waitingScreen) open() {
	w.ui.Pages.Push(w.page)
	if !w.signIn.PasteAddress {
		w.ui.openBrowser(w.signIn.URL)
	}
}

func (w *waitingScreen) browserSections(provider words.With) []object {
	text := words.T("Sign in to {{.Provider}} there, and allow access. To use another browser, copy the link.", provider)
	title := words.T("Finish in your browser")
	help := kit.Hint(words.T("If the error is about the redirect URL, cancel, and give your app exactly the one that Tokentray shows. If the last page does not load, copy its address from the address bar, and paste it here."))
	// The field needs the room of the large introduction.
	w.paste = kit.Section(title, help, w.addressField())
	w.paste.Hide()
	intro := pageIntro(title, text)
	offer := container.NewCenter(w.ui.Controls.Button(words.T("Does the browser show an error?"), theme.HelpIcon(), w.showPaste).Quiet())
	w.beforePaste = []object{intro, offer}
	return []object{intro, w.warning, w.paste, w.linkButtons(), offer}
}

// pastedRedirectSections are for a sign-in that nothing listens for.
func (w *waitingScreen) pastedRedirectSections(provider words.With) []object {
	open := w.ui.Controls.Button(words.T("Open browser"), theme.ComputerIcon(), func() {
		w.ui.openBrowser(w.signIn.URL)
		w.showPaste()
	}).Primary()
	w.page.Focus, w.beforePaste = open, []object{kit.Buttons(open)}
	w.paste = kit.Spaced(12, w.addressField(), w.linkButtons())
	w.paste.Hide()
	steps := kit.Numbered([]string{
		words.T("Sign in to {{.Provider}} in your browser, and allow access.", provider),
		words.T("The browser then says that it cannot open a page. That is expected."),
		words.T("Copy the full address from the browser's address bar, and paste it here."),
	})
	title := kit.Instruction(words.T("The browser will end on an error page. That is expected."))
	return []object{w.warning, kit.Section("", title, steps, w.beforePaste[0], w.paste)}
}

func (w *waitingScreen) showPaste() {
	for _, o := range w.beforePaste {
		o.Hide()
	}
	w.paste.Show()
	w.ui.Relayout()
	if w.ui.Pages.Top() == w.page {
		w.ui.Canvas.Focus(w.address)
	}
}

// warn opens the field for the address too: a browser sign-in's notices are all of an answer that could not be used.
func (w *waitingScreen) warn(text phrase.Text) {
	w.warning.Objects = []object{kit.Notice(words.Say(text), kit.Warning)}
	w.warning.Show()
	w.ui.Relayout()
	if w.paste != nil {
		w.showPaste()
	}
}

func (w *waitingScreen) linkButtons() object {
	u, link := w.ui, w.signIn.URL
	return kit.CenteredRow(
		u.Controls.Button(words.T("Open again"), theme.ComputerIcon(), func() { u.openBrowser(link) }),
		u.Controls.Button(words.T("Copy link"), theme.ContentCopyIcon(), func() { u.copyText(link) }),
	)
}

// codeSection masks the code in streaming mode: a viewer who entered it first would connect their own account.
func (w *waitingScreen) codeSection() object {
	u, code := w.ui, w.signIn.Code
	label := kit.Headline("")
	label.TextStyle.Monospace, label.SizeName = true, kit.SizeCode
	if len(code) > 12 { // Some are whole UUIDs.
		label.SizeName = theme.SizeNameSubHeadingText
	}
	uncovered := false
	show := u.Controls.Button(words.T("Show code"), theme.VisibilityIcon(), func() {
		uncovered = true
		w.page.OnUpdate()
	})
	w.page.OnUpdate = func() {
		text, masked := code, u.streaming() && !uncovered
		if masked {
			text = "••••••••"
		}
		kit.ShowIf(show, masked)
		if label.Text != text {
			label.SetText(text)
			u.Relayout()
		}
	}
	copyButton := u.Controls.Button(words.T("Copy code"), theme.ContentCopyIcon(), func() { u.copyText(code) }).Primary()
	w.page.Focus = copyButton
	return kit.Section("", label, kit.CenteredRow(copyButton, show))
}

func (w *waitingScreen) addressField() object {
	u := w.ui
	w.address = u.Controls.SecretEntry(words.T("Paste it here")) // It holds the code, which is not for viewers.
	finish := u.Controls.Button(words.T("Finish"), nil, nil).Primary()
	field := u.Controls.Field(words.T("The browser's final address"), "", w.address, finish)
	finish.OnTapped = func() {
		pasted := control.PastedAddress{SignIn: w.signIn.ID, Address: w.address.Text}
		ask(u, control.PasteAddress, pasted, func(_ control.None, err error) {
			if err != nil {
				showAndSelect(field, words.Fault(err))
			}
		})
	}
	w.address.OnEnter(finish.Press)
	return field.Box
}
