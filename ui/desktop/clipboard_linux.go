package desktop

import (
	"errors"
	"os"
	"sync"
	"time"

	"tokentray/auth/phrase"
)

const (
	clipboardTimeout = 3 * time.Second
	// historyHint is the type that keeps a copy out of KDE's history, and out of others that follow it.
	historyHint = "x-kde-passwordManagerHint"
)

// textTargets are the types under which text is offered. Each means UTF-8 to those who ask for it today.
func textTargets() []string {
	return []string{"text/plain;charset=utf-8", "UTF8_STRING", "text/plain", "STRING", "TEXT"}
}

// clipboardContent returns a copy by type.
func clipboardContent(text string, secret bool) map[string]string {
	content := map[string]string{}
	for _, kind := range textTargets() {
		content[kind] = text
	}
	if secret {
		content[historyHint] = "secret"
	}
	return content
}

// clipboardRoute is one way to reach the clipboard.
type clipboardRoute interface {
	write(text string, secret bool) error
	clearIfHolds(text string)
}

type clipboard struct {
	x11     x11Clipboard
	wayland dataControl

	mu sync.Mutex
	// used is the route of the last copy.
	used clipboardRoute
}

// choose returns a route that takes no focus, and can mark a secret and clear it again.
func (c *clipboard) choose() (clipboardRoute, error) {
	sharesX11 := true
	compositor, err := dialCompositor()
	if errors.Is(err, os.ErrDeadlineExceeded) { // It may not pass X11's clipboard on.
		return nil, phrase.Failure("The desktop is not responding. Try again.")
	}
	if err == nil {
		compositor.Close()
		if compositor.dataControlManager() != "" {
			return &c.wayland, nil
		}
		// GNOME's compositor passes X11's clipboard on at all times. Others do so only while an X11 window has the focus.
		sharesX11 = compositor.offers("gtk_shell1")
	}
	switch {
	case sharesX11 && os.Getenv("DISPLAY") != "":
		return &c.x11, c.x11.check()
	case os.Getenv("WAYLAND_DISPLAY") != "":
		return nil, phrase.Failure("This Wayland desktop does not let Tokentray copy a secret and clear it again. Use a feed or “tokentray token”, or log in to an X11 session.")
	}
	return nil, phrase.Failure("Tokentray was started without a display, so it has no clipboard. Use “tokentray token”, or quit it and start it on the desktop.")
}

// CheckClipboard says why copying would fail, if it would.
func (d *Desktop) CheckClipboard() error {
	_, err := d.clipboard.choose()
	return err
}

// Copy puts text on the clipboard. A secret carries the hint that keeps it out of history.
func (d *Desktop) Copy(text string, secret bool) error {
	c := &d.clipboard
	c.mu.Lock()
	defer c.mu.Unlock()
	route, err := c.choose()
	if err != nil {
		return err
	}
	if err := route.write(text, secret); err != nil {
		return err
	}
	c.used = route
	return nil
}

// ClearIfHolds empties the clipboard if the text is still on it. If that fails, nothing more can be done.
func (d *Desktop) ClearIfHolds(text string) {
	c := &d.clipboard
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.used != nil {
		c.used.clearIfHolds(text)
	}
}
