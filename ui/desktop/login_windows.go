package desktop

import (
	"errors"

	"golang.org/x/sys/windows"
	"golang.org/x/sys/windows/registry"
)

const (
	runKey = `Software\Microsoft\Windows\CurrentVersion\Run`
	// approvalKey is where Task Manager and Settings switch an entry off, leaving the entry itself.
	approvalKey = `Software\Microsoft\Windows\CurrentVersion\Explorer\StartupApproved\Run`
)

func (d *Desktop) loginName() string { return d.name }

func (d *Desktop) writeLoginItem(item loginItem) error {
	key, _, err := registry.CreateKey(registry.CURRENT_USER, runKey, registry.SET_VALUE)
	if err != nil {
		return err
	}
	defer key.Close()
	if err := key.SetStringValue(item.name, windows.ComposeCommandLine(item.command)); err != nil {
		return err
	}
	return deleteValue(approvalKey, item.name) // An entry with no verdict runs.
}

func removeLoginItem(name string) error {
	if err := deleteValue(runKey, name); err != nil {
		return err
	}
	return deleteValue(approvalKey, name)
}

func deleteValue(path, name string) error {
	key, err := registry.OpenKey(registry.CURRENT_USER, path, registry.SET_VALUE)
	if err == nil {
		defer key.Close()
		err = key.DeleteValue(name)
	}
	if errors.Is(err, registry.ErrNotExist) {
		return nil
	}
	return err
}

// readKey takes a key that cannot be opened for an empty one.
func readKey(path string, read func(registry.Key)) {
	if key, err := registry.OpenKey(registry.CURRENT_USER, path, registry.QUERY_VALUE); err == nil {
		defer key.Close()
		read(key)
	}
}

func loginItemNames() (names []string) {
	readKey(runKey, func(key registry.Key) { names, _ = key.ReadValueNames(0) })
	return names
}

func readLoginItem(name string) loginItem {
	item := loginItem{name: name}
	readKey(runKey, func(key registry.Key) {
		line, _, _ := key.GetStringValue(name) // Then it starts nothing.
		item.command, _ = windows.DecomposeCommandLine(line)
	})
	// Microsoft does not document this value. Its first byte is odd when the entry is off.
	readKey(approvalKey, func(key registry.Key) {
		verdict, _, _ := key.GetBinaryValue(name) // Without one it is on.
		item.isOff = len(verdict) > 0 && verdict[0]&1 == 1
	})
	return item
}
