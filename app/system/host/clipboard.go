package host

import (
	"sync"
	"time"

	"tokentray/auth/phrase"
)

// Clipboard takes a secret off the clipboard again: on a timer, and on quitting.
type Clipboard struct {
	Desktop Desktop

	mu sync.Mutex
	// secret is the text that is still to be cleared.
	secret string
	timer  *time.Timer
}

// Copy leaves the text on the clipboard. A private one stays out of clipboard history.
func (c *Clipboard) Copy(text string, private bool) error {
	c.mu.Lock()
	defer c.mu.Unlock()
	return c.put(text, private)
}

// CopySecret never clears the text if clearAfter is 0.
func (c *Clipboard) CopySecret(text string, clearAfter time.Duration) error {
	c.mu.Lock()
	defer c.mu.Unlock()
	if err := c.put(text, true); err != nil {
		return err
	}
	if clearAfter > 0 {
		c.secret, c.timer = text, time.AfterFunc(clearAfter, c.Clear)
	}
	return nil
}

// put needs mu held.
func (c *Clipboard) put(text string, private bool) error {
	if err := c.Desktop.Copy(text, private); err != nil {
		return phrase.Failure("Nothing was copied.").Because(err)
	}
	c.secret = ""
	if c.timer != nil {
		c.timer.Stop()
	}
	return nil
}

// Clear takes the last secret off the clipboard, if it is still there.
func (c *Clipboard) Clear() {
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.secret != "" {
		c.Desktop.ClearIfHolds(c.secret)
		c.secret = ""
	}
}
