//go:build !nogui

package tray

import (
	"context"
	"slices"

	"fyne.io/systray"
	"github.com/godbus/dbus/v5"

	"tokentray/app/system/host"
)

// runIcon shows the icon until the keeper has stopped.
func (t *tray) runIcon(onReady, onExit func()) {
	start, end := systray.RunWithExternalLoop(onReady, onExit)
	start()
	// systray misses a host that comes while it starts, and stops looking at the first signal that it did not expect.
	if shared, err := dbus.SessionBus(); err == nil {
		go t.desktop.KeepIconRegistered(t.ctx, shared)
		go t.hearMenuOpen(shared)
	}
	<-t.ctx.Done()
	end()
}

// hearMenuOpen has the bus copy the calls with which a host announces the icon's menu. systray ignores them, and Xfce
// sends no other sign. If the bus refuses, the keeper's polling is left.
func (t *tray) hearMenuOpen(icon *dbus.Conn) {
	bus, err := host.SessionBus()
	if err != nil {
		return
	}
	context.AfterFunc(t.ctx, func() { bus.Close() })
	rule := "interface='com.canonical.dbusmenu',destination='" + icon.Names()[0] + "',member="
	rules := []string{rule + "'AboutToShow'", rule + "'AboutToShowGroup'"}
	if bus.BusObject().Call("org.freedesktop.DBus.Monitoring.BecomeMonitor", 0, rules, uint32(0)).Err != nil {
		return
	}
	calls := make(chan *dbus.Message, 8)
	bus.Eavesdrop(calls)
	for call := range calls {
		const wholeMenu = 0
		var one int32
		var group []int32
		isAlone := dbus.Store(call.Body, &one) == nil && one == wholeMenu
		if isAlone || dbus.Store(call.Body, &group) == nil && slices.Contains(group, wholeMenu) {
			t.menuOpens()
		}
	}
}
