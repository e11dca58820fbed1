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
)

type menu struct {
	// shape is what cannot change without rebuilding: systray can only append.
	shape     shape
	rows      []*row
	note      *systray.MenuItem
	noteText  string
	streaming streamingMenu
}

type shape struct {
	built, hasNote bool
	rows           int
	language       string
}

// row is one account's submenu.
type row struct {
	account                   control.Account
	label                     string
	item, copy, refresh, mend *systray.MenuItem
	// mendShown is the trouble that the mend item was last set up for.
	mendShown control.Mend
}

// accountsToList returns the accounts for the menu, and a line about what it leaves out.
func accountsToList(s control.Snapshot) (accounts []control.Account, note string) {
	switch {
	case s.Vault.Advice != nil:
		return nil, words.T("Locked: open Tokentray to unlock")
	case s.Vault.State != vault.Open:
		return nil, words.T("Opening your accounts…")
	case len(s.Accounts) == 0:
		return nil, words.T("No accounts yet")
	case len(s.Accounts) <= maxRows:
		return s.Accounts, ""
	}
	accounts = slices.Clone(s.Accounts)
	worstFirst := func(a, b control.Account) int { return int(words.HealthOf(b) - words.HealthOf(a)) }
	slices.SortStableFunc(accounts, worstFirst)
	leftOut := strconv.Itoa(len(accounts) - maxRows)
	return accounts[:maxRows], words.T("{{.Count}} more in the window", words.With{"Count": leftOut})
}

func (t *tray) renderMenu() {
	accounts, note := accountsToList(t.snapshot)
	wanted := shape{built: true, hasNote: note != "", rows: len(accounts), language: words.InUse()}
	if wanted != t.menu.shape {
		t.buildMenu(wanted)
	}
	m := &t.menu
	for i, a := range accounts {
		m.rows[i].show(a, time.Now())
	}
	if note != m.noteText {
		m.note.SetTitle(note)
		m.noteText = note
	}
	m.streaming.show(t.snapshot)
}

func (t *tray) buildMenu(s shape) {
	if t.menu.shape.built {
		systray.ResetMenu()
	}
	t.menu = menu{shape: s}
	open := func() { go t.openWindow(control.ShowRequest{}) }
	t.onClick(systray.AddMenuItem(words.T("Open Tokentray"), ""), open)
	systray.AddSeparator()
	for range s.rows {
		t.menu.rows = append(t.menu.rows, t.addRow())
	}
	if s.hasNote {
		t.menu.note = t.onClick(systray.AddMenuItem("", ""), open)
	}
	systray.AddSeparator()
	t.menu.streaming = t.addStreamingMenu()
	t.onClick(systray.AddMenuItem(words.T("Quit"), ""), func() { go t.quit() })
}

func (t *tray) addRow() *row {
	r := &row{item: systray.AddMenuItem("", ""), mendShown: control.MendReconnect}
	r.copy = t.onClick(r.item.AddSubMenuItem(words.T("Copy token"), ""), func() { go t.copyToken(r.account) })
	r.refresh = t.onClick(r.item.AddSubMenuItem(words.T("Refresh now"), ""), func() { go t.refresh(r.account) })
	r.mend = t.onClick(r.item.AddSubMenuItem(words.T("Reconnect"), ""), func() { go t.mend(r.account) })
	return r
}

// streamingMenu says whether streaming mode is on, and has an item for each setting.
type streamingMenu struct {
	item    *systray.MenuItem
	title   string
	choices map[settings.Streaming]*systray.MenuItem
}

func (t *tray) addStreamingMenu() streamingMenu {
	m := streamingMenu{item: systray.AddMenuItem("", ""), choices: map[settings.Streaming]*systray.MenuItem{}}
	choices, labels := words.StreamingChoices()
	for i, setting := range choices {
		m.choices[setting] = t.onClick(m.item.AddSubMenuItemCheckbox(labels[i], "", false), func() { go t.setStreaming(setting) })
	}
	return m
}

func (m *streamingMenu) show(s control.Snapshot) {
	if title := words.StreamingState(s.Streaming); title != m.title {
		m.item.SetTitle(title)
		m.title = title
	}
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
	if label := rowLabel(a, now, runtime.GOOS); label != r.label {
		r.item.SetTitle(label)
		r.label = label
	}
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
	name := []rune(a.Name)
	if len(name) > maxNameRunes {
		name = append(name[:maxNameRunes-1], '…')
	}
	values := words.With{"Name": string(name), "State": words.State(a), "Time": words.TimeLeft(a, now, time.Minute)}
	var label string
	switch words.HealthOf(a) {
	case words.Fine:
		label = words.T("{{.Name}}: {{.Time}}", values)
	case words.Troubled:
		label = words.T("{{.Name}}: {{.State}}, {{.Time}}", values)
	default:
		label = words.T("{{.Name}}: {{.State}}", values)
	}
	// Each system has a character that marks a keyboard shortcut, unless it is doubled.
	switch system {
	case "windows":
		return strings.ReplaceAll(label, "&", "&&")
	case "linux":
		return strings.ReplaceAll(label, "_", "__")
	}
	return label
}
