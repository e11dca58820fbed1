package app

import (
	"context"
	"net/http"

	"tokentray/app/control"
	"tokentray/auth"
)

func (s *Server) routeBotFile(mux *http.ServeMux, u *unlocked) {
	control.ReadBotFile.Handle(mux, func(ctx context.Context, request control.BotFileRequest) (control.BotFile, error) {
		providers := map[string]*auth.Provider{}
		for _, listed := range s.catalog.List().Providers {
			if entry, err := s.catalog.Find(ctx, control.ProviderRef{Name: listed.ID}); err == nil {
				providers[listed.ID] = entry.Provider
			}
		}
		return u.feeds.ReadBotFile(request, providers, u.keeper.Accounts())
	})
}
