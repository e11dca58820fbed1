package app

import (
	"context"
	"net/http"
	"time"

	"tokentray/app/account/keeper"
	"tokentray/app/backup"
	"tokentray/app/control"
	"tokentray/app/feed"
	"tokentray/app/store/vault"
	"tokentray/auth/phrase"
)

type none = control.None

// routes answers the calls that work whether or not the vault is open, and passes on the others.
func (s *Server) routes() http.Handler {
	mux := http.NewServeMux()
	control.HandleWatch(mux, s.watch)
	control.Status.Handle(mux, func(ctx context.Context, _ none) (control.Snapshot, error) {
		s.settledVault(ctx)
		s.lookAround()
		return s.screenSnapshot(), nil
	})
	answer(mux, control.Show, func(request control.ShowRequest) (bool, error) { return s.ShowWindow(request), nil })
	answer(mux, control.GiveWay, func(none) (bool, error) { return s.giveWay(), nil })
	answer(mux, control.TakeLoginHint, func(none) (bool, error) { return s.takeLoginHint(), nil })
	answer(mux, control.FileKeys, feed.Keys)
	obey(mux, control.Quit, func(none) error { return s.requestQuit() })
	obey(mux, control.Unlock, s.vault.Unlock)
	obey(mux, control.ChangePassphrase, s.vault.ChangePassphrase)
	obey(mux, control.StartOver, func(none) error { return s.vault.StartOver() })
	obey(mux, control.RetryKeyring, func(none) error { s.vault.Retry(); return nil })
	obey(mux, control.ChangeSettings, s.settings.Change)
	obey(mux, control.CopyText, func(text string) error { return s.clipboard.Copy(text, false) })
	s.routeProviders(mux)
	s.routeDoctor(mux)
	mux.HandleFunc("/", s.serveUnlocked)
	return mux
}

// unlockedRoutes answers the calls that need the key.
func (s *Server) unlockedRoutes(u *unlocked) http.Handler {
	mux := http.NewServeMux()
	u.routeSignIn(mux)
	s.routeAccounts(mux, u)
	u.routeFeeds(mux)
	s.routeClipboard(mux, u)
	s.routeBackup(mux, u)
	return mux
}

func (s *Server) serveUnlocked(w http.ResponseWriter, r *http.Request) {
	if state := s.settledVault(r.Context()); state.State != vault.Open {
		control.Refuse(w, r, phrase.Saying(state.Advice).With(control.VaultClosed))
	} else if u := s.open.Load(); u == nil {
		control.Refuse(w, r, keeper.Stopping())
	} else {
		u.routes.ServeHTTP(w, r)
	}
}

// settledVault waits while the keyring is being asked, which has a deadline of its own.
func (s *Server) settledVault(ctx context.Context) vault.Status {
	for {
		if state := s.vault.Status(); state.State != vault.Opening || ctx.Err() != nil {
			return state
		}
		time.Sleep(2 * time.Millisecond)
	}
}

func (s *Server) routeBackup(mux *http.ServeMux, u *unlocked) {
	parts := backup.Parts{
		Keeper: u.keeper, Feeds: u.feeds, Catalog: s.catalog, Settings: s.settings, WorkFactor: s.options.workFactor,
	}
	answer(mux, control.Export, parts.Export)
	answer(mux, control.Move, parts.Move)
	control.Import.Handle(mux, parts.Import)
}

// answer is [control.Call.Handle] for work that takes no context.
func answer[In, Out any](mux *http.ServeMux, call control.Call[In, Out], work func(In) (Out, error)) {
	call.Handle(mux, func(_ context.Context, in In) (Out, error) { return work(in) })
}

// obey is answer for a call that has no reply.
func obey[In any](mux *http.ServeMux, call control.Call[In, none], work func(In) error) {
	call.Handle(mux, func(_ context.Context, in In) (none, error) { return none{}, work(in) })
}

// obeyContext is obey for work that takes the call's context.
func obeyContext[In any](mux *http.ServeMux, call control.Call[In, none], work func(context.Context, In) error) {
	call.Handle(mux, func(ctx context.Context, in In) (none, error) { return none{}, work(ctx, in) })
}
