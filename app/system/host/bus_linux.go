package host

import "github.com/godbus/dbus/v5"

// SessionBus opens a connection of the caller's own. With no bus it fails, where the library would start one.
func SessionBus() (*dbus.Conn, error) {
	bus, err := dbus.SessionBusPrivateNoAutoStartup()
	if err != nil {
		return nil, err
	}
	if err = bus.Auth(nil); err == nil {
		err = bus.Hello()
	}
	if err != nil {
		bus.Close()
		return nil, err
	}
	return bus, nil
}

// WatchName has the bus send a signal each time the name gets or loses its owner.
func WatchName(bus *dbus.Conn, name string) error {
	return bus.AddMatchSignal(
		dbus.WithMatchSender("org.freedesktop.DBus"), dbus.WithMatchMember("NameOwnerChanged"), dbus.WithMatchArg(0, name),
	)
}

// NewOwner reads a signal that WatchName asked for. The owner is empty when the name has none.
func NewOwner(signal *dbus.Signal) (owner string, is bool) {
	var name, former string
	is = signal.Name == "org.freedesktop.DBus.NameOwnerChanged" && dbus.Store(signal.Body, &name, &former, &owner) == nil
	return owner, is
}
