//go:build !nogui

package window

import (
	"slices"
	"strconv"
	"strings"
	"time"

	"tokentray/app/control"
	"tokentray/ui/internal/words"
)

// settingsPage saves each change as it is made.
func (u *ui) settingsPage() *page {
	p := &page{title: words.T("Settings")}
	change := func(edit func(*control.Settings)) {
		next := u.snapshot.Settings
		edit(&next)
		tell(u, control.SaveSettings, next, "")
	}
	login := u.check(words.T("Start at login"), false, func(on bool) { change(func(s *control.Settings) { s.StartAtLogin = on }) })
	notify := u.check(words.T("Notify me when an account needs me"), false, func(on bool) { change(func(s *control.Settings) { s.Notifications = on }) })
	streaming := u.check(words.T("Streaming mode"), false, func(on bool) { change(func(s *control.Settings) { s.Streaming = on }) })
	themes := []string{"system", "light", "dark"}
	look := u.choice(func(i int) { change(func(s *control.Settings) { s.Theme = themes[i] }) })
	var seconds []int
	clearing := u.choice(func(i int) { change(func(s *control.Settings) { s.ClearSeconds = seconds[i] }) })
	p.update = func() {
		now := u.snapshot.Settings
		login.show(now.StartAtLogin)
		notify.show(now.Notifications)
		streaming.show(now.Streaming)
		look.show([]string{words.T("As the system"), words.T("Light"), words.T("Dark")}, slices.Index(themes, now.Theme))
		seconds = slices.Compact(slices.Sorted(slices.Values([]int{0, 15, 30, 60, 300, now.ClearSeconds})))
		clearing.show(clearingLabels(seconds), slices.Index(seconds, now.ClearSeconds))
	}
	return p.scrolling(
		section(words.T("General"), spaced(-2, explained(login, words.T("In the tray, with no window. Overlays then work whenever OBS starts.")), notify), labelled(words.T("Theme"), "", look).box),
		section(words.T("Privacy"),
			explained(streaming, words.T("Hides names and e-mail addresses in the window, the tray and notifications. On Windows it also keeps this window out of screen capture.")),
			labelled(words.T("Clear a copied token from the clipboard"), "", clearing).box),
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

// clearingLabels names each time. The first is 0.
func clearingLabels(seconds []int) []string {
	labels := []string{words.T("Never")}
	for _, n := range seconds[1:] {
		smallest := time.Second
		if n%60 == 0 {
			smallest = time.Minute
		}
		labels = append(labels, words.T("After {{.Time}}", words.With{"Time": words.Span(time.Duration(n)*time.Second, smallest)}))
	}
	return labels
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
