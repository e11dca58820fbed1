package keeper

import (
	"cmp"
	"context"
	"time"

	"tokentray/app/control"
	"tokentray/auth"
	"tokentray/auth/phrase"
)

const (
	// checkEvery is for tokens that cannot be refreshed, whose end nothing else would notice.
	checkEvery = 6 * time.Hour
	checkRetry = 5 * time.Minute
)

// Check asks the provider whether the account's token works.
// The answer is the text if it does, and the error otherwise.
func (k *Keeper) Check(ctx context.Context, ref string) (phrase.Text, error) {
	a, err := k.lookUp(ref)
	if err != nil {
		return nil, err
	}
	k.mu.Lock()
	r, provider, ended := a.record, a.provider, a.needsSignIn(k.now())
	lacking, ending := a.scopeCaution(), a.endCaution(k.now())
	k.mu.Unlock()

	about := phrase.With{"Provider": provider.Name}
	switch {
	case r.Hold == moved, !provider.CanCheck() && ended != nil:
		return nil, ended
	case !provider.CanCheck():
		return nil, phrase.Failure("Tokentray cannot check a token with {{.Provider}}. Try it in the program that uses it.", about).
			And(lacking).With(control.CannotAsk)
	case r.renewable() && ended != nil && r.Hold != rejected:
		err = k.refreshWith(ctx, a, attempt{why: forTest})
	case r.Refusal == "" && !r.TokenDoubt.Withheld:
		_, err = k.Token(ctx, a.id, 0)
	}
	if err != nil {
		return nil, err
	}
	switch fault, refreshErr := k.verify(ctx, a, forTest); {
	case refreshErr != nil:
		return nil, phrase.Saying(fault.Message).Because(refreshErr).With(phrase.Explain(refreshErr).Fault)
	case fault != nil:
		return nil, k.explainCheck(a, fault)
	}
	if lacking != nil {
		return phrase.Of("{{.Provider}} accepts the token.", about).And(lacking, ending), nil
	}
	return phrase.Of("It works: {{.Provider}} accepts the token.", about).And(ending), nil
}

func (k *Keeper) explainCheck(a *account, fault *phrase.Error) error {
	k.mu.Lock()
	defer k.mu.Unlock()
	switch ended := a.needsSignIn(k.now()); {
	case ended != nil:
		return ended
	case !fault.TurnedDown():
		return phrase.Failure("Could not check whether the token works.").Because(fault)
	case fault.Kind == phrase.Refused && !a.renewable() && a.trustsChecks():
		return phrase.Saying(a.tokenProblem().text).With(control.SignInNeeded)
	}
	return phrase.Saying(a.tokenProblem().text)
}

// Rejected looks into a token that an API has turned away, unless it has been replaced already.
func (k *Keeper) Rejected(ctx context.Context, id, token string) error {
	k.mu.Lock()
	a := k.accounts[id]
	onlyCheck := a != nil && a.Access == token && !a.renewable() && a.Refusal == "" && a.provider.CanCheck()
	k.mu.Unlock()
	switch {
	case a == nil:
		return nil
	case onlyCheck:
		if fault, _ := k.verify(ctx, a, automatic); fault != nil { // It cannot be refreshed.
			return fault
		}
		return nil
	}
	return k.replace(ctx, a, token, automatic)
}

// replace refreshes, unless the token has been replaced already. Only the person's own request ignores a hold.
func (k *Keeper) replace(ctx context.Context, a *account, token string, why purpose) error {
	k.mu.Lock()
	now := k.now()
	var f *flight
	switch {
	case a.removed || a.Access != token || !a.renewable() || a.Refusal != "":
	case why != automatic || !now.Before(a.trouble.holdUntil):
		f = k.startRefresh(a, attempt{why: why}, now)
	}
	k.mu.Unlock()
	if f == nil {
		return nil
	}
	return f.wait(ctx)
}

// verify asks about the token. If it is turned away, one refresh is tried as the cure, and the provider is asked again.
// It returns the last answer, which is nil for a token that works, and the error of that refresh.
func (k *Keeper) verify(ctx context.Context, a *account, why purpose) (fault *phrase.Error, refreshErr error) {
	asked, fault := k.ask(ctx, a)
	if fault == nil || !fault.TurnedDown() || !asked.renewable() || asked.TokenDoubt.Refreshed && why == automatic {
		return fault, nil
	}
	if err := k.replace(ctx, a, asked.Access, why); err != nil {
		return fault, err
	}
	_, fault = k.ask(ctx, a)
	return fault, nil
}

// ask makes one request, and records the answer. It returns the record that it asked about.
func (k *Keeper) ask(ctx context.Context, a *account) (record, *phrase.Error) {
	k.mu.Lock()
	a.postponeCheck(k.now())
	asked, client, trusted := a.record, k.client(a), a.trustsChecks()
	k.mu.Unlock()

	checked, err := client.Check(ctx, asked.token())
	fault := faultOrNil(err)
	k.update(a, func(r *revision) bool {
		if r.Access != asked.Access {
			return false
		}
		holdChanged, ageChanged := r.settleImport(fault), r.correctAge(checked)
		return r.takeCheck(fault, trusted) || holdChanged || ageChanged
	})

	k.mu.Lock()
	defer k.mu.Unlock()
	switch now := k.now(); {
	case a.Access != asked.Access:
	case fault == nil:
		a.confirmation.wanted = false
	case fault.TurnedDown():
		a.confirmation.wanted = false
		a.checkAt = now.Add(a.TokenDoubt.pause())
	case a.confirmation.wanted:
		a.checkAt = now.Add(max(a.confirmation.pause(), fault.RetryAfter))
		a.confirmation.failures++
	default:
		a.checkAt = earlier(a.checkAt, now.Add(max(checkRetry, fault.RetryAfter)))
	}
	k.reschedule()
	return asked, fault
}

// takeCheck records the answer about the present token. An answer that is not trusted is shown, and never acted on.
func (r *revision) takeCheck(fault *phrase.Error, trusted bool) (changed bool) {
	d := &r.TokenDoubt
	switch {
	case fault == nil:
		wronglyEnded := !r.renewable() && r.Refusal != ""
		if wronglyEnded {
			r.Refusal, r.RefusalSentences = "", nil
		}
		if wronglyEnded || d.Reason != nil {
			r.note(r.now, phrase.Of("The token works again."))
		}
		changed, *d = wronglyEnded || d.Answers > 0, tokenDoubt{}
		return changed
	case !fault.TurnedDown(), r.Refusal != "":
		return false
	case fault.Definite() && trusted && !r.renewable():
		r.refuse(r.now, fault.Message.And(phrase.Of("Reconnect the account.")))
		return true
	}
	if !d.Reason.Equal(fault.Message) {
		r.note(r.now, fault.Message)
	}
	d.add(r.now, fault.Message)
	// A token that a refresh has just given is the best that there is, whatever the check says.
	isSure := fault.Definite() || d.lasts() || r.Hold == rejected || r.replyWasLost()
	d.Withheld = trusted && !d.Refreshed && fault.Kind == phrase.Refused && isSure
	return true
}

// trustsChecks reports whether a check says anything about the token's real use. An identity address may turn away
// a token that the API takes: at an unknown provider, or when the person left out the scope that it needs.
func (a *account) trustsChecks() bool { return a.Identified || a.canTrustRejection(a.provider) }

func (a *account) canCheck() bool { return a.provider.CanCheck() && a.trustsChecks() }

// canTrustRejection reports whether a 401 from the provider's check address really means a bad token,
// even if that address has never accepted this sign-in.
func (r *record) canTrustRejection(p *auth.Provider) bool {
	presetWithItsScopes := r.Source == "" && containsAll(r.Requested, p.Scopes)
	return p.Validate.URL != "" || r.Flow == auth.FlowPaste || presetWithItsScopes
}

// checkInterval is how often the schedule asks whether the token still works, or 0 for never.
func (a *account) checkInterval() time.Duration {
	if a.Refusal != "" || a.Hold == moved || !a.canCheck() {
		return 0
	}
	routine := (!a.renewable() || a.provider.Validate.Every > 0) && a.canTrustRejection(a.provider)
	if !routine && a.TokenDoubt.Answers == 0 && !a.confirmation.wanted {
		return 0
	}
	return cmp.Or(time.Duration(a.provider.Validate.Every), checkEvery)
}

func (a *account) postponeCheck(now time.Time) { a.checkAt = now.Add(a.checkInterval()) }

// checkDueAt is when the schedule next asks whether the token works, or zero for never.
func (a *account) checkDueAt(now time.Time) time.Time {
	if a.checkInterval() == 0 || !a.validFor(0, now) {
		return time.Time{}
	}
	return later(a.checkAt, now)
}
