//go:build !nogui

package window

import (
	"slices"
	"strconv"
	"strings"
	"time"

	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/layout"

	"tokentray/app/control"
	"tokentray/ui/internal/words"
)

// settingsPage saves each change as it is made.
func (u *ui) settingsPage() *page {
	p := &page{title: words.T("Settings")}
	change := func(edit func(*control.Settings)) {
		next := u.snapshot.Settings
		edit(&next)
		ask(u, control.SaveSettings, next, func(_ control.None, err error) { u.report("", err) })
	}
	login := u.check(words.T("Start at login"), false, func(on bool) { change(func(s *control.Settings) { s.StartAtLogin = on }) })
	notify := u.check(words.T("Notify me when an account needs me"), false, func(on bool) { change(func(s *control.Settings) { s.Notifications = on }) })
	streaming := u.check(words.T("Streaming mode"), false, func(on bool) { change(func(s *control.Settings) { s.Streaming = on }) })
	p.update = func() {
		login.show(u.snapshot.Settings.StartAtLogin)
		notify.show(u.snapshot.Settings.Notifications)
		streaming.show(u.snapshot.Settings.Streaming)
	}
	themes := []string{"system", "light", "dark"}
	look := u.choice([]string{words.T("As the system"), words.T("Light"), words.T("Dark")}, slices.Index(themes, u.snapshot.Settings.Theme), func(i int) {
		change(func(s *control.Settings) { s.Theme = themes[i] })
	})
	explained := func(c *check, text string) object {
		return lines(c, container.New(layout.NewCustomPaddedLayout(2, -4, 24, 0), hint(text)))
	}
	return p.scrolling(
		section(words.T("General"), spaced(-2, explained(login, words.T("In the tray, with no window. Overlays then work whenever OBS starts.")), notify), labelled(words.T("Theme"), "", look).box),
		section(words.T("Privacy"),
			explained(streaming, words.T("Hides names and e-mail addresses in the window, the tray and notifications. On Windows it also keeps this window out of screen capture.")),
			labelled(words.T("Clear a copied token from the clipboard"), "", u.clearingChoice(change)).box),
		section(words.T("Feeds"), u.portField().box),
		u.backupSection(),
		section(words.T("Help"),
			buttons(
				u.button(words.T("Check this computer"), nil, func() { u.push(u.doctorPage()) }),
				u.button(words.T("Quit Tokentray"), nil, func() { tell(u, control.Quit, control.None{}, "") }),
			),
			inset(-4, 0, hint(words.T("Tokentray {{.Version}}", words.With{"Version": u.Metadata.Version})))),
	)
}

func (u *ui) clearingChoice(change func(func(*control.Settings))) object {
	current := u.snapshot.Settings.ClearSeconds
	seconds := slices.Compact(slices.Sorted(slices.Values([]int{0, 15, 30, 60, 300, current})))
	labels := []string{words.T("Never")}
	for _, n := range seconds[1:] {
		smallest := time.Second
		if n%60 == 0 {
			smallest = time.Minute
		}
		labels = append(labels, words.T("After {{.Time}}", words.With{"Time": words.Span(time.Duration(n)*time.Second, smallest)}))
	}
	return u.choice(labels, slices.Index(seconds, current), func(i int) { change(func(s *control.Settings) { s.ClearSeconds = seconds[i] }) })
}

func (u *ui) portField() *field {
	port, apply := u.entry(strconv.Itoa(u.snapshot.Settings.FeedPort), ""), u.button(words.T("Change"), nil, nil)
	f := newField(words.T("Port"), words.T("Changing it changes every overlay and token address, so you must paste them anew."), port, apply)
	apply.OnTapped = func() {
		next := u.snapshot.Settings
		next.FeedPort, _ = strconv.Atoi(strings.TrimSpace(port.Text)) // The keeper says what a port must be.
		ask(u, control.SaveSettings, next, func(_ control.None, err error) {
			if u.blame(f, words.Fault(err)); err == nil {
				u.report(words.T("The port is saved."), nil)
			}
		})
	}
	port.OnSubmitted = func(string) { apply.Tapped(nil) }
	return f
}
