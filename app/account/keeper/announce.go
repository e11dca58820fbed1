package keeper

import (
	"reflect"
	"time"

	"tokentray/auth/phrase"
)

// Listeners hear the keeper's news. Each call has a goroutine of its own, so one that hangs delays nothing,
// and they come in no fixed order.
type Listeners struct {
	// OnChange hears that an account has a new token, shows something else, or is gone.
	OnChange func(account string)
	// OnAlert hears what the person must be told.
	OnAlert func(account string, text phrase.Text)
}

// listenerPatience is how long a listener that hangs can hold up quitting.
const listenerPatience = time.Second

// announce calls OnChange if the account's token, or anything shown of it, has changed. It needs mu held.
func (k *Keeper) announce(a *account) {
	if a.removed {
		return
	}
	view := a.view(k.now())
	if a.Access != a.announcedToken || !reflect.DeepEqual(view, a.announced) {
		a.announced, a.announcedToken = view, a.Access
		k.sendChange(a)
	}
	k.reschedule()
}

// sendChange needs mu held.
func (k *Keeper) sendChange(a *account) {
	if !k.stopped {
		k.listening.Go(func() { k.OnChange(a.id) })
	}
}

// sendAlert needs mu held.
func (k *Keeper) sendAlert(a *account, text phrase.Text) {
	if !k.stopped {
		k.listening.Go(func() { k.OnAlert(a.id, text) })
	}
}

// awaitListeners gives them a moment, so that the token of a last refresh still reaches the feeds.
func (k *Keeper) awaitListeners() {
	k.mu.Lock()
	k.stopped = true
	k.mu.Unlock()

	done := make(chan struct{})
	go func() {
		k.listening.Wait()
		close(done)
	}()
	select {
	case <-done:
	case <-time.After(listenerPatience):
	}
}
