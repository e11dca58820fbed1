package vault

import (
	"errors"
	"os"
	"slices"
	"strings"
	"sync"
	"time"

	"github.com/godbus/dbus/v5"

	"tokentray/app/system/host"
)

const (
	secretsName    = "org.freedesktop.secrets"
	secretsPath    = "/org/freedesktop/secrets"
	secretsService = "org.freedesktop.Secret.Service"
	secretsPrompt  = "org.freedesktop.Secret.Prompt"
	// noObject stands for no collection, and for no prompt.
	noObject dbus.ObjectPath = "/"
)

// creating is held while the person is asked to make a keyring, since a second request would make a second one.
var creating sync.Mutex

// prepare raises the Secret Service's prompts on a connection of its own, and starts no bus.
// go-keyring would raise them on the one that it shares with the tray, and take any signal there for the answer.
func (SystemKeyring) prepare(mayCreate bool, prompting func()) error {
	bus, err := host.SessionBus()
	if err != nil {
		return errNoKeyring
	}
	defer bus.Close()
	s := secretService{bus, bus.Object(secretsName, secretsPath), prompting}
	collection, err := s.collection()
	if err != nil && s.startKWallet() {
		collection, err = s.collection()
	}
	hasDisplay := os.Getenv("DISPLAY")+os.Getenv("WAYLAND_DISPLAY") != ""
	switch {
	case err == nil && collection != noObject:
		return s.unlock(collection)
	case err == nil && mayCreate && hasDisplay:
		return s.create()
	}
	return errNoKeyring
}

func (SystemKeyring) unlocked() bool {
	bus, err := host.SessionBus()
	if err != nil {
		return false
	}
	defer bus.Close()
	defer time.AfterFunc(keyringDeadline, func() { bus.Close() }).Stop()
	collection, err := secretService{service: bus.Object(secretsName, secretsPath)}.collection()
	var locked bool
	if err == nil {
		err = bus.Object(secretsName, collection).StoreProperty("org.freedesktop.Secret.Collection.Locked", &locked)
	}
	return err == nil && !locked
}

type secretService struct {
	bus       *dbus.Conn
	service   dbus.BusObject
	prompting func()
}

// collection returns the one that go-keyring will use.
func (s secretService) collection() (dbus.ObjectPath, error) {
	const login = "/org/freedesktop/secrets/collection/login"
	var standard dbus.ObjectPath
	if err := s.service.Call(secretsService+".ReadAlias", 0, "default").Store(&standard); err != nil {
		return noObject, err
	}
	var all []dbus.ObjectPath
	_ = s.service.StoreProperty(secretsService+".Collections", &all) // Then the standard one is used.
	if slices.Contains(all, login) {
		return login, nil
	}
	return standard, nil
}

func onKDE() bool { return strings.Contains(os.Getenv("XDG_CURRENT_DESKTOP"), "KDE") }

// startKWallet is needed because the bus can start KWallet only by its own name, and not as the Secret Service.
func (s secretService) startKWallet() (started bool) {
	return onKDE() && slices.ContainsFunc([]string{"org.kde.kwalletd6", "org.kde.kwalletd5"}, func(name string) bool {
		return s.bus.BusObject().Call("org.freedesktop.DBus.StartServiceByName", 0, name, uint32(0)).Err == nil
	})
}

func (s secretService) unlock(collection dbus.ObjectPath) error {
	var unlocked []dbus.ObjectPath
	var prompt dbus.ObjectPath
	err := s.service.Call(secretsService+".Unlock", 0, []dbus.ObjectPath{collection}).Store(&unlocked, &prompt)
	if err != nil {
		return err
	}
	return s.ask(prompt)
}

func (s secretService) create() error {
	if !creating.TryLock() {
		return errNoKeyring
	}
	defer creating.Unlock()
	label := "Default keyring"
	if onKDE() {
		label = "kdewallet" // Only a wallet of this name is opened at login.
	}
	properties := map[string]dbus.Variant{"org.freedesktop.Secret.Collection.Label": dbus.MakeVariant(label)}
	var collection, prompt dbus.ObjectPath
	err := s.service.Call(secretsService+".CreateCollection", 0, properties, "default").Store(&collection, &prompt)
	if err != nil || s.ask(prompt) != nil {
		return errNoKeyring
	}
	return nil
}

// ask shows a prompt, if there is one, and waits for the person.
func (s secretService) ask(prompt dbus.ObjectPath) error {
	if prompt == noObject {
		return nil
	}
	signals := make(chan *dbus.Signal, 8)
	s.bus.Signal(signals)
	err := errors.Join(
		s.bus.AddMatchSignal(dbus.WithMatchObjectPath(prompt), dbus.WithMatchInterface(secretsPrompt)),
		host.WatchName(s.bus, secretsName),
	)
	if err != nil {
		return err
	}
	s.prompting()
	if err := s.bus.Object(secretsName, prompt).Call(secretsPrompt+".Prompt", 0, "").Err; err != nil {
		return err
	}
	for signal := range signals {
		if _, changed := host.NewOwner(signal); changed {
			break
		}
		if signal.Name != secretsPrompt+".Completed" {
			continue
		}
		var dismissed bool
		if dbus.Store(signal.Body, &dismissed, new(dbus.Variant)) != nil || dismissed {
			return errors.New("the prompt was dismissed")
		}
		return nil
	}
	return errors.New("the keyring has gone")
}
