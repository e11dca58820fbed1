package desktop

import (
	"context"
	"fmt"
	"net/url"
	"time"

	"github.com/godbus/dbus/v5"

	"tokentray/app/system/host"
)

const (
	portalName  = "org.freedesktop.portal.Desktop"
	portalPath  = "/org/freedesktop/portal/desktop"
	fileChooser = "org.freedesktop.portal.FileChooser"
	// portalPatience covers a portal that the bus has to start first.
	portalPatience = 10 * time.Second
	// quickestDismissal is less than a person needs to see a dialog and close it.
	quickestDismissal = 500 * time.Millisecond
)

// Choose shows the portal's file dialog, and waits until it closes or ctx ends. The path is empty if nothing was picked.
func (d *Desktop) Choose(ctx context.Context, choice Choice) (path string, err error) {
	bus, err := host.SessionBus()
	if err != nil {
		return "", ErrNoDialog
	}
	defer bus.Close() // The portal closes a dialog whose caller has left the bus.
	// The answer can come before the call that asks for it has returned.
	signals := make(chan *dbus.Signal, 8)
	bus.Signal(signals)
	if bus.AddMatchSignal(dbus.WithMatchInterface("org.freedesktop.portal.Request")) != nil {
		return "", ErrNoDialog
	}
	if host.WatchName(bus, portalName) != nil {
		return "", ErrNoDialog
	}
	request, err := openFileDialog(ctx, bus.Object(portalName, portalPath), choice)
	if err != nil {
		return "", ErrNoDialog
	}
	for asked := time.Now(); ; {
		select {
		case <-ctx.Done():
			return "", nil
		case signal, connected := <-signals:
			if !connected {
				return "", ErrNoDialog
			}
			if owner, changed := host.NewOwner(signal); changed && owner == "" {
				return "", ErrNoDialog
			}
			if signal.Path == request {
				return chosenPath(signal, time.Since(asked))
			}
		}
	}
}

func openFileDialog(ctx context.Context, portal dbus.BusObject, choice Choice) (request dbus.ObjectPath, err error) {
	ctx, cancel := context.WithTimeout(ctx, portalPatience)
	defer cancel()
	var version uint32
	err = portal.CallWithContext(ctx, "org.freedesktop.DBus.Properties.Get", 0, fileChooser, "version").Store(&version)
	if err != nil {
		return "", err
	}
	if choice.Folder && version < 3 { // It would offer files instead.
		return "", ErrNoDialog
	}
	options := map[string]dbus.Variant{"directory": dbus.MakeVariant(choice.Folder)}
	if choice.Action != "" {
		options["accept_label"] = dbus.MakeVariant(choice.Action)
	}
	parent := ""
	if choice.Parent != 0 {
		parent = fmt.Sprintf("x11:%x", choice.Parent)
	}
	err = portal.CallWithContext(ctx, fileChooser+".OpenFile", 0, parent, choice.Title, options).Store(&request)
	return request, err
}

// chosenPath reads the portal's answer, which came after the given time.
func chosenPath(answer *dbus.Signal, after time.Duration) (string, error) {
	const picked, cancelled = 0, 1
	var response uint32
	var results map[string]dbus.Variant
	if dbus.Store(answer.Body, &response, &results) != nil {
		return "", ErrNoDialog
	}
	// The third answer stands both for a dialog that never opened and, on GNOME, for one closed with Escape.
	if response == cancelled || response != picked && after > quickestDismissal {
		return "", nil
	}
	addresses, _ := results["uris"].Value().([]string)
	if response != picked || len(addresses) == 0 {
		return "", ErrNoDialog
	}
	address, err := url.Parse(addresses[0])
	if err != nil || address.Scheme != "file" {
		return "", ErrNoDialog
	}
	return address.Path, nil
}
