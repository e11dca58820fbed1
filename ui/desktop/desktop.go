// Package desktop is the clipboard, notifications, the browser and start at login.
// It uses neither Fyne nor cgo, so it works with no window. Files are named job_system.go.
package desktop

import (
	"fmt"
	"hash/crc32"
	"net/url"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"time"

	"tokentray/app/system/host"
	"tokentray/auth/phrase"
)

// Desktop is the person's desktop, as far as there is one.
type Desktop struct {
	name, id string
	system
}

// New takes the program's name and id.
func New(name, id string) *Desktop { return &Desktop{name: name, id: id, system: system{}} }

// Notify shows a notification on which a click does nothing.
func (d *Desktop) Notify(title, text string) { d.NotifyWithClick(title, text, nil) }

// OpenBrowser opens a web address, and nothing else: other schemes can start programs.
func (d *Desktop) OpenBrowser(address string) error {
	u, err := url.Parse(address)
	if err != nil || u.Scheme != "http" && u.Scheme != "https" || u.Host == "" {
		return phrase.Failure("Only http and https addresses can be opened.")
	}
	address = strings.NewReplacer(`"`, "%22", " ", "%20").Replace(u.String())
	if browser := os.Getenv("BROWSER"); browser != "" {
		return openWith(browser, address)
	}
	return openDefault(address)
}

// launch starts a program that may run for long, and reports a failure that comes at once.
func launch(cmd *exec.Cmd) error {
	ended := make(chan error, 1)
	go func() { ended <- cmd.Run() }()
	select {
	case err := <-ended:
		return err
	case <-time.After(300 * time.Millisecond):
		return nil
	}
}

// SetStartAtLogin makes the tray start with the desktop session, or not.
func (d *Desktop) SetStartAtLogin(on bool) error {
	if !on {
		return d.removeLoginItem()
	}
	program, err := lastingPath(host.FullProgram())
	if err != nil {
		return err
	}
	command := []string{program, "--hidden"}
	if home := os.Getenv("TOKENTRAY_HOME"); home != "" {
		absolute, err := filepath.Abs(home)
		if err != nil {
			return err
		}
		command = append(command, "--home", absolute)
	}
	return d.addLoginItem(command)
}

// loginName adds a checksum of TOKENTRAY_HOME, so that each instance has a login item of its own.
func loginName(base string) string {
	home := os.Getenv("TOKENTRAY_HOME")
	if home == "" {
		return base
	}
	return fmt.Sprintf("%s-%08x", base, crc32.ChecksumIEEE([]byte(filepath.Clean(home))))
}
