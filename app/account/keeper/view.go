package keeper

import (
	"cmp"
	"net/http"
	"strings"
	"time"

	"tokentray/app/control"
	"tokentray/auth"
)

// Accounts returns every account, oldest first.
func (k *Keeper) Accounts() []control.Account { return inspectAll(k, (*account).view) }

// Account returns the account with that ID or name.
func (k *Keeper) Account(ref string) (control.Account, error) {
	return inspect(k, ref, (*account).view)
}

// Details returns all that can be shown of the account with that ID or name.
func (k *Keeper) Details(ref string) (control.AccountDetails, error) {
	return inspect(k, ref, k.details)
}

// AllDetails returns the details of every account, oldest first.
func (k *Keeper) AllDetails() []control.AccountDetails { return inspectAll(k, k.details) }

// ProviderOf returns an account's provider, or an empty one if the account is gone.
func (k *Keeper) ProviderOf(id string) *auth.Provider {
	profile, _ := k.Profile(id)
	return cmp.Or(profile.Provider, &auth.Provider{})
}

func (a *account) view(now time.Time) control.Account {
	state, problem := a.state(now)
	v := control.Account{
		ID: a.ID, Name: a.Name, ScreenName: a.ScreenName, Identity: a.Identity, Email: a.Email, Flow: a.Flow,
		Provider: a.Provider, ProviderName: a.provider.Name, Color: a.provider.Color,
		State: state, Problem: problem.text, Mend: problem.mend,
		IssuedAt: a.drifted(a.IssuedAt), ExpiresAt: a.expiry(), NextRefresh: a.refreshAt(now), Scopes: a.Scopes,
		Refreshable: a.renewable(), AutoRefresh: !a.Manual, HeartRate: a.hasHeartRate(),
		MissingScopes: a.missingScopes(), EndsAt: a.drifted(a.fixedEnd(a.provider)),
		Concern: a.concern(now), News: a.providerNews(a.provider, now).And(a.endNews(now)),
	}
	if a.ScopesUnstated {
		v.Scopes = nil
	}
	if a.saveFault != nil && v.State != control.NeedsSignIn {
		v.Problem, v.Mend = a.saveFault, cmp.Or(v.Mend, control.MendSave)
	}
	if caution := a.scopeCaution().And(a.endCaution(now)); v.Problem == nil && len(caution) > 0 {
		v.Problem, v.Mend = caution, control.MendReconnect
	}
	return v
}

func (k *Keeper) details(a *account, now time.Time) control.AccountDetails {
	d := control.AccountDetails{
		Account: a.view(now), ConnectedAt: a.ConnectedAt,
		LapsesAt: a.LapsesAt, Fields: a.Fields, History: a.history(),
		Revocable: k.revocable(a), ClientID: a.clientID(), UserID: a.UserID, Login: a.Login,
		Notice: a.provider.Announcement(now),
	}
	if a.LapseIsFixed { // No refresh helps, which EndsAt says.
		d.LapsesAt = time.Time{}
	}
	if a.ScopesUnstated {
		d.UnconfirmedScopes = a.Scopes
	}
	d.Headers, d.ExampleURL = a.usage()
	d.ExampleJSON = a.provider.ExampleJSON
	if d.Revocable {
		d.RevokeWarning = a.provider.Revoke.Warning
	}
	if a.provider.RefreshNarrowsScope && a.renewable() {
		d.Narrowable = a.Granted
	}
	return d
}

// usage says how a token of this account is sent, and gives an address to try it on.
func (a *account) usage() (headers []string, address string) {
	p := a.provider
	headers = []string{p.Header}
	for _, header := range p.Identity.Headers {
		headers = append(headers, strings.ReplaceAll(header, "{client_id}", a.clientID()))
	}
	if p.Identity.Method == http.MethodGet {
		address = p.Identity.URL
	}
	return headers, cmp.Or(p.ExampleURL, address, "https://api.example.com/")
}
