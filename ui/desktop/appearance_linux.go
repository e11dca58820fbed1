package desktop

import (
	"github.com/godbus/dbus/v5"
)

// WatchDarkMode tells whether the desktop is dark, now and at each change, for as long as the session lasts.
// It returns at once on a desktop that has no portal to ask.
func (d *Desktop) WatchDarkMode(tell func(dark bool)) {
	const settings, namespace, key = "org.freedesktop.portal.Settings", "org.freedesktop.appearance", "color-scheme"
	const prefersDark = 1 // The others are light, and no preference, which is GNOME's name for light.
	bus := d.sessionBus()
	if bus == nil {
		return
	}
	signals := make(chan *dbus.Signal, 8)
	bus.Signal(signals)
	// If this fails, the first answer stands.
	_ = bus.AddMatchSignal(dbus.WithMatchInterface(settings), dbus.WithMatchArg(0, namespace), dbus.WithMatchArg(1, key))
	var scheme uint32
	if bus.Object(portalName, portalPath).Call(settings+".Read", 0, namespace, key).Store(&scheme) != nil {
		bus.RemoveSignal(signals)
		return
	}
	tell(scheme == prefersDark)
	for signal := range signals {
		if signal.Name == settings+".SettingChanged" && dbus.Store(signal.Body, new(string), new(string), &scheme) == nil {
			tell(scheme == prefersDark)
		}
	}
}
