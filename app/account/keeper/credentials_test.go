package keeper

import (
	"context"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"tokentray/app/control"
	"tokentray/auth"
)

func (w *world) storedSecret(id string) string {
	document, _ := w.Read("accounts/" + id)
	_, rest, _ := strings.Cut(string(document), `"secret":"`)
	secret, _, _ := strings.Cut(rest, `"`)
	return secret
}

func (w *world) setSecret(ctx context.Context, id, secret string) error {
	return w.keeper.Edit(ctx, control.AccountEdit{Account: id, ClientSecret: &secret})
}

// withTwoAccounts gives both the secret "old".
func withTwoAccounts(t *testing.T, test func(t *testing.T, w *world, first, second string)) {
	withAccount(t, time.Hour, func(t *testing.T, w *world, first string) {
		second := w.connect(time.Hour, "")
		if w.setSecret(t.Context(), first, "old") != nil || w.setSecret(t.Context(), second, "old") != nil {
			t.Fatal("the secret was not taken")
		}
		test(t, w, first, second)
	})
}

func TestASecretThatWorksIsKeptThoughItsCallerHangsUp(t *testing.T) {
	withTwoAccounts(t, func(t *testing.T, w *world, first, second string) {
		w.change(func() { w.latency = 10 * time.Second })
		impatient, cancel := context.WithTimeout(t.Context(), time.Second)
		defer cancel()
		_ = w.setSecret(impatient, first, "new") // Nobody is there to hear it.
		time.Sleep(time.Minute)
		if w.storedSecret(first) != "new" || w.storedSecret(second) != "new" {
			t.Errorf("the secrets are %q and %q", w.storedSecret(first), w.storedSecret(second))
		}
	})
}

func TestTheTypedSecretIsSharedThoughItsAccountWasRemovedMeanwhile(t *testing.T) {
	withTwoAccounts(t, func(t *testing.T, w *world, first, second string) {
		w.must(w.keeper.Remove(t.Context(), control.RemoveRequest{Account: first}))
		if _, err := w.admit(withSecret("new"), auth.Token{Access: "A.g0.9"}, first); err == nil || len(w.keeper.Accounts()) != 1 {
			t.Error("the removal was undone")
		}
		if got := w.storedSecret(second); got != "new" {
			t.Errorf("the other account's secret is %q", got)
		}
	})
}

func TestAnUnknownProvidersUserinfoIsNeverUsedToEndASignIn(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		w := newWorld(t)
		w.source += "[identity]\nurl = 'https://acme.example/validate'"
		_, err := w.admit(withSecret(""), auth.Token{Access: "lasting"}, "")
		if time.Sleep(3 * checkEvery); err != nil || len(read(w, &w.validations)) != 1 {
			t.Errorf("got %v after %d requests; want only the one for the name", err, len(read(w, &w.validations)))
		}
	})
}

func TestASecretThatASignInIgnoredEndsNoOtherAccount(t *testing.T) {
	withTwoAccounts(t, func(t *testing.T, w *world, first, second string) {
		_, err := w.admit(withSecret("typo"), auth.Token{Access: "lasting"}, first)
		w.answerWith("/token", 400, `{"error":"invalid_grant"}`, 1)
		if err != nil || w.refresh(second) != nil || w.storedSecret(second) != "old" {
			t.Errorf("got %v, and the other account's secret is %q", err, w.storedSecret(second))
		}
	})
}
