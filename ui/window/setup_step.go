//go:build !nogui

package window

import (
	"slices"
	"strconv"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"tokentray/auth"
	"tokentray/auth/phrase"
	"tokentray/ui/kit"
	"tokentray/ui/words"
)

// stepScreen shows one step of a route.
type stepScreen struct {
	route *route
	index int
	page  *kit.Page
	// next goes on to the next step, or connects.
	next *kit.Button
	// stops holds the step's buttons and inputs in order, and then next.
	stops []fyne.Focusable
	// fault shows what belongs to no field.
	fault *kit.Field
	// redirect and permissions follow what is changed under “More”.
	redirect, permissions *widget.Label
}

func newStepScreen(r *route, index int) *stepScreen {
	c := r.ui.Controls
	s := &stepScreen{route: r, index: index, page: r.newPage(), fault: c.FaultLine()}
	s.redirect, s.permissions = kit.Paragraph(""), kit.Hint("")
	s.next = c.Button(words.T("Next"), nil, func() {
		r.ui.Toasts.Hide() // “Copied.” would seem to answer the next step.
		r.show(index + 1)
	})
	if s.isLast() {
		s.next = c.Button(words.T("Connect"), nil, func() { r.submit(false) })
	}
	if r.hasScopes() || len(r.moreFields()) > 0 {
		more := c.Button(words.T("Options"), theme.SettingsIcon(), func() { r.ui.Pages.Push(r.morePage()) })
		s.page.Actions = []object{more.Quiet()}
	}
	if guide := r.provider.GuideURL; guide != "" {
		open := c.Button(words.T("Guide"), theme.HelpIcon(), func() { r.ui.openBrowser(guide) })
		s.page.Actions = slices.Insert(s.page.Actions, 0, object(open.Quiet()))
	}
	s.page.Scrolling(append(s.above(), s.card(), s.below())...)
	s.stops = append(s.stops, s.next)
	s.page.Footer, s.page.Focus, s.page.OnUpdate = kit.Spaced(0, s.fault.Box, s.next), s.stops[0], s.update
	s.stress(0)
	return s
}

func (s *stepScreen) isLast() bool { return s.index == len(s.route.steps)-1 }

func (s *stepScreen) above() (objects []object) {
	r := s.route
	if total := len(r.steps); total > 1 {
		count := words.With{"Number": strconv.Itoa(s.index + 1), "Total": strconv.Itoa(total)}
		text := words.T("Step {{.Number}} of {{.Total}}", count)
		if r.provider.Checked != "" {
			text = words.T("{{.Step}} (checked on {{.Date}})", words.With{"Step": text, "Date": r.provider.Checked})
		}
		label := kit.Inset(0, -8, kit.Hint(text))
		objects = append(objects, kit.Spaced(-2, label, kit.Progress(s.index+1, total)))
	}
	if s.index == 0 && r.reason != "" {
		objects = append(objects, kit.Notice(r.reason, kit.Warning))
	}
	return objects
}

func (s *stepScreen) card() object {
	step := s.route.steps[s.index]
	content := []object{kit.Instruction(step.texts[0])}
	if len(step.texts) > 1 {
		content = []object{kit.Numbered(step.texts)}
	}
	for _, action := range step.actions {
		content = append(content, s.actionPart(action))
	}
	return kit.Section("", content...)
}

func (s *stepScreen) below() object {
	if s.index > 0 {
		return s.permissions
	}
	return kit.Spaced(0, s.remarks(), s.permissions, kit.Inset(6, -8, kit.Buttons(s.route.otherWays()...)))
}

// remarks are what a person should know before they begin.
func (s *stepScreen) remarks() object {
	r, remarks := s.route, kit.Spaced(0)
	add := func(text string, icon fyne.Resource) {
		if text != "" {
			remarks.Add(kit.Remark(text, icon))
		}
	}
	if !r.hasApplication(r.flow) && len(r.provider.Flows) == 1 { // There was no list of routes to say it.
		add(words.Given(r.flow.Cost), theme.HistoryIcon())
	}
	add(words.Given(r.flow.Needs), theme.InfoIcon())
	if r.flow.Kind == auth.FlowApp {
		add(words.T("An app token belongs to the app, not to a user. It does not work for anything that needs your own account, such as chat."), theme.AccountIcon())
	} else if !r.hasApplication(r.flow) && r.flow.Kind != auth.FlowPaste {
		add(words.T("Why this step? A provider only allows programs that are registered with it. You register an app once, and it takes no programming."), theme.HelpIcon())
	}
	return remarks
}

// actionPart is the button or the field that goes beside the step.
func (s *stepScreen) actionPart(action string) object {
	r := s.route
	switch action {
	case auth.ActionConsole:
		open := kit.Buttons(s.actionButton(words.T("Open in browser"), theme.ComputerIcon(), s.openConsole))
		if s.isLast() {
			return open
		}
		hint := kit.Hint(words.T("Keep that page open, and come back here for the next step."))
		return kit.Padded(0, -8, 0, 0, kit.Spaced(2, open, hint))
	case actionPurposes:
		checks := kit.Spaced(-6)
		for _, check := range r.scopes.purposes {
			checks.Add(check)
			s.stops = append(s.stops, check)
		}
		return checks
	case auth.ActionRedirect:
		copyAddress := func() { r.ui.copyText(toRegister(r.text(auth.FieldRedirect))) }
		return kit.Quoted(s.redirect, s.actionButton(words.T("Copy"), theme.ContentCopyIcon(), copyAddress))
	}
	s.stops = append(s.stops, r.focusOf(fieldOf(action)))
	return r.fields[fieldOf(action)].Box
}

// actionButton hands the keyboard and the accent on once it is pressed, so that they always mark what to do next.
func (s *stepScreen) actionButton(label string, icon fyne.Resource, act func()) *kit.Button {
	following := len(s.stops) + 1
	button := s.route.ui.Controls.Button(label, icon, func() {
		s.stress(following)
		s.route.ui.Canvas.Focus(s.stops[following])
		act()
	})
	s.stops = append(s.stops, button)
	return button
}

// stress gives the accent colour to the first button from that stop on.
func (s *stepScreen) stress(from int) {
	given := false
	for i, stop := range s.stops {
		if button, isButton := stop.(*kit.Button); isButton {
			button.Importance = widget.MediumImportance
			if i >= from && !given {
				button.Importance, given = widget.HighImportance, true
			}
			button.Refresh()
		}
	}
}

// openConsole asks first for a variable that the console's address lacks.
func (s *stepScreen) openConsole() {
	r := s.route
	if address := r.flow.Console(r.provider.Variables, r.values()); address != "" {
		r.ui.openBrowser(address)
		return
	}
	for _, v := range r.provider.Variables {
		_, err := (&auth.Provider{Variables: []auth.Variable{v}}).Resolve(map[string]string{v.Name: r.values()[v.Name]})
		if err != nil {
			r.showFault(phrase.Explain(err))
			return
		}
	}
	s.fault.ShowFault(words.T("This provider's file has no link to that page. Find it in your browser."))
}

func (s *stepScreen) update() {
	r := s.route
	for i, stop := range s.stops {
		if entry, isEntry := stop.(*kit.Entry); isEntry { // Another page may have borrowed it meanwhile.
			entry.OnEnter(func() { s.advanceTo(s.stops[i+1]) })
		}
	}
	kit.SetText(s.redirect, toRegister(r.text(auth.FieldRedirect)))
	r.scopes.changed = s.showPermissions
	s.showPermissions()
}

func (s *stepScreen) showPermissions() {
	r, asked := s.route, ""
	if _, described := r.scopes.chosen(); s.isLast() && r.hasScopes() && len(described) > 0 {
		asked = words.T("Tokentray will ask for: {{.Permissions}}. You can change that under “Options”.",
			words.With{"Permissions": strings.Join(described, "; ")})
	}
	kit.SetText(s.permissions, asked)
}

// advanceTo is what Enter does in a field.
func (s *stepScreen) advanceTo(stop fyne.Focusable) {
	if stop == s.next {
		s.next.Press()
	} else {
		s.route.ui.Canvas.Focus(stop)
	}
}

// setBusy keeps Connect from being pressed again while the provider is being asked.
func (s *stepScreen) setBusy(busy bool) {
	if busy {
		s.next.SetText(words.T("Connecting…"))
		s.next.Disable()
	} else {
		s.next.SetText(words.T("Connect"))
		s.next.Enable()
	}
}
