package keeper

import (
	"cmp"
	"net/http"
	"slices"
	"strings"
	"sync"
	"time"

	"tokentray/app/control"
	"tokentray/auth"
	"tokentray/auth/phrase"
)

const ranOut phrase.Pattern = "The token has expired, and this kind cannot be refreshed. Sign in again."

// account is a record and what the running keeper knows beside it.
type account struct {
	// writing is held from copying the record to putting the copy in its place. Take it before Keeper.mu.
	writing sync.Mutex

	// id is the record's, and can be read without a lock.
	id string

	record
	provider *auth.Provider
	// generation grows with each sign-in, so that a late result can tell that it is late.
	generation int
	removed    bool
	// revokeLate is set when tokens that arrive after the removal must be revoked too.
	revokeLate bool
	// drift is how far the clock has been set back since the record's times were written.
	drift time.Duration

	flight  *flight
	trouble trouble
	told    bool

	// saveFault is why the record is not on disk.
	saveFault phrase.Text
	saveAt    time.Time
	checkAt   time.Time
}

// trouble is a run of failed refreshes.
type trouble struct {
	count int
	fault *auth.Error
	// retryAt is the next try in the background. Before holdUntil, not even a caller who needs a token causes one.
	retryAt, holdUntil time.Time
	// unsureSince is when a reply was first lost: the provider may have rotated, and its grace period is running.
	unsureSince time.Time
	lostLast    bool
}

func newAccount(r record, provider *auth.Provider, now time.Time) *account {
	a := &account{id: r.ID, record: r, provider: provider}
	a.told = r.Refusal != "" || len(r.History) > 0 && r.History[len(r.History)-1].English == string(ranOut)
	if r.Refresh != "" && r.IssuedAt.After(now.Add(clockSlack)) && !r.ExpiresAt.IsZero() {
		// The clock went back while Tokentray was not running, so the token's age is unknown.
		a.drift = now.Sub(r.ExpiresAt)
	}
	return a
}

// expiry is zero when it is unknown.
func (a *account) expiry() time.Time {
	if a.ExpiresAt.IsZero() {
		return time.Time{}
	}
	return a.ExpiresAt.Add(a.drift)
}

func (a *account) validFor(span time.Duration, now time.Time) bool {
	return a.ExpiresAt.IsZero() || a.expiry().After(now.Add(span))
}

// signInReason says why only a new sign-in can help, if that is so.
func (a *account) signInReason(now time.Time) phrase.Text {
	if a.Refusal == "" && a.Refresh == "" && !a.validFor(0, now) {
		return phrase.Of(ranOut)
	}
	return recallText(a.Refusal, a.RefusalSentences)
}

func (a *account) clientRefused() bool {
	return a.trouble.count > 0 && a.trouble.fault.Kind == auth.ClientRefused
}

func (a *account) hasHeartRate() bool {
	scope := a.provider.HeartRateScope
	return a.provider.HeartRateURL != "" && (scope == "" || len(a.Scopes) == 0 || slices.Contains(a.Scopes, scope))
}

func (a *account) view(now time.Time) control.Account {
	v := control.Account{
		ID: a.ID, Name: a.Name, Identity: a.Identity, Email: a.Email, Flow: a.Flow,
		Provider: a.Provider, ProviderName: a.provider.Name, Color: a.provider.Color,
		State: control.Connected, IssuedAt: a.IssuedAt.Add(a.drift), ExpiresAt: a.expiry(), Scopes: a.Scopes,
		Refreshable: a.Refresh != "", AutoRefresh: !a.Manual, HeartRate: a.hasHeartRate(),
	}
	switch reason := a.signInReason(now); {
	case reason != nil:
		v.State, v.Problem, v.Mend = control.NeedsSignIn, reason, control.MendReconnect
	case a.trouble.count > 0:
		v.State, v.Problem, v.Mend = control.Retrying, a.trouble.fault.Message, control.MendRetry
		if a.clientRefused() {
			v.Mend = control.MendSecret
			if a.Client.Secret == "" || a.Registered {
				v.Mend = control.MendReconnect
			}
		} else {
			v.Problem = a.trouble.fault.WhileRetrying().And(phrase.Of("Tokentray keeps trying."))
		}
	}
	if a.saveFault != nil && v.State != control.NeedsSignIn {
		v.Problem, v.Mend = a.saveFault, cmp.Or(v.Mend, control.MendSave)
	}
	return v
}

func (a *account) details(now time.Time, revocable bool) control.AccountDetails {
	d := control.AccountDetails{
		Account: a.view(now), ConnectedAt: a.ConnectedAt, NextRefresh: a.refreshAt(),
		LapsesAt: a.LapsesAt, Fields: a.Fields, History: a.history(),
		Revocable: revocable,
	}
	d.Headers, d.ExampleURL = a.usage()
	if d.Revocable {
		d.RevokeWarning = a.provider.Revoke.Warning
	}
	if a.provider.RefreshNarrowsScope && a.Refresh != "" {
		d.Narrowable = a.Granted
	}
	return d
}

// usage says how a token of this account is sent, and gives an address to try it on.
func (a *account) usage() (headers []string, address string) {
	p := a.provider
	headers = []string{p.Header}
	for _, header := range p.Identity.Headers {
		headers = append(headers, strings.ReplaceAll(header, "{client_id}", a.Client.ID))
	}
	if p.Identity.Method == http.MethodGet {
		address = p.Identity.URL
	}
	return headers, cmp.Or(p.ExampleURL, address, "https://api.example.com/")
}
