//go:build !nogui

// Package tray is the icon and its menu: a thin view of the keeper, in the keeper's process.
package tray

import (
	"context"
	"runtime"
	"time"

	"fyne.io/systray"

	"tokentray/app/control"
	"tokentray/assets"
	"tokentray/ui/desktop"
	"tokentray/ui/words"
)

// tickEvery is enough for a menu that shows minutes.
const tickEvery = 15 * time.Second

type tray struct {
	ctx     context.Context
	client  control.Client
	desktop *desktop.Desktop
	clicks  chan func()

	// Only follow's goroutine touches these.
	snapshot  control.Snapshot
	menu      menu
	icon, tip string
}

// Run runs keeper, and shows the icon until that returns. It calls stop when the desktop session ends.
func Run(client control.Client, d *desktop.Desktop, keeper, stop func()) {
	d.OnSessionEnd(stop)
	// Without a session bus, systray would start one of its own and then crash on leaving.
	if !d.CanOfferTray() {
		keeper()
		return
	}
	ctx, stopped := context.WithCancel(context.Background())
	go func() {
		defer stopped()
		keeper()
	}()
	t := &tray{ctx: ctx, client: client, desktop: d, clicks: make(chan func())}
	if runtime.GOOS == "windows" { // Elsewhere a left click opens the menu, as people expect there.
		systray.SetOnTapped(func() { go t.openWindow(control.ShowRequest{}) })
	}
	onReady := func() {
		systray.SetTitle(title())
		t.render()
		go t.follow()
	}
	onExit := func() {
		stop()
		<-ctx.Done() // Windows ends the process when this returns, so the keeper must have finished.
	}
	t.runIcon(onReady, onExit)
}

// title is the icon's name on Linux. On macOS it would be written beside the icon.
func title() string {
	if runtime.GOOS == "darwin" {
		return ""
	}
	return "Tokentray"
}

// follow keeps the icon and the menu up to date, and runs the clicks, until the keeper stops.
func (t *tray) follow() {
	defer systray.Quit()
	snapshots := make(chan control.Snapshot)
	go func() {
		// The stream ends only when the keeper in this process does.
		_ = t.client.Watch(t.ctx, false, func(event control.Event) { snapshots <- *event.Snapshot })
	}()
	tick := time.Tick(tickEvery)
	for {
		select {
		case <-t.ctx.Done():
			return
		case t.snapshot = <-snapshots:
		case act := <-t.clicks:
			act()
		case <-systray.TrayOpenedCh: // Windows does not tell.
			go t.menuOpens()
		case <-tick:
		}
		t.render()
	}
}

// menuOpens has the keeper look for streaming software. It sends a snapshot if that changes anything.
func (t *tray) menuOpens() {
	_, _ = control.Status.Do(t.ctx, t.client, control.None{}) // It fails only when the keeper stops.
}

// render changes only what has changed: tray hosts leak memory or freeze under frequent updates.
func (t *tray) render() {
	icon, tip := iconAndTooltip(t.snapshot)
	if icon != t.icon {
		extension := ".png"
		if runtime.GOOS == "windows" {
			extension = ".ico"
		}
		image, _ := assets.Files.ReadFile("icons/" + icon + extension) // They are built in.
		setIcon(image)
	}
	if tip != t.tip {
		systray.SetTooltip(tip)
	}
	t.icon, t.tip = icon, tip
	t.renderMenu()
}

// setIcon survives a session bus that has just closed, on which systray panics. The keeper is then about to stop.
func setIcon(image []byte) {
	defer func() { _ = recover() }()
	systray.SetIcon(image)
}

// iconAndTooltip picks the icon, and says the same in words.
func iconAndTooltip(s control.Snapshot) (icon, tip string) {
	problems := s.Verdict.Problems
	switch {
	case s.Vault.Advice != nil:
		return "tray-attention", words.T("Tokentray is locked")
	case len(problems) > 0 && problems[0].Stopped:
		return "tray-attention", words.T("Tokentray: something has stopped")
	case len(problems) > 0:
		return "tray-retrying", words.T("Tokentray: something is not working")
	case !s.Verdict.Ready:
		return "tray", words.T("Opening your accounts…")
	}
	return "tray", words.T("Tokentray: everything is working")
}
