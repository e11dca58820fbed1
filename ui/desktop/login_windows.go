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

func (d *Desktop) addLoginItem(command []string) error {
	key, _, err := registry.CreateKey(registry.CURRENT_USER, runKey, registry.SET_VALUE)
	if err != nil {
		return err
	}
	defer key.Close()
	if err := key.SetStringValue(loginName(d.name), windows.ComposeCommandLine(command)); err != nil {
		return err
	}
	return d.deleteLoginValue(approvalKey) // An entry with no verdict runs.
}

func (d *Desktop) removeLoginItem() error {
	if err := d.deleteLoginValue(runKey); err != nil {
		return err
	}
	return d.deleteLoginValue(approvalKey)
}

func (d *Desktop) deleteLoginValue(path string) error {
	key, err := registry.OpenKey(registry.CURRENT_USER, path, registry.SET_VALUE)
	if err == nil {
		defer key.Close()
		err = key.DeleteValue(loginName(d.name))
	}
	if errors.Is(err, registry.ErrNotExist) {
		return nil
	}
	return err
}

// StartsAtLogin reads the system's own record, which the person can change elsewhere too.
func (d *Desktop) StartsAtLogin() bool {
	key, err := registry.OpenKey(registry.CURRENT_USER, runKey, registry.QUERY_VALUE)
	if err != nil {
		return false
	}
	defer key.Close()
	_, _, err = key.GetStringValue(loginName(d.name))
	return err == nil && !d.loginSwitchedOff()
}

// loginSwitchedOff reads a value that Microsoft does not document. Its first byte is odd when the entry is off.
func (d *Desktop) loginSwitchedOff() bool {
	key, err := registry.OpenKey(registry.CURRENT_USER, approvalKey, registry.QUERY_VALUE)
	if err != nil {
		return false
	}
	defer key.Close()
	verdict, _, _ := key.GetBinaryValue(loginName(d.name)) // Without one it is on.
	return len(verdict) > 0 && verdict[0]&1 == 1
}
