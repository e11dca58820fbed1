package keeper

import (
	"cmp"
	"time"

	"tokentray/app/account/apps"
	"tokentray/auth"
	"tokentray/auth/phrase"
)

const accountsFolder = "accounts"

// record is an account as it is stored. Its JSON is part of the stored format.
// Its slices and maps are replaced, never changed, so copies can share them.
type record struct {
	ID string `json:"id"`
	label
	// ImportedFrom is the id that the account had in an imported file.
	ImportedFrom string  `json:"imported_from,omitempty"`
	Version      version `json:"version,omitzero"`
	// WasMoved stays set after a reconnect, since the other computer still has its sign-in.
	WasMoved bool `json:"was_moved,omitempty"`

	apps.Setup
	User
	grant
	// Issued has the latest access tokens, of earlier sign-ins too.
	Issued []string `json:"issued,omitempty"`

	ConnectedAt time.Time     `json:"connected_at"`
	Manual      bool          `json:"manual,omitempty"`
	History     []historyLine `json:"history,omitempty"`
	// NoticeTold is the provider's notice that the person has had, as [dueNotice] names it.
	NoticeTold string `json:"notice_told,omitempty"`
}

// grant is the part of a record that each sign-in starts afresh.
type grant struct {
	// SignedInAt is zero if a record of an earlier release no longer tells.
	SignedInAt time.Time `json:"signed_in_at,omitzero"`
	// Dismissed lists the missing permissions that the person has accepted. Only earlier releases set DismissedAll.
	Dismissed    []string `json:"dismissed_scopes,omitempty"`
	DismissedAll bool     `json:"scopes_dismissed,omitempty"`
	// EndTold is set once the person knows of a fixed end.
	EndTold bool `json:"end_told,omitempty"`

	Granted  []string          `json:"granted,omitempty"`
	Narrowed []string          `json:"narrowed,omitempty"`
	Fields   map[string]string `json:"fields,omitempty"`

	Access    string    `json:"access_token"`
	Refresh   string    `json:"refresh_token,omitempty"`
	Scopes    []string  `json:"scopes,omitempty"`
	IssuedAt  time.Time `json:"issued_at"`
	ExpiresAt time.Time `json:"expires_at,omitzero"`
	// ProviderIssuedAt is IssuedAt by the provider's clock, if its reply had a date.
	ProviderIssuedAt time.Time `json:"provider_issued_at,omitzero"`
	// Overdue counts the tokens in a row that came with an expiry in the past.
	Overdue int `json:"overdue,omitempty"`
	// ScopesUnstated is set while Scopes are only those asked for, since the provider's list was empty.
	ScopesUnstated bool `json:"scopes_unstated,omitempty"`
	// Lifetime is the last that a new token was said to have, in nanoseconds.
	Lifetime time.Duration `json:"lifetime,omitempty"`
	// The refresh token may be used from RefreshFrom until LapsesAt.
	RefreshFrom time.Time `json:"refresh_from,omitzero"`
	LapsesAt    time.Time `json:"lapses_at,omitzero"`
	// LapseIsFixed is set if the last refresh did not put the lapse off.
	LapseIsFixed bool `json:"lapse_is_fixed,omitempty"`
	// UnansweredSince is when the refresh token first left and got no clear answer, or none yet.
	UnansweredSince time.Time `json:"dropped_at,omitzero"`
	Hold            hold      `json:"hold,omitempty"`
	// Identified is set if the identity address has accepted this sign-in.
	Identified bool `json:"identified,omitempty"`
	// IDsKnown is set once the provider has said all that it will of UserID, Login and IssuedTo.
	IDsKnown bool `json:"ids_known,omitempty"`
	// IssuedTo is the client id that the provider reports, which is the only one that a pasted token has.
	IssuedTo string `json:"issued_to,omitempty"`

	// ClientGone is set while the provider says that the application is deleted. It may yet be restored.
	ClientGone bool `json:"client_gone,omitempty"`
	// Refusal is why the provider ended the sign-in, in English.
	Refusal          string      `json:"refusal,omitempty"`
	RefusalSentences phrase.Text `json:"refusal_sentences,omitempty"`
	RefreshDoubt     doubt       `json:"refresh_doubt,omitzero"`
	TokenDoubt       tokenDoubt  `json:"token_doubt,omitzero"`
}

func (r *record) document() string { return accountsFolder + "/" + r.ID }

func (r *record) token() auth.Token { return auth.Token{Access: r.Access, Refresh: r.Refresh} }

// renewable reports whether a new token can be had without the person.
func (r *record) renewable() bool { return r.Refresh != "" || r.Flow == auth.FlowApp }

// take stores a token that was asked for at one time, and had come by the other.
func (r *record) take(token auth.Token, issued, received time.Time) {
	before := r.grant
	if token.Access == r.Access {
		r.ExpiresAt = r.expiryBy(token, issued)
	} else {
		// A provider that stops stating the lifetime has hardly changed it.
		r.Lifetime, r.ExpiresAt = cmp.Or(token.Lifetime, r.Lifetime), time.Time{}
		if r.Lifetime > 0 {
			r.ExpiresAt = issued.Add(r.Lifetime)
		}
	}
	r.Access, r.IssuedAt, r.ProviderIssuedAt = token.Access, issued, token.Date
	r.Version.Changes++
	r.takeRefreshToken(token, received)
	if r.Overdue = 0; token.Overdue && r.renewable() {
		// It may be dead, or the provider's clock wrong. So ask again soon, and then ever less often.
		r.ExpiresAt, r.Overdue = issued.Add(time.Minute<<min(before.Overdue, 4)), before.Overdue+1
	}
	r.takeLapse(token.RefreshLifetime, before)
	r.Refusal, r.RefusalSentences, r.RefreshDoubt, r.UnansweredSince = "", nil, doubt{}, time.Time{}
	r.ClientGone, r.Hold = false, ""
	if len(token.Scopes) > 0 {
		r.Scopes, r.ScopesUnstated = token.Scopes, false
	}
	if len(token.Details) > 0 {
		r.Fields = token.Details
	}
}

// takeLapse works out when a refresh token that has just been taken lapses. A stated lifetime of zero is unknown.
func (r *record) takeLapse(stated time.Duration, before grant) {
	switch {
	case r.Refresh == "":
	case stated > 0:
		r.LapsesAt = r.IssuedAt.Add(stated)
	case r.Refresh != before.Refresh && !before.LapsesAt.IsZero(): // As with the access token, the last lifetime holds.
		r.LapsesAt = r.IssuedAt.Add(before.LapsesAt.Sub(before.IssuedAt))
	}
	// Lifetimes come in whole seconds, so two refreshes in quick succession show nothing.
	if passed := r.IssuedAt.Sub(before.IssuedAt); passed > clockSlack {
		r.LapseIsFixed = !r.LapsesAt.IsZero() && r.LapsesAt.Sub(before.LapsesAt).Abs() < min(passed/2, time.Minute)
		r.EndTold = r.EndTold && (r.LapseIsFixed || !before.LapseIsFixed) // An end that has moved is news again.
	}
}

func (r *record) takeRefreshToken(token auth.Token, received time.Time) {
	if token.Refresh == r.Refresh {
		return
	}
	r.Refresh, r.RefreshFrom, r.LapsesAt, r.UnansweredSince = token.Refresh, time.Time{}, time.Time{}, time.Time{}
	r.Version.Changes++
	if token.RefreshWait > 0 {
		r.RefreshFrom = received.Add(token.RefreshWait)
	}
}

func (r *record) refuse(at time.Time, reason phrase.Text) {
	r.Refusal, r.RefusalSentences = reason.String(), reason
	r.note(at, phrase.Of("Refused.").And(reason))
}

// shift moves the token's times along with a clock that was set back.
func (r *record) shift(by time.Duration) {
	times := []*time.Time{&r.SignedInAt, &r.IssuedAt, &r.ExpiresAt, &r.RefreshFrom, &r.LapsesAt, &r.UnansweredSince}
	for _, t := range times {
		if !t.IsZero() {
			*t = t.Add(by)
		}
	}
}
