package keeper

import (
	"reflect"
	"time"
)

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
