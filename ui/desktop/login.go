package desktop

import (
	"errors"
	"fmt"
	"hash/crc32"
	"os"
	"os/exec"
	"slices"
	"strings"

	"tokentray/app/store/folder"
	"tokentray/app/system/host"
	"tokentray/auth/phrase"
)

// loginItem is the system's record of a program to start at login. The person can change it elsewhere too.
type loginItem struct {
	name    string
	command []string
	// isOff is set if they have switched it off in the system's own settings.
	isOff bool
}

func (item loginItem) starts() bool {
	if item.isOff || len(item.command) == 0 {
		return false
	}
	_, err := exec.LookPath(item.command[0])
	return err == nil
}

// StartsAtLogin reports whether a login item for this folder is on, and its program is there.
func (d *Desktop) StartsAtLogin() bool {
	return slices.ContainsFunc(d.ownLoginItems(), loginItem.starts)
}

// SetStartAtLogin makes the tray start with the desktop session, or not.
func (d *Desktop) SetStartAtLogin(on bool) (err error) {
	wanted := d.wantedLoginItem()
	if on {
		if err := d.addLoginItem(wanted); err != nil {
			return err
		}
	}
	for _, item := range d.ownLoginItems() {
		if !on || item.name != wanted.name {
			err = errors.Join(err, removeLoginItem(item.name))
		}
	}
	return err
}

// MendStartAtLogin points a login item whose program is gone at this one. One that starts another copy, or that
// the person has switched off, stays as it is. After a failure the setting shows as off.
func (d *Desktop) MendStartAtLogin() {
	items := slices.DeleteFunc(d.ownLoginItems(), func(item loginItem) bool { return item.isOff })
	if len(items) == 0 {
		return
	}
	kept := slices.IndexFunc(items, loginItem.starts)
	if kept < 0 {
		kept = 0
		_ = d.addLoginItem(loginItem{name: items[kept].name, command: d.wantedLoginItem().command})
	}
	for _, twin := range slices.Delete(items, kept, kept+1) {
		_ = removeLoginItem(twin.name)
	}
}

func (d *Desktop) addLoginItem(item loginItem) error {
	// macOS runs a downloaded app from such a path until it has been moved in Finder.
	if strings.Contains(item.command[0], "/AppTranslocation/") {
		return phrase.Failure("Quit Tokentray, drag it into the Applications folder in Finder, and open it from there. Until then, macOS runs it from a temporary location.")
	}
	return d.writeLoginItem(item)
}

// wantedLoginItem has a checksum in its name for any folder but the usual one, so that each has an item of its own.
func (d *Desktop) wantedLoginItem() loginItem {
	item := loginItem{name: d.loginName(), command: []string{host.FullProgram(), "--hidden"}}
	home, _ := folder.Home()   // No keeper runs without one.
	usual, _ := folder.Usual() // Without one, every folder is another.
	if !isSameFolder(home, usual) {
		item.name += fmt.Sprintf("-%08x", crc32.ChecksumIEEE([]byte(home)))
		item.command = append(item.command, "--home", home)
	}
	return item
}

// ownLoginItems goes by the folder in an item's command as well as by its name, since a path has many spellings.
// Earlier releases named an item after the path as it was typed.
func (d *Desktop) ownLoginItems() (items []loginItem) {
	name := d.wantedLoginItem().name
	home, _ := folder.Home() // No keeper runs without one.
	for _, other := range loginItemNames() {
		if !strings.HasPrefix(other, d.loginName()) {
			continue
		}
		item := readLoginItem(other)
		flag := slices.Index(item.command, "--home")
		if other == name || flag > 0 && flag+1 < len(item.command) && isSameFolder(item.command[flag+1], home) {
			items = append(items, item)
		}
	}
	return items
}

func isSameFolder(a, b string) bool {
	first, firstErr := os.Stat(a)
	second, secondErr := os.Stat(b)
	return a == b || firstErr == nil && secondErr == nil && os.SameFile(first, second)
}
