package signin

import (
	"cmp"
	"context"
	"slices"

	"tokentray/app/account/catalog"
	"tokentray/app/control"
	"tokentray/auth"
)

// Describe says what a person needs to connect to a provider, with what they typed for its last account.
func (s *Attempts) Describe(entry catalog.Entry) control.Provider {
	view, app := entry.Describe(s.keeper.Catalog), s.keeper.Apps.Offer(entry)
	view.ClientID, view.HasSecret, view.Values = app.ID, app.Secret != "", app.Values
	view.RedirectURI = cmp.Or(app.RedirectURI, view.RedirectURI)
	return view
}

// DescribeAccount is [Attempts.Describe] for reconnecting: it holds what the account was connected with.
func (s *Attempts) DescribeAccount(ctx context.Context, ref string) (control.Provider, error) {
	d, err := s.draftOfAccount(ctx, control.SignInRequest{Reconnect: ref})
	if err != nil {
		return control.Provider{}, err
	}
	view := s.Describe(d.entry)
	view.RedirectURI = cmp.Or(d.RedirectURI, view.RedirectURI)
	view.Values, view.Flows = d.Values, slices.Clone(view.Flows)
	hasOwnScopes := func(f auth.Flow) bool { return f.Kind == d.Flow && f.Scopes != nil }
	if i := slices.IndexFunc(view.Flows, hasOwnScopes); i >= 0 {
		view.Flows[i].Scopes = append([]string{}, d.Requested...)
	} else {
		view.Scopes = d.Requested
	}
	if d.Client.ID != "" && !d.Registered && !d.appGone {
		view.ClientID, view.HasSecret = d.Client.ID, d.Client.Secret != ""
	}
	return view, nil
}
