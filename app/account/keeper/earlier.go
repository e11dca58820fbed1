package keeper

import (
	"regexp"
	"slices"
	"strings"
	"time"

	"tokentray/auth"
	"tokentray/auth/phrase"
)

// This file has all that is here only for accounts that an earlier release stored or exported.

// complete works out what such a record lacks, as it is loaded or imported.
func (r *record) complete(provider *auth.Provider) {
	r.completeHistory()
	r.completeRefusal(provider)
	if r.DismissedAll {
		r.Dismissed, r.DismissedAll = r.ungrantedScopes(provider), false
	}
	if r.ScreenName == "" && r.personChoseName(provider.Name) {
		r.ScreenName = r.Name
	}
	if r.Lifetime == 0 && !r.ExpiresAt.IsZero() {
		r.Lifetime = r.ExpiresAt.Sub(r.IssuedAt)
		if from := auth.NotBefore(r.Refresh); from.After(r.IssuedAt) {
			r.RefreshFrom = from
		}
	}
}

// completeHistory gives sentences to the lines that have only their English, and dates the sign-in by its line.
func (r *record) completeHistory() {
	r.History = slices.Clone(r.History)
	for i, line := range slices.Backward(r.History) {
		if line.Sentences == nil {
			r.History[i].Sentences = phrase.Given(line.English)
		}
		isSignIn := line.English == string(connected) || line.English == string(reconnected)
		if isSignIn && r.SignedInAt.IsZero() {
			r.SignedInAt = line.At
		}
	}
}

// completeRefusal also takes back the one that was stored after a lost reply, which the provider never gave.
func (r *record) completeRefusal(provider *auth.Provider) {
	if !r.UnansweredSince.IsZero() && strings.HasPrefix(r.Refusal, "The reply to a refresh was lost.") {
		r.Refusal, r.RefusalSentences = "", nil
		if provider.RefreshAlwaysRotates {
			r.Hold = spent
		}
	}
	if r.RefusalSentences == nil {
		r.RefusalSentences = phrase.Given(r.Refusal)
	}
}

// personChoseName guesses whether the name was typed, so that streaming mode may show it.
//
// Unless one was, earlier releases took the identity of the first sign-in, and numbered it at each clash.
// A reconnect replaced the identity with no trace, so after one any name may be a former identity.
func (r *record) personChoseName(provider string) bool {
	// These are compiled here, so that the start of every command does not pay for them.
	numbering := regexp.MustCompile(`^( \d+)*$`)
	// roleWord matches the words of a name that tells only what an account is for.
	roleWord := regexp.MustCompile(`^(\d*|my|main|alt|second|(chat)?(bot)?|mod|stream(er)?|channel|overlay|` +
		`pulse|heart|rate|music|work|personal|test|account)$`)
	number, startsWithIdentity := strings.CutPrefix(r.Name, shortName(r.Identity))
	if r.Identity != "" && startsWithIdentity && numbering.MatchString(number) {
		return false
	}
	if neverReconnected := r.SignedInAt.Equal(r.ConnectedAt); neverReconnected {
		return true
	}
	rest := strings.ReplaceAll(strings.ToLower(r.Name), strings.ToLower(provider), " ")
	words := strings.FieldsFunc(rest, func(c rune) bool { return strings.ContainsRune(" -_()", c) })
	return !slices.ContainsFunc(words, func(word string) bool { return !roleWord.MatchString(word) })
}

// completeScreenNames gives a stand-in to each account whose name may not be shown, once all are loaded.
func (k *Keeper) completeScreenNames() {
	for _, a := range k.inOrder() {
		if a.ScreenName == "" {
			a.ScreenName = k.unusedName(a.provider.Name)
		}
	}
}

// seemsLaterThan is for an imported record that has no version. Only the times can tell,
// and they are not worth a sign-in that this computer has kept alive.
func (r *record) seemsLaterThan(here *record, now time.Time) bool {
	littleToLose := here.Version == version{} || here.Refusal != ""
	differs := r.Refresh+r.Access != here.Refresh+here.Access
	return littleToLose && differs && r.IssuedAt.After(here.IssuedAt) && !r.IssuedAt.After(now)
}
