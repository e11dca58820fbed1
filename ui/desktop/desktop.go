// Package desktop is the clipboard, notifications, the browser and start at login.
// It uses neither Fyne nor cgo, so it works with no window. Files are named job_system.go.
package desktop

import (
	"net/url"
	"os"
	"os/exec"
	"strings"
	"time"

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
