//go:build !nogui

package window

import (
	"context"
	"slices"
	"strings"

	"tokentray/app/control"
	"tokentray/auth"
	"tokentray/auth/phrase"
	"tokentray/ui/kit"
	"tokentray/ui/words"
)

// request leaves out what was typed for another route.
func (r *route) request() control.SignInRequest {
	request := control.SignInRequest{
		Provider:      control.ProviderRef{Name: r.provider.ID, Path: r.origin},
		Reconnect:     r.reconnect,
		Flow:          r.flow.Kind,
		ChooseAccount: r.chooseAccount,
		Name:          strings.TrimSpace(r.text(control.FieldName)),
		RedirectURI:   r.text(auth.FieldRedirect),
		Values:        r.values(),
	}
	request.Scopes, _ = r.scopes.chosen()
	if r.flow.Kind == auth.FlowPaste {
		request.Token = r.text(control.FieldToken)
	} else if r.guided {
		request.ClientID, request.ClientSecret = r.text(control.FieldClientID), r.text(auth.FieldSecret)
	}
	return request
}

// submit starts the sign-in from the last step.
// With pasteOnly nothing listens for the redirect, and the person pastes its address.
func (r *route) submit(pasteOnly bool) {
	r.show(len(r.steps) - 1)
	r.clearFaults()
	r.last().fault.ClearFault()
	request := r.request()
	request.PasteOnly = pasteOnly
	r.start(request)
}

func (r *route) start(request control.SignInRequest) {
	u, screen := r.ui, r.last()
	screen.setBusy(true)
	ask(u, control.StartSignIn, request, func(started control.SignIn, err error) {
		screen.setBusy(false)
		switch fault := phrase.Explain(err); {
		case u.Pages.Top() != screen.page: // The person has gone elsewhere meanwhile.
			cancelSignIn(u, started.ID)
		case fault.Fault == control.HostChanged:
			request.AcceptHosts = fault.Hosts
			askAboutHosts(u, fault.Message, func() { r.start(request) })
		case err == nil:
			started.PasteAddress = started.PasteAddress || request.PasteOnly
			r.await(started)
		case !r.tryWithoutSecret(fault):
			r.failed(fault)
		}
	})
}

func cancelSignIn(u *ui, id string) {
	ask(u, control.CancelSignIn, id, func(control.None, error) {}) // It may have ended already, or never begun.
}

// tryWithoutSecret takes another flow when the window chose this one, and the application at hand has no secret for it.
func (r *route) tryWithoutSecret(fault *phrase.Error) (trying bool) {
	other := slices.IndexFunc(r.provider.Flows, func(flow auth.Flow) bool {
		return r.hasApplication(flow) && flow.Secret != "required"
	})
	chosenByPerson := r.guided || r.reconnect != "" || r.ui.Pages.IsOpen(r.routes)
	if chosenByPerson || other < 0 || fault.Field != auth.FieldSecret || r.flow.Secret != "required" {
		return false
	}
	r.ui.Pages.Leave(r.first)
	r.follow(r.provider.Flows[other])
	return true
}

func askAboutHosts(u *ui, change phrase.Text, accepted func()) {
	u.Dialogs.Ask(kit.Question{
		Title:     words.T("Use the new addresses?"),
		Text:      words.Say(change),
		Action:    words.T("Use new addresses"),
		Dangerous: true,
		Then:      accepted,
	})
}

// await waits on a page that can be left to cancel. A pasted token needs no page.
func (r *route) await(started control.SignIn) {
	u, screen := r.ui, r.last()
	ctx, cancel := context.WithCancel(u.Tasks.Context())
	waiting := newWaitingScreen(u, r.provider.Name, started, r.detours())
	waiting.page.OnLeave = func() {
		cancel()
		cancelSignIn(u, started.ID)
	}
	if started.URL == "" {
		screen.setBusy(true)
	} else {
		waiting.open()
	}
	warn := func(text phrase.Text) { u.Tasks.Post(func() { waiting.warn(text) }) }
	var account control.Account
	u.Tasks.Run(func() (err error) {
		account, err = u.client.Await(ctx, started.ID, warn)
		return err
	}, func(err error) {
		defer cancel()
		if started.URL == "" {
			screen.setBusy(false)
		}
		switch {
		case ctx.Err() != nil: // The person has cancelled.
		case err == nil:
			r.succeeded(account)
		case phrase.Explain(err).Fault == control.OtherPerson && u.Pages.IsOpen(screen.page):
			u.Pages.BackTo(screen.page)
			r.askAboutPerson(started.ID, words.Fault(err))
		case u.Pages.IsOpen(screen.page):
			u.Pages.BackTo(screen.page)
			r.failed(phrase.Explain(err))
		default:
			u.Toasts.Fault(err)
		}
	})
}

// failed turns to the steps when the fault is with an application that was meant to need none.
func (r *route) failed(fault *phrase.Error) {
	remembered := r.provider.ClientID != ""
	switch guided := newRoute(r.setupForm, r.flow, true); {
	case !r.guided && remembered && (fault.Field == auth.FieldSecret || fault.Field == control.FieldClientID):
		guided.showFault(fault)
	case !r.guided && fault.Field == control.FieldClientID: // The provider did not let Tokentray register itself.
		guided.reason = words.Say(fault.Message)
		guided.show(0)
	default:
		r.showFault(fault)
	}
}

// showFault goes to the field that the keeper named. Any other fault stands above Connect.
func (r *route) showFault(fault *phrase.Error) {
	// A variable's help stands under its field already.
	isHelp := func(s phrase.Sentence) bool {
		return slices.ContainsFunc(r.provider.Variables, func(v auth.Variable) bool { return v.Help == string(s.Pattern) })
	}
	text, key := words.Say(slices.DeleteFunc(fault.Message, isHelp)), fault.Field
	if key == auth.FieldSecret {
		r.askForSecret()
	}
	if key == auth.FieldSecret && !takesSecret(r.flow) { // A refused client can then only be a wrong id.
		key = control.FieldClientID
	}
	switch step := stepWith(r.steps, key); {
	case step >= 0:
		r.show(step)
		showAndSelect(r.fields[key], text)
	case fault.Fault == auth.PortBusy:
		r.ui.Pages.Push(r.busyPortPage())
		r.fields[key].ShowFault(text)
	case slices.Contains(r.moreFields(), key), key == control.FieldScopes:
		r.ui.Pages.Push(r.morePage())
		r.fields[key].ShowFault(text)
	default:
		r.last().fault.ShowFault(text)
	}
}

func (r *route) busyPortPage() *kit.Page {
	retry := r.ui.Controls.Button(words.T("Try again"), nil, func() { r.submit(false) }).Primary()
	goOn := r.ui.Controls.Button(words.T("Continue and paste the address"), nil, func() { r.submit(true) })
	redirect, p := r.fields[auth.FieldRedirect], r.newPage()
	redirect.Entry.OnEnter(retry.Press)
	p.Footer = retry
	title := kit.Instruction(words.T("The browser cannot return to Tokentray at this address."))
	return p.Scrolling(kit.Section("", title, redirect.Box, kit.Buttons(goOn)))
}

// showAndSelect shows a fault. Masked text cannot be corrected, so it is selected for the next paste to replace.
func showAndSelect(field *kit.Field, fault string) {
	field.ShowFault(fault)
	if field.Entry != nil && field.Entry.Password {
		field.Entry.SelectAll()
	}
}

// succeeded gives a caution a page of its own, since the person is still in the browser when it comes.
// A goal goes on over the pages that lay beneath the form's.
func (r *route) succeeded(a control.Account) {
	u, caution := r.ui, words.Say(a.Problem)
	delete(u.setupForms, r.provider.ID)
	label, goOn := words.T("Done"), func() {}
	if r.then == nil {
		u.Pages.Home()
	} else {
		u.Pages.Leave(r.first)
		label, goOn = words.T("Continue"), func() { r.then(a) }
	}
	u.window.RequestFocus()
	name := words.With{"Provider": r.provider.Name}
	if caution == "" {
		u.Toasts.Show(words.T("Connected to {{.Provider}}.", name), kit.Good)
		goOn()
		return
	}
	done := u.Controls.Button(label, nil, func() {
		u.Pages.Back()
		goOn()
	}).Primary()
	p := r.newPage()
	p.Footer, p.Focus, p.Personal = done, done, true
	intro := pageIntro(words.T("Connected to {{.Provider}}", name), words.T("Read this before you continue."))
	u.Pages.Push(p.Scrolling(intro, kit.Notice(caution, kit.Warning)))
}
