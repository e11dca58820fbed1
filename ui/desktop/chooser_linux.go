package desktop

// rymdport/portal 0.4.2 does not serve here: it turns each + in a path into a space, and cannot close its dialog.

import (
	"context"
	"errors"
	"fmt"
	"net/url"

	"github.com/godbus/dbus/v5"

	"tokentray/app/system/host"
)

const (
	portalName  = "org.freedesktop.portal.Desktop"
	portalPath  = "/org/freedesktop/portal/desktop"
	fileChooser = "org.freedesktop.portal.FileChooser"
)

var errNoPath = errors.New("the file dialog ended without a path on this computer")

// Choose shows the portal's file dialog, and waits until it closes or ctx ends. Cancel gives an empty path.
func (d *Desktop) Choose(ctx context.Context, choice Choice) (path string, err error) {
	bus, err := host.SessionBus()
	if err != nil {
		return "", err
	}
	defer bus.Close() // The portal closes a dialog whose caller has left the bus.
	// The answer can come before the call that asks for it has returned.
	signals := make(chan *dbus.Signal, 8)
	bus.Signal(signals)
	if err := bus.AddMatchSignal(dbus.WithMatchInterface("org.freedesktop.portal.Request")); err != nil {
		return "", err
	}
	options := map[string]dbus.Variant{"directory": dbus.MakeVariant(choice.Folder)}
	if choice.Action != "" {
		options["accept_label"] = dbus.MakeVariant(choice.Action)
	}
	var request dbus.ObjectPath
	portal, parent := bus.Object(portalName, portalPath), fmt.Sprintf("x11:%x", choice.Parent)
	err = portal.CallWithContext(ctx, fileChooser+".OpenFile", 0, parent, choice.Title, options).Store(&request)
	if err != nil {
		return "", err
	}
	defer context.AfterFunc(ctx, func() { bus.Close() })() // That closes the channel too.
	for signal := range signals {
		if signal.Path == request {
			return chosenPath(signal)
		}
	}
	return "", errNoPath
}

func chosenPath(answer *dbus.Signal) (string, error) {
	const picked, cancelled = 0, 1
	var response uint32
	var results map[string]dbus.Variant
	if err := dbus.Store(answer.Body, &response, &results); err != nil || response == cancelled {
		return "", err
	}
	addresses, _ := results["uris"].Value().([]string)
	if response != picked || len(addresses) == 0 {
		return "", errNoPath
	}
	address, err := url.Parse(addresses[0])
	if err != nil || address.Scheme != "file" {
		return "", errNoPath
	}
	return address.Path, nil
}
