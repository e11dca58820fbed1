package keeper

import (
	"cmp"
	"context"
	"time"

	"tokentray/app/account/apps"
	"tokentray/auth"
	"tokentray/auth/phrase"
)

// correctSecret tries the secret with a refresh, and passes it on to the client's other accounts if it works.
func (k *Keeper) correctSecret(ctx context.Context, a *account, pasted string) error {
	secret, err := auth.ReadCredential(pasted)
	if err != nil {
		return phrase.Explain(err).At(auth.FieldSecret)
	}
	if secret == "" {
		return phrase.Failure("The secret is empty. Copy it from your app's page at the provider.").At(auth.FieldSecret)
	}
	// The attempt goes on if the caller hangs up, and its result must decide all the same.
	err = k.refreshWith(context.WithoutCancel(ctx), a, attempt{why: forSecret, trialSecret: secret})
	k.mu.Lock()
	setup, provider := a.Setup, a.provider
	k.mu.Unlock()
	switch fault := phrase.Explain(err); {
	case err == nil:
	case fault.Field == auth.FieldSecret:
		return err
	case setup.Client.Secret == secret:
		return phrase.Failure("The secret was saved, but could not be checked.").Because(err)
	default:
		return phrase.Failure("Could not check the secret, so it was not saved.").Because(err)
	}
	setup.Client.Secret = secret // The account may have been removed, or given another.
	k.shareCredentials(setup, provider)
	return nil
}

// secretNotAccepted never says that the sign-in has ended: some providers answer a wrong secret with invalid_grant.
// Nor does it say that nothing has changed: some spend the refresh token all the same.
func secretNotAccepted(provider *auth.Provider, fault *phrase.Error) error {
	why := fault.Message
	if fault.Kind != phrase.ClientRefused {
		why = phrase.Of("{{.Provider}} rejected that secret. Copy it again from your app's page there.",
			phrase.With{"Provider": provider.Name})
	}
	return phrase.Saying(why).And(phrase.Of("The saved secret was kept.")).At(auth.FieldSecret)
}

// shareCredentials remembers credentials that have just worked, and gives their secret to the client's other accounts.
// A provider may have ignored the secret, so each of those keeps its own as a spare.
func (k *Keeper) shareCredentials(setup apps.Setup, provider *auth.Provider) {
	k.Apps.Remember(setup, provider)
	secret := setup.Client.Secret
	if secret == "" {
		return
	}
	lacksSecret := func(other *account) bool {
		sameApp := other.provider.TokenURL == provider.TokenURL && other.Client.ID == setup.Client.ID
		noNewHost := containsAll(apps.SecretHosts(provider), apps.SecretHosts(other.provider))
		return sameApp && noNewHost && other.Client.Secret != secret
	}
	for _, other := range k.accountsWhere(lacksSecret) {
		k.update(other, func(next *revision) bool {
			if next.Client.Secret == "" {
				next.SpareSecret = secret
			} else {
				next.Client.Secret, next.SpareSecret = secret, cmp.Or(next.SpareSecret, next.Client.Secret)
			}
			return true
		})
		k.retrySoon(other)
	}
}

func (k *Keeper) retrySoon(a *account) {
	k.mu.Lock()
	defer k.mu.Unlock()
	if a.trouble.count > 0 {
		a.trouble.retryAt, a.trouble.holdUntil = k.now().Add(firstRetry), time.Time{}
		k.reschedule()
	}
}
