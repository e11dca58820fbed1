package app

import (
	"context"
	"net/http"
	"time"

	"tokentray/app/control"
	"tokentray/app/status"
)

func (s *Server) routeDoctor(mux *http.ServeMux) {
	control.Doctor.Handle(mux, func(ctx context.Context, _ none) ([]control.Check, error) {
		return s.doctor(ctx).Checks(ctx), nil
	})
	control.Readiness.Handle(mux, func(ctx context.Context, _ none) (control.Snapshot, error) {
		s.settle(ctx)
		return s.snapshot(), nil
	})
	control.Report.Handle(mux, func(ctx context.Context, _ none) (string, error) {
		return s.doctor(ctx).Report(ctx, s.options.Version), nil
	})
	control.Usage.Handle(mux, func(context.Context, none) (control.Resources, error) { return status.Resources(), nil })
}

// settleWithin is how long a question about the present waits for work that is under way.
const settleWithin = 5 * time.Second

// settle waits for what a start or a wake has set going, so that an answer is neither green nor red too early.
func (s *Server) settle(ctx context.Context) {
	s.settledVault(ctx)
	u := s.open.Load()
	if u == nil {
		return
	}
	ctx, cancel := context.WithTimeout(ctx, settleWithin)
	defer cancel()
	for _, a := range u.keeper.Accounts() {
		if a.Expired(time.Now()) && a.State == control.Connected {
			_ = u.keeper.AwaitRefresh(ctx, a.ID) // The account shows how it went.
			u.feeds.AwaitWritten(ctx, a.ID)
		}
	}
	u.feeds.CheckPages(ctx)
}

func (s *Server) doctor(ctx context.Context) status.Doctor {
	s.settle(ctx)
	d := status.Doctor{
		Home: s.options.Home, Desktop: s.options.Desktop, Proxies: s.proxies, Transport: s.options.transport,
		Providers: s.catalog.List(), Settings: s.settings.Current(),
	}
	if s.options.HasWindow {
		d.Window = s.window
	}
	if u := s.open.Load(); u != nil {
		u.keeper.Flush() // A save that failed earlier may work now, and is then no problem to report.
		d.Details = u.keeper.AllDetails()
		d.PortClosed, _ = u.feeds.Port.Problems()
		d.Exposures = u.feeds.AskGit(ctx)
	}
	d.Facts = s.facts()
	return d
}
