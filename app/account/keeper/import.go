package keeper

import (
	"context"
	"strconv"
	"strings"
	"time"

	"tokentray/auth/phrase"
)

// Imported is what became of a backup's accounts.
type Imported struct {
	// Report has a sentence for each.
	Report []phrase.Text
	// IDs gives the id here of each account that did not fail, by its id in the backup.
	IDs    map[string]string
	Failed int
}

// Import adds a backup's accounts, and asks their providers about their tokens for a few seconds.
// The schedule does the rest.
func (k *Keeper) Import(ctx context.Context, content Backup) Imported {
	ctx, cancel := context.WithTimeout(ctx, identityPatience)
	defer cancel()
	result, removed := Imported{IDs: map[string]string{}}, k.removedAccounts()
	for i, r := range content.Accounts {
		id, outcome, err := k.importAccount(r, content.IsMove, removed[r.ID])
		if a, err := k.lookUp(id); err == nil && ctx.Err() == nil {
			k.awaitConfirmation(ctx, a)
		}
		called := label{Name: phrase.Printable(r.Name), ScreenName: "#" + strconv.Itoa(i+1)}
		here, gone := k.Account(id)
		if gone == nil {
			called = label{here.Name, here.ScreenName}
		}
		which := phrase.With{"Name": called.shown(k.HideNames())}
		if err != nil {
			failure := phrase.Failure("{{.Name}}: not imported.", which).Because(err)
			result.Report = append(result.Report, failure.Message)
			result.Failed++
			continue
		}
		result.IDs[r.ID] = id
		result.Report = append(result.Report, phrase.Of(outcome, which).And(here.Problem))
	}
	k.Apps.Import(content.Clients)
	return result
}

const (
	importedNew     phrase.Pattern = "{{.Name}}: imported."
	importedNewer   phrase.Pattern = "{{.Name}}: updated with the newer sign-in from the backup."
	importedNothing phrase.Pattern = "{{.Name}}: not changed, because the backup has no newer sign-in that works."
)

func (k *Keeper) importAccount(in record, isMove bool, removed removal) (id string, outcome phrase.Pattern, err error) {
	provider, err := k.Catalog.Resolve(in.Provider, in.Source, in.Values)
	if err != nil {
		return "", "", err
	}
	k.naming.Lock()
	defer k.naming.Unlock()
	defer k.moveStandIns()
	in.complete(provider)
	a, existed := k.homeFor(&in)
	a.writing.Lock()
	defer a.writing.Unlock()
	next := k.revise(a)
	switch {
	case !existed:
		in.label, outcome = k.importedLabel(in.label, provider.Name), importedNew
	case a.removed:
		return "", "", justRemoved()
	case in.Refresh == next.Refresh && next.replyWasLost() && !isMove:
		// The backup does not know that its token may be spent.
		return a.id, importedNothing, nil
	case in.supersedes(&next.record, next.now) && !k.isRefreshing(a):
		in.label, outcome = next.label, importedNewer
	default:
		return a.id, importedNothing, nil
	}
	if !strings.HasPrefix(in.Origin, "http") {
		in.Origin = next.Origin // A path on the other computer means nothing here.
	}
	in.ImportedFrom, in.ID = in.ID, a.id
	for _, token := range next.Issued {
		in.noteIssued(token)
	}
	in.note(next.now, phrase.Of("Imported."))
	arrival := &account{record: in, provider: provider.ForFlow(in.Flow)}
	arrival.distrustFuture(next.now)
	mayBeSpent := removed.outdates(&in) || !isMove && provider.RefreshAlwaysRotates
	arrival.Hold = arrival.importHold(mayBeSpent, next.now)
	next.record = arrival.record
	if err := k.save(next); err != nil {
		return "", "", notSaved(err)
	}

	k.mu.Lock()
	defer k.mu.Unlock()
	k.install(a, next, nil)
	k.startAfresh(a, provider)
	a.askToConfirm(next.now)
	return a.id, outcome, nil
}

// distrustFuture dates back a token from a computer whose clock is fast.
func (a *account) distrustFuture(now time.Time) {
	if !a.IssuedAt.After(now.Add(clockSlack)) {
		return
	}
	a.shift(now.Sub(a.IssuedAt))
	checkTellsAge := a.canCheck() && !a.ProviderIssuedAt.IsZero()
	if a.renewable() && !a.ExpiresAt.IsZero() && !checkTellsAge {
		a.shift(-a.refreshAfter()) // Its age is unknown, so it is due.
	}
}

func (a *account) importHold(mayBeSpent bool, now time.Time) hold {
	switch {
	case a.Hold != "" || a.Refusal != "":
		return a.Hold
	case mayBeSpent && a.Refresh != "":
		return outdated
	case a.canCheck() && a.validFor(0, now) && a.TokenDoubt.Answers == 0:
		return unchecked
	}
	return ""
}

// settleImport takes the provider's answer about an imported token. A refresh is no way to find out: if the other
// computer has spent the refresh token, sending it again may sign that one out too.
func (r *revision) settleImport(fault *phrase.Error) (changed bool) {
	before := r.Hold
	switch hasExpired := !r.ExpiresAt.IsZero() && !r.ExpiresAt.After(r.now); {
	case before != unchecked && before != rejected, fault != nil && !fault.TurnedDown():
	case fault == nil || r.Refresh == "" || hasExpired && before == unchecked:
		r.Hold = ""
	default:
		r.Hold = rejected
	}
	return r.Hold != before
}

func (k *Keeper) isRefreshing(a *account) bool {
	k.mu.Lock()
	defer k.mu.Unlock()
	return a.flight != nil
}

// homeFor returns the account that an imported record is a copy of, or a new one.
func (k *Keeper) homeFor(in *record) (a *account, existed bool) {
	k.mu.Lock()
	defer k.mu.Unlock()
	if a := k.accounts[in.ID]; a != nil {
		return a, true
	}
	// An earlier import may have had to give it another id.
	for _, a := range k.accounts {
		if a.ImportedFrom == in.ID {
			return a, true
		}
	}
	// The id becomes a file's name, and must not be that of a file which was left alone.
	_, taken := k.unreadable[in.document()]
	if taken || in.ID == "" || strings.Trim(in.ID, "abcdefghijklmnopqrstuvwxyz234567") != "" {
		return &account{id: newID()}, false
	}
	return &account{id: in.ID}, false
}
