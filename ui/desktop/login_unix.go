//go:build unix

package desktop

import (
	"bytes"
	"errors"
	"io/fs"
	"os"
	"path/filepath"
)

func (d *Desktop) addLoginItem(command []string) error {
	path, err := d.loginPath()
	if err == nil {
		err = os.MkdirAll(filepath.Dir(path), 0o755)
	}
	if err != nil {
		return err
	}
	return os.WriteFile(path, []byte(d.loginItem(command)), 0o644)
}

func (d *Desktop) removeLoginItem() error {
	path, err := d.loginPath()
	if err == nil {
		err = os.Remove(path)
	}
	if errors.Is(err, fs.ErrNotExist) {
		return nil
	}
	return err
}

// StartsAtLogin reads the system's own record, which the person can change elsewhere too.
func (d *Desktop) StartsAtLogin() bool {
	path, err := d.loginPath()
	if err != nil {
		return false
	}
	item, err := os.ReadFile(path)
	// Desktops switch an entry off by adding a line to it.
	switchedOff := bytes.Contains(item, []byte("Hidden=true")) || bytes.Contains(item, []byte("Autostart-enabled=false"))
	return err == nil && !switchedOff
}
