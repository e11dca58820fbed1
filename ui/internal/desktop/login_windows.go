package desktop

import (
	"errors"

	"golang.org/x/sys/windows"
	"golang.org/x/sys/windows/registry"
)

func openRunKey(access uint32) (registry.Key, error) {
	key, _, err := registry.CreateKey(registry.CURRENT_USER, `Software\Microsoft\Windows\CurrentVersion\Run`, access)
	return key, err
}

func (d *Desktop) addLoginItem(command []string) error {
	key, err := openRunKey(registry.SET_VALUE)
	if err != nil {
		return err
	}
	defer key.Close()
	return key.SetStringValue(loginName(d.name), windows.ComposeCommandLine(command))
}

func (d *Desktop) removeLoginItem() error {
	key, err := openRunKey(registry.SET_VALUE)
	if err != nil {
		return err
	}
	defer key.Close()
	if err := key.DeleteValue(loginName(d.name)); !errors.Is(err, registry.ErrNotExist) {
		return err
	}
	return nil
}

// StartsAtLogin reads the system's own record, which the person can change elsewhere too.
func (d *Desktop) StartsAtLogin() bool {
	key, err := openRunKey(registry.QUERY_VALUE)
	if err != nil {
		return false
	}
	defer key.Close()
	_, _, err = key.GetStringValue(loginName(d.name))
	return err == nil
}
