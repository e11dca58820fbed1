package vault

import (
	"slices"

	"github.com/godbus/dbus/v5"
)

// keyringPresent looks for a Secret Service with a collection to use. It raises no prompt, and starts no bus.
func keyringPresent() bool {
	bus, err := dbus.SessionBusPrivateNoAutoStartup()
	if err != nil {
		return false
	}
	defer bus.Close()
	if bus.Auth(nil) != nil || bus.Hello() != nil {
		return false
	}
	secrets := bus.Object("org.freedesktop.secrets", "/org/freedesktop/secrets")
	var standard dbus.ObjectPath
	if secrets.Call("org.freedesktop.Secret.Service.ReadAlias", 0, "default").Store(&standard) != nil {
		return false
	}
	var all []dbus.ObjectPath
	_ = secrets.StoreProperty("org.freedesktop.Secret.Service.Collections", &all)
	return standard != "/" || slices.Contains(all, "/org/freedesktop/secrets/collection/login")
}
