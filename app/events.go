package app

import (
	"tokentray/app/account/keeper"
)

// listeners returns what follows the keeper's events. Each has a queue of its own, so that a notification
// service that hangs holds up no feed. They wait for wired, since an event can come before the feeds are running.
func (s *Server) listeners(u *unlocked, wired <-chan struct{}) []func(keeper.Event) {
	return []func(keeper.Event){
		func(event keeper.Event) {
			<-wired
			s.passOn(u, event)
		},
		func(event keeper.Event) {
			<-wired
			if news, is := event.(keeper.Alert); is {
				s.accountAlert(news)
			}
		},
	}
}

func (s *Server) passOn(u *unlocked, event keeper.Event) {
	switch e := event.(type) {
	case keeper.NewToken:
		u.tokenChanged(e.Account)
	case keeper.StateChanged: // The same token may be good again.
		u.tokenChanged(e.Account)
	}
	s.watchers.changed()
}

func (u *unlocked) tokenChanged(account string) {
	u.relay.AccountChanged(account)
	u.feeds.TokenChanged(account)
}
