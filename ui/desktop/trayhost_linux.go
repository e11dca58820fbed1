package desktop

import (
	"context"
	"slices"
	"strings"
	"time"

	"github.com/godbus/dbus/v5"

	"tokentray/app/system/host"
)

const trayWatcher = "org.kde.StatusNotifierWatcher"

// CanOfferTray reports whether there is a way to reach a tray host, should one come.
func (d *Desktop) CanOfferTray() bool { return d.sessionBus() != nil }

// HasTrayHost reports whether anything shows tray icons.
func (d *Desktop) HasTrayHost() bool {
	bus := d.sessionBus()
	if bus == nil {
		return false
	}
	var present bool
	err := bus.BusObject().Call("org.freedesktop.DBus.NameHasOwner", 0, trayWatcher).Store(&present)
	return err == nil && present
}

// KeepIconRegistered registers the icon that the connection exports with every tray host that comes, until ctx ends.
// It listens on another connection, because go-keyring takes any signal on the shared one for its prompt's answer.
func (d *Desktop) KeepIconRegistered(ctx context.Context, icon *dbus.Conn) {
	bus := d.sessionBus()
	if bus == nil {
		return
	}
	signals := make(chan *dbus.Signal, 8)
	bus.Signal(signals)
	_ = host.WatchName(bus, trayWatcher) // It fails only when the bus has gone, which closes the channel.
	// The first pause lets systray go first, if it still can. A host may own its name before it is ready.
	const firstPause, longestPause = 250 * time.Millisecond, 30 * time.Second
	pause := firstPause
	due := time.NewTimer(pause)
	for {
		select {
		case <-ctx.Done():
			return
		case signal, connected := <-signals:
			if !connected {
				return
			}
			if owner, _ := host.NewOwner(signal); owner != "" {
				pause = firstPause
				due.Reset(pause)
			}
		case <-due.C:
			if d.HasTrayHost() && registerIcon(ctx, icon) != nil && pause < longestPause {
				pause *= 2
				due.Reset(pause)
			}
		}
	}
}

// registerIcon leaves alone a host that has the icon already.
func registerIcon(ctx context.Context, icon *dbus.Conn) error {
	const path = "/StatusNotifierItem"
	ctx, cancel := context.WithTimeout(ctx, busTimeout)
	defer cancel()
	watcher := icon.Object(trayWatcher, "/StatusNotifierWatcher")
	var items []string
	const get = "org.freedesktop.DBus.Properties.Get"
	_ = watcher.CallWithContext(ctx, get, 0, trayWatcher, "RegisteredStatusNotifierItems").Store(&items) // Not all say.
	// KDE lists it as name/path, and GNOME as name@/path.
	isOurs := func(item string) bool { return strings.Replace(item, "@", "", 1) == icon.Names()[0]+path }
	if slices.ContainsFunc(items, isOurs) {
		return nil
	}
	return watcher.CallWithContext(ctx, trayWatcher+".RegisterStatusNotifierItem", 0, path).Err
}
