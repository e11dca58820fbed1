package app

import (
	"context"
	"runtime"
	"slices"
	"sync"
	"time"

	"tokentray/app/control"
	"tokentray/app/system/host"
	"tokentray/auth"
	"tokentray/auth/phrase"
)

// clipboard takes a secret off the clipboard again: on a timer, and on quitting.
type clipboard struct {
	desktop host.Desktop

	mu sync.Mutex
	// secret is the text that is still to be cleared.
	secret string
	timer  *time.Timer
}

func (c *clipboard) copyPlain(text string, private bool) error {
	c.mu.Lock()
	defer c.mu.Unlock()
	return c.put(text, private)
}

// copySecret never clears the text if clearAfter is 0.
func (c *clipboard) copySecret(text string, clearAfter time.Duration) error {
	c.mu.Lock()
	defer c.mu.Unlock()
	if err := c.put(text, true); err != nil {
		return err
	}
	if clearAfter > 0 {
		c.secret, c.timer = text, time.AfterFunc(clearAfter, c.clear)
	}
	return nil
}

// put needs mu held.
func (c *clipboard) put(text string, private bool) error {
	if err := c.desktop.Copy(text, private); err != nil {
		return phrase.Failure("Nothing was copied.").Because(err)
	}
	c.secret = ""
	if c.timer != nil {
		c.timer.Stop()
	}
	return nil
}

func (c *clipboard) clear() {
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.secret != "" {
		c.desktop.ClearIfHolds(c.secret)
		c.secret = ""
	}
}

func (s *Server) clearAfter() time.Duration {
	return time.Duration(s.settings.Get().ClearSeconds) * time.Second
}

func (s *Server) copyToken(ctx context.Context, u *unlocked, request control.CopyRequest) (control.Copied, error) {
	if slices.Contains([]string{control.AsClientID, control.AsUserID, control.AsLogin}, request.As) {
		return control.Copied{}, s.copyID(u, request)
	}
	token, err := u.keeper.Token(ctx, request.Account, 0)
	if err != nil {
		return control.Copied{}, err
	}
	account, err := u.keeper.Details(request.Account)
	if err != nil {
		return control.Copied{}, err
	}
	text, err := present(request.As, token, account, runtime.GOOS)
	if err != nil {
		return control.Copied{}, err
	}
	copied := control.Copied{ClearedAfter: s.clearAfter()}
	if err := s.clipboard.copySecret(text, copied.ClearedAfter); err != nil {
		return control.Copied{}, err
	}
	copied.Rotates = !account.NextRefresh.IsZero() && account.State == control.Connected
	if copied.Rotates {
		copied.GoodFor = max(time.Until(account.NextRefresh), time.Second)
	} else if !account.ExpiresAt.IsZero() {
		copied.GoodFor = time.Until(account.ExpiresAt)
	}
	return copied, nil
}

// copyID needs no working token, and what it copies is no secret, so it stays on the clipboard.
func (s *Server) copyID(u *unlocked, request control.CopyRequest) error {
	a, err := u.keeper.Details(request.Account)
	if err != nil {
		return err
	}
	text := map[string]string{control.AsClientID: a.ClientID, control.AsUserID: a.UserID, control.AsLogin: a.Login}[request.As]
	if text == "" && a.Flow == auth.FlowApp {
		return phrase.Failure("Nothing was copied: this account has an app token, which belongs to no user. Choose an account that someone signed in to.")
	}
	if text == "" {
		return phrase.Failure("Nothing was copied: {{.Provider}} did not give that for this account. Look for it in your {{.Provider}} settings.",
			phrase.With{"Provider": a.ProviderName})
	}
	return s.clipboard.copyPlain(text, s.isStreaming())
}
