package app

import (
	"context"
	"net/http"

	"tokentray/app/backup"
	"tokentray/app/control"
	"tokentray/auth/phrase"
)

func (s *Server) routeBackup(mux *http.ServeMux) {
	parts := func(u *unlocked) backup.Parts {
		return backup.Parts{
			Keeper: u.keeper, Feeds: u.feeds, Catalog: s.catalog, Settings: s.settings, WorkFactor: s.options.workFactor,
		}
	}
	handleOpen(s, mux, control.Export, func(_ context.Context, u *unlocked, passphrase string) (control.Exported, error) {
		return parts(u).Export(passphrase)
	})
	handleOpen(s, mux, control.Move, func(_ context.Context, u *unlocked, r control.MoveRequest) ([]phrase.Text, error) {
		return parts(u).Move(r)
	})
	handleOpen(s, mux, control.Import, func(ctx context.Context, u *unlocked, r control.ImportRequest) ([]phrase.Text, error) {
		return parts(u).Import(ctx, r)
	})
	handleOpen(s, mux, control.TakeBack, func(ctx context.Context, u *unlocked, account string) (none, error) {
		return none{}, u.keeper.TakeBack(ctx, account)
	})
}
