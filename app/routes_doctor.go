package app

import (
	"context"
	"net/http"
	"slices"

	"tokentray/app/control"
	"tokentray/app/status"
)

func (s *Server) routeDoctor(mux *http.ServeMux) {
	control.Doctor.Handle(mux, func(ctx context.Context, _ none) ([]control.Check, error) {
		return s.doctor(ctx).Checks(ctx), nil
	})
	control.Report.Handle(mux, func(ctx context.Context, _ none) (string, error) {
		return s.doctor(ctx).Report(ctx, s.options.Version, s.accountDetails()), nil
	})
	control.Usage.Handle(mux, func(context.Context, none) (control.Resources, error) { return status.Resources(), nil })
}

func (s *Server) doctor(ctx context.Context) status.Doctor {
	d := status.Doctor{
		Home: s.options.Home, Desktop: s.options.Desktop, Proxies: s.proxies, Transport: s.options.transport,
		Vault: s.settledVault(ctx), Providers: s.catalog.List(),
		Settings: s.settings.Current(), SettingsProblems: s.settings.Problems(),
	}
	if s.options.HasWindow {
		d.Window = s.window
	}
	if u := s.open.Load(); u != nil {
		d.AccountProblems, d.Unsaved = u.keeper.Problems(), !u.keeper.Flush()
		d.PortProblems, d.FeedProblems = u.feeds.Problems(), slices.Concat(u.feeds.Stopped(), u.feeds.AskGit(ctx))
	}
	return d
}

func (s *Server) accountDetails() (all []control.AccountDetails) {
	u := s.open.Load()
	if u == nil {
		return nil
	}
	for _, a := range u.keeper.Accounts() {
		if details, err := u.keeper.Details(a.ID); err == nil { // Otherwise it has just been removed.
			all = append(all, details)
		}
	}
	return all
}
