//go:build !nogui

package tray

import (
	"runtime"
	"slices"
	"strconv"
	"strings"
	"time"

	"fyne.io/systray"

	"tokentray/app/control"
	"tokentray/app/store/settings"
	"tokentray/app/store/vault"
	"tokentray/ui/words"
)

const (
	// maxRows is what fits on a small screen.
	maxRows      = 20
	maxNameRunes = 32
	maxLineRunes = 64
)

type menu struct {
	// shape is what cannot change without rebuilding: systray can only append.
	shape       shape
	rows        []*row
	first, note line
	streaming   streamingMenu
}

// line is an item whose title changes.
type line struct {
	item *systray.MenuItem
	text string
}

func (l *line) show(text string) {
	if text != l.text {
		l.item.SetTitle(text)
		l.text = text
	}
}

type shape struct {
	built, hasNote bool
	// asksToQuit is set if Quit must ask, and no window can.
	asksToQuit bool
	rows       int
	language   string
}

// row is one account's submenu.
type row struct {
	account control.Account
	line
	copy, refresh, mend *systray.MenuItem
	// mendShown is the trouble that the mend item was last set up for.
	mendShown control.Mend
}

// firstLine says Ready, or the worst problem.
func firstLine(s control.Snapshot, system string) string {
	switch {
	case s.Vault.Advice != nil:
		return words.T("Locked: open Tokentray to unlock")
	case len(s.Verdict.Problems) > 0:
		return "⚠ " + asText(shortened(words.Say(s.Verdict.Problems[0].Text), maxLineRunes), system)
	case s.Verdict.Ready:
		return "✓ " + words.T("Ready")
	}
	return words.T("Opening your accounts…")
}

// accountsToList returns the accounts for the menu, and a line about what it leaves out.
func accountsToList(s control.Snapshot) (accounts []control.Account, note string) {
	switch {
	case s.Vault.State != vault.Open: // The first line says why.
		return nil, ""
	case len(s.Accounts) == 0:
		return nil, words.T("No accounts yet")
	case len(s.Accounts) <= maxRows:
		return s.Accounts, ""
	}
	accounts = slices.Clone(s.Accounts)
	urgency := map[string]int{}
	for i, problem := range s.Verdict.Problems {
		urgency[problem.AccountID] = max(urgency[problem.AccountID], len(s.Verdict.Problems)-i)
	}
	worstFirst := func(a, b control.Account) int { return urgency[b.ID] - urgency[a.ID] }
	slices.SortStableFunc(accounts, worstFirst)
	leftOut := strconv.Itoa(len(accounts) - maxRows)
	return accounts[:maxRows], words.T("{{.Count}} more in the window", words.With{"Count": leftOut})
}

func (t *tray) renderMenu() {
	accounts, note := accountsToList(t.snapshot)
	wanted := shape{built: true, hasNote: note != "", rows: len(accounts), language: words.InUse()}
	wanted.asksToQuit = t.snapshot.WindowFailed && t.snapshot.OnAir()
	if wanted != t.menu.shape {
		t.buildMenu(wanted)
	}
	m := &t.menu
	for i, a := range accounts {
		m.rows[i].show(a, time.Now())
	}
	m.first.show(firstLine(t.snapshot, runtime.GOOS))
	m.note.show(note)
	m.streaming.show(t.snapshot)
}

func (t *tray) buildMenu(s shape) {
	if t.menu.shape.built {
		systray.ResetMenu()
	}
	t.menu = menu{shape: s}
	open := func() { go t.openWindow(control.ShowRequest{}) }
	t.menu.first.item = t.onClick(systray.AddMenuItem("", ""), open)
	t.onClick(systray.AddMenuItem(words.T("Open Tokentray"), ""), open)
	systray.AddSeparator()
	for range s.rows {
		t.menu.rows = append(t.menu.rows, t.addRow())
	}
	if s.hasNote {
		t.menu.note.item = t.onClick(systray.AddMenuItem("", ""), open)
	}
	systray.AddSeparator()
	t.menu.streaming = t.addStreamingMenu()
	quit := systray.AddMenuItem(words.T("Quit"), "")
	if s.asksToQuit {
		t.onClick(quit.AddSubMenuItem(words.T("Quit, and let the overlay go blank"), ""), func() { go t.quit() })
	} else {
		t.onClick(quit, func() { go t.quitUnlessOnAir() })
	}
}

func (t *tray) addRow() *row {
	r := &row{line: line{item: systray.AddMenuItem("", "")}, mendShown: control.MendReconnect}
	r.copy = t.onClick(r.item.AddSubMenuItem(words.T("Copy token"), ""), func() { go t.copyToken(r.account) })
	r.refresh = t.onClick(r.item.AddSubMenuItem(words.T("Refresh now"), ""), func() { go t.refresh(r.account) })
	r.mend = t.onClick(r.item.AddSubMenuItem(words.T("Reconnect"), ""), func() { go t.mend(r.account) })
	return r
}

// streamingMenu says whether streaming mode is on, and has an item for each setting.
type streamingMenu struct {
	line
	choices map[settings.Streaming]*systray.MenuItem
}

func (t *tray) addStreamingMenu() streamingMenu {
	m := streamingMenu{line: line{item: systray.AddMenuItem("", "")}, choices: map[settings.Streaming]*systray.MenuItem{}}
	choices, labels := words.StreamingChoices()
	for i, setting := range choices {
		m.choices[setting] = t.onClick(m.item.AddSubMenuItemCheckbox(labels[i], "", false), func() { go t.setStreaming(setting) })
	}
	return m
}

func (m *streamingMenu) show(s control.Snapshot) {
	m.line.show(words.StreamingState(s.Streaming))
	for setting, item := range m.choices {
		setChecked(item, setting == s.Settings.Streaming)
	}
}

// onClick runs act on follow's goroutine. Removing the item ends the forwarding.
func (t *tray) onClick(item *systray.MenuItem, act func()) *systray.MenuItem {
	go func() {
		for range item.ClickedCh {
			t.clicks <- act
		}
	}()
	return item
}

func (r *row) show(a control.Account, now time.Time) {
	r.account = a
	r.line.show(rowLabel(a, now, runtime.GOOS))
	setEnabled(r.copy, a.State != control.NeedsSignIn)
	setEnabled(r.refresh, a.Refreshable)
	if a.Mend == r.mendShown {
		return
	}
	r.mendShown = a.Mend
	switch a.Mend {
	case control.MendReconnect:
		r.mend.SetTitle(words.T("Reconnect"))
		r.mend.Show()
	case control.MendSecret:
		r.mend.SetTitle(words.T("Update secret…"))
		r.mend.Show()
	default:
		r.mend.Hide()
	}
}

func setEnabled(item *systray.MenuItem, on bool) {
	if on && item.Disabled() {
		item.Enable()
	} else if !on && !item.Disabled() {
		item.Disable()
	}
}

func setChecked(item *systray.MenuItem, on bool) {
	if on && !item.Checked() {
		item.Check()
	} else if !on && item.Checked() {
		item.Uncheck()
	}
}

func rowLabel(a control.Account, now time.Time, system string) string {
	name := shortened(a.Name, maxNameRunes)
	values := words.With{"Name": name, "State": words.State(a), "Time": words.Countdown(a, now, time.Minute)}
	var label string
	switch {
	case a.Problem == nil:
		label = words.T("{{.Name}}: {{.Time}}", values)
	case a.State == control.NeedsSignIn:
		label = words.T("{{.Name}}: {{.State}}", values)
	default:
		label = words.T("{{.Name}}: {{.State}}, {{.Time}}", values)
	}
	if !strings.Contains(strings.ToLower(name), strings.ToLower(a.ProviderName)) {
		label += " (" + shortened(a.ProviderName, maxNameRunes) + ")"
	}
	return asText(label, system)
}

func shortened(text string, most int) string {
	if runes := []rune(text); len(runes) > most {
		return string(runes[:most-1]) + "…"
	}
	return text
}

// asText doubles the character with which that system marks a keyboard shortcut.
func asText(label, system string) string {
	switch system {
	case "windows":
		return strings.ReplaceAll(label, "&", "&&")
	case "linux":
		return strings.ReplaceAll(label, "_", "__")
	}
	return label
}
