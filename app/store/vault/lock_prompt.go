package vault

import (
	"context"
	"sync"
	"sync/atomic"
	"time"
)

const (
	// promptComesWithin is how long a keyring may take to start, and to say that it needs the person.
	promptComesWithin = 3 * time.Second
	// promptLastsAtMost covers a prompt that never shows.
	promptLastsAtMost = 2 * time.Minute
)

// keyringPrompt follows the keyring's questions to the person.
type keyringPrompt struct {
	showing atomic.Bool
	// over is closed when the first has been answered, or none will come.
	over chan struct{}
	once sync.Once
}

func (p *keyringPrompt) end() {
	p.once.Do(func() { close(p.over) })
	p.showing.Store(false)
}

// AwaitPrompt returns once the keyring, as [Lock.Run] first asks it, shows no prompt that a window could cover.
func (l *Lock) AwaitPrompt(ctx context.Context) {
	for _, patience := range []time.Duration{promptComesWithin, promptLastsAtMost} {
		select {
		case <-l.prompt.over:
			return
		case <-ctx.Done():
			return
		case <-time.After(patience):
		}
		if !l.prompt.showing.Load() {
			return
		}
	}
}

// prepareKeyring offers to make a keyring only for a new folder: a new keyring holds no key to an old one.
func (l *Lock) prepareKeyring() error {
	defer l.prompt.end()
	keyring, prompts := l.keyring.(promptingKeyring)
	if !prompts {
		return nil
	}
	mayCreate := len(l.storedFiles()) == 0 && !l.offeredKeyring.Load()
	return keyring.prepare(mayCreate, func() {
		l.prompt.showing.Store(true)
		l.offeredKeyring.Store(true)
	})
}
