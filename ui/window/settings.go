//go:build !nogui

package window

import (
	"slices"
	"strconv"
	"strings"
	"time"

	"fyne.io/fyne/v2/theme"

	"tokentray/app/control"
	"tokentray/app/store/settings"
	"tokentray/ui/kit"
	"tokentray/ui/words"
)

// settingsScreen saves each change as it is made, and follows changes that are made elsewhere.
type settingsScreen struct {
	ui *ui
	// displays holds, for each control, the function that makes it show the settings.
	displays []func(settings.Settings)
	// unsaved holds the changes that the keeper has not answered, oldest first.
	unsaved []settings.Setting
}

func settingsButton(u *ui) object {
	return u.Controls.Button("", theme.SettingsIcon(), func() { u.Pages.Push(settingsPage(u)) }).Quiet()
}

func settingsPage(u *ui) *kit.Page {
	s := &settingsScreen{ui: u}
	p := &kit.Page{Title: words.T("Settings"), OnUpdate: s.update}
	return p.Scrolling(s.generalSection(), s.privacySection(), portSection(u), backupSection(u), helpSection(u))
}

func (s *settingsScreen) update() {
	shown, _ := s.ui.snapshot.Settings.With(s.unsaved...) // The controls give only values that their settings can have.
	for _, display := range s.displays {
		display(shown)
	}
}

func (s *settingsScreen) save(change settings.Setting) {
	if s.unsaved = append(s.unsaved, change); len(s.unsaved) == 1 {
		s.sendFirst()
	}
}

// sendFirst sends the changes one at a time, so that of two clicks on one box the second holds.
func (s *settingsScreen) sendFirst() {
	ask(s.ui, control.ChangeSettings, []settings.Setting{s.unsaved[0]}, func(_ control.None, err error) {
		if s.unsaved = s.unsaved[1:]; len(s.unsaved) > 0 {
			s.sendFirst()
		}
		if err != nil {
			s.ui.Toasts.Fault(err)
			s.update()
		}
	})
}

func (s *settingsScreen) generalSection() object {
	login := s.check(words.T("Start at login"), func(v *settings.Settings) *bool { return &v.StartAtLogin })
	loginNote := words.T("Starts in the tray, with no window, so that overlays work whenever OBS starts.")
	notify := s.check(words.T("Notify me when something needs attention"), func(v *settings.Settings) *bool { return &v.Notifications })
	return kit.Section(words.T("General"), kit.Spaced(-2, login.WithNote(loginNote), notify), s.languageField(), s.themeField())
}

func (s *settingsScreen) privacySection() object {
	values, labels := words.StreamingChoices()
	choice := s.ui.Controls.Choice(func(i int) {
		s.save(settings.SettingOf(func(v *settings.Settings) *settings.Streaming { return &v.Streaming }, values[i]))
	})
	state := kit.Hint("")
	s.displays = append(s.displays, func(now settings.Settings) {
		choice.Display(labels, slices.Index(values, now.Streaming))
		kit.SetText(state, words.StreamingState(s.ui.streaming()))
	})
	help := words.T("Hides your name at each provider, email addresses, folders and tokens. On Windows it also keeps this window out of screen capture.")
	streaming := s.ui.Controls.Labelled(words.T("Streaming mode"), help, choice).Box
	return kit.Section(words.T("Privacy"), kit.Spaced(-8, streaming, state), s.clearingField())
}

// check makes the tick box for the setting that field points to.
func (s *settingsScreen) check(label string, field func(*settings.Settings) *bool) *kit.Check {
	check := s.ui.Controls.Check(label, false, func(on bool) { s.save(settings.SettingOf(field, on)) })
	s.displays = append(s.displays, func(now settings.Settings) { check.Display(*field(&now)) })
	return check
}

// choice makes the list for the setting that field points to, with a label for each of its values.
func (s *settingsScreen) choice(label string, field func(*settings.Settings) *string, values, labels []string) object {
	choice := s.ui.Controls.Choice(func(i int) { s.save(settings.SettingOf(field, values[i])) })
	s.displays = append(s.displays, func(now settings.Settings) { choice.Display(labels, slices.Index(values, *field(&now))) })
	return s.ui.Controls.Labelled(label, "", choice).Box
}

func (s *settingsScreen) themeField() object {
	return s.choice(words.T("Theme"), func(v *settings.Settings) *string { return &v.Theme },
		[]string{"system", "light", "dark"}, []string{words.T("System default"), words.T("Light"), words.T("Dark")})
}

func (s *settingsScreen) languageField() object {
	codes, names := []string{"system"}, []string{words.T("System default")}
	for _, language := range words.Languages {
		codes, names = append(codes, language.Code), append(names, language.Name())
	}
	return s.choice(words.T("Language"), func(v *settings.Settings) *string { return &v.Language }, codes, names)
}

// clearingField offers the usual times, and the present one if it was set to another elsewhere.
func (s *settingsScreen) clearingField() object {
	var seconds []int
	choice := s.ui.Controls.Choice(func(i int) {
		s.save(settings.SettingOf(func(v *settings.Settings) *int { return &v.ClearSeconds }, seconds[i]))
	})
	s.displays = append(s.displays, func(now settings.Settings) {
		seconds = []int{0, 15, 30, 60, 300, now.ClearSeconds}
		slices.Sort(seconds)
		seconds = slices.Compact(seconds)
		choice.Display(clearingLabels(seconds), slices.Index(seconds, now.ClearSeconds))
	})
	return s.ui.Controls.Labelled(words.T("Clear copied tokens from the clipboard"), "", choice).Box
}

// clearingLabels names each time. The first is 0.
func clearingLabels(seconds []int) []string {
	labels := []string{words.T("Never")}
	for _, n := range seconds[1:] {
		span := words.ExactSpan(time.Duration(n) * time.Second)
		labels = append(labels, words.T("After {{.Time}}", words.With{"Time": span}))
	}
	return labels
}

func portSection(u *ui) object {
	port := u.Controls.Entry(strconv.Itoa(u.snapshot.Settings.FeedPort), "")
	apply := u.Controls.Button(words.T("Change"), nil, nil)
	help := words.T("This changes the address of every overlay and token address, so you must paste them again.")
	field := u.Controls.Field(words.T("Port"), help, port, apply)
	apply.OnTapped = func() {
		number, _ := strconv.Atoi(strings.TrimSpace(port.Text)) // The keeper says what a port must be.
		change := settings.SettingOf(func(v *settings.Settings) *int { return &v.FeedPort }, number)
		ask(u, control.ChangeSettings, []settings.Setting{change}, func(_ control.None, err error) {
			field.ShowFault(words.Fault(err))
			if err == nil {
				u.Toasts.Show(words.T("Port saved."), kit.Good)
			}
		})
	}
	port.OnEnter(apply.Press)
	return kit.Section(words.T("Feeds"), field.Box)
}

func helpSection(u *ui) object {
	manual := u.Controls.Button(words.T("Manual"), nil, func() { openManual(u) })
	doctor := u.Controls.Button(words.T("Check this computer"), nil, func() { u.Pages.Push(doctorPage(u)) })
	quit := u.Controls.Button(words.T("Quit Tokentray"), nil, func() { quitKeeper(u) })
	version := kit.Hint(words.T("Tokentray {{.Version}}", words.With{"Version": u.version}))
	return kit.Section(words.T("Help"), kit.Buttons(manual, doctor, quit), kit.Inset(-4, 0, version))
}
