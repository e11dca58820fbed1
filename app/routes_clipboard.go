package app

import (
	"context"
	"net/http"
	"runtime"

	"tokentray/app/control"
)

func (s *Server) routeClipboard(mux *http.ServeMux, u *unlocked) {
	control.CopyToken.Handle(mux, func(ctx context.Context, request control.CopyRequest) (control.Copied, error) {
		if request.IsID() {
			return control.Copied{}, s.copyID(u, request)
		}
		return s.copyToken(ctx, u, request)
	})
	obey(mux, control.CopyFeed, func(id string) error { return s.copyFeed(u, id) })
}

func (s *Server) copyToken(ctx context.Context, u *unlocked, request control.CopyRequest) (control.Copied, error) {
	token, err := u.keeper.Token(ctx, request.Account, 0)
	if err != nil {
		return control.Copied{}, err
	}
	account, err := u.keeper.Details(request.Account)
	if err != nil {
		return control.Copied{}, err
	}
	text, err := account.TokenAs(request.As, token, runtime.GOOS)
	if err != nil {
		return control.Copied{}, err
	}
	clearAfter := s.settings.Get().ClearAfter()
	return account.Copied(clearAfter), s.clipboard.CopySecret(text, clearAfter)
}

// copyID needs no working token, and what it copies is no secret, so it stays on the clipboard.
func (s *Server) copyID(u *unlocked, request control.CopyRequest) error {
	account, err := u.keeper.Details(request.Account)
	if err != nil {
		return err
	}
	text, err := account.IDAs(request.As)
	if err != nil {
		return err
	}
	return s.clipboard.Copy(text, s.streaming.Look())
}

func (s *Server) copyFeed(u *unlocked, id string) error {
	f, err := u.feeds.Get(id)
	switch {
	case err != nil:
		return err
	case f.GivesToken && f.Address != "":
		return s.clipboard.CopySecret(f.Address, s.settings.Get().ClearAfter())
	}
	return s.clipboard.Copy(f.Location(), f.Address != "")
}
