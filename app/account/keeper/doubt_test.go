package keeper

import (
	"slices"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"tokentray/app/control"
	"tokentray/auth"
	"tokentray/auth/phrase"
)

const validates = "[validate]\nurl = 'https://acme.example/validate'\n"

// withProvider is withAccount for a provider file with further keys.
func withProvider(t *testing.T, keys string, test func(t *testing.T, w *world, id string)) {
	synctest.Test(t, func(t *testing.T) {
		w := newWorld(t)
		w.source += keys
		test(t, w, w.connect(time.Hour, ""))
		for _, violation := range read(w, &w.violations) {
			t.Error(violation)
		}
	})
}

// adopt connects an account with a token that the world did not issue.
func (w *world) adopt(flow string, token auth.Token) control.Account {
	setup := withSecret("")
	setup.Flow = flow
	account, err := w.admit(setup, token, "")
	w.must(err)
	return account
}

func (w *world) wantProblem(mend control.Mend, words string) {
	w.t.Helper()
	if a := w.keeper.Accounts()[0]; a.Mend != mend || !strings.Contains(a.Problem.String(), words) {
		w.t.Errorf("the card offers %q and says %q; want %q and %q", a.Mend, a.Problem, mend, words)
	}
}

func TestOneOddRefusalEndsNothingAndTellsNobody(t *testing.T) {
	for _, odd := range wrongRefusals {
		withAccount(t, time.Hour, func(t *testing.T, w *world, id string) {
			w.answerWith("/token", odd.status, odd.body, 1)
			if err := w.refresh(id); faultOf(err) != phrase.Failed {
				t.Errorf("%v gave %v", odd, err)
			}
			w.want(control.Retrying, 1, 0)
			time.Sleep(5 * time.Second)
			w.want(control.Connected, 2, 0)
			w.wantToken(id, "A.g0.2")
		})
	}
}

func isWebPage(answer canned) bool { return strings.HasPrefix(answer.body, "<") }

func TestAWebPageIsAnOutageHoweverLongItLasts(t *testing.T) {
	for _, status := range []int{403, 404} {
		withAccount(t, time.Hour, func(t *testing.T, w *world, id string) {
			w.answerWith("/token", status, "<h1>No", always)
			time.Sleep(3 * time.Hour)
			w.wantProblem(control.MendRetry, "sent a web page")
			w.answerWith("/token", 0, "", 0)
			time.Sleep(maxRetry)
			if state := w.keeper.Accounts()[0].State; state != control.Connected {
				t.Errorf("after %d it is %s", status, state)
			}
			w.wantToken(id, "A.g0.2")
		})
	}
}

func TestADoubtThatLastsSlowsDownTellsOnceARunAndKeepsTheRefreshToken(t *testing.T) {
	for _, odd := range append(slices.DeleteFunc(slices.Clone(wrongRefusals), isWebPage), canned{status: 200, body: `{"error":true,"type":"Auth","message":"No."}`}) {
		withAccount(t, time.Hour, func(t *testing.T, w *world, id string) {
			w.answerWith("/token", odd.status, odd.body, always)
			time.Sleep(58 * time.Minute)
			w.want(control.Retrying, -1, 1)
			if strings.Contains(odd.body, "unsupported_grant_type") {
				w.wantProblem(control.MendReconnect, "Check the app's settings there. (unsupported_grant_type: Invalid grant type) Tokentray keeps")
			} else {
				w.wantProblem(control.MendReconnect, "probably been signed out")
			}
			w.wantToken(id, "A.g0.1")

			time.Sleep(12 * time.Hour)
			w.restart()
			time.Sleep(12 * time.Hour)
			w.want(control.NeedsSignIn, -1, 2)
			if _, err := w.keeper.Token(t.Context(), id, 0); faultOf(err) != control.SignInNeeded {
				t.Errorf("with no token left, a caller got %v", err)
			}
			if sent := len(read(w, &w.requests)); sent > 50 {
				t.Errorf("%v was asked %d times in a day", odd, sent)
			}

			w.answerWith("/token", 0, "", 0)
			time.Sleep(maxDoubtPause)
			w.want(control.Connected, -1, 2)
		})
	}
}

func TestAStatusThatTheProviderFileNamesEndsASignInAtOnce(t *testing.T) {
	withProvider(t, "refusal_statuses = [401]\n", func(_ *testing.T, w *world, _ string) {
		w.answerWith("/token", 401, "", always)
		time.Sleep(5 * time.Hour)
		w.want(control.NeedsSignIn, 1, 1)
	})
}

func TestAPersonsOwnRefreshRevivesASignInThatWasWronglyEnded(t *testing.T) {
	withAccount(t, time.Hour, func(t *testing.T, w *world, id string) {
		w.answerWith("/token", 400, `{"error":"invalid_grant"}`, 1)
		time.Sleep(2 * time.Hour)
		w.restart()
		w.setWeather(noDNS)
		if err := w.refresh(id); faultOf(err) != control.SignInNeeded || !strings.Contains(err.Error(), "Could not reach") {
			t.Errorf("got %v", err)
		}
		w.want(control.NeedsSignIn, 2, 2)
		w.setWeather(fine)
		if err := w.refresh(id); err != nil {
			t.Error(err)
		}
		w.want(control.Connected, 3, 2)
	})
}

func TestAMistypedSecretLeavesEverythingAsItWas(t *testing.T) {
	for _, answer := range []canned{{400, `{"error":"invalid_grant"}`, 1}, {401, `{"error":"invalid_client"}`, 1}, {403, "No", 1}} {
		withTwoAccounts(t, func(t *testing.T, w *world, first, _ string) {
			before, _ := w.Read("accounts/" + first)
			w.answerWith("/token", answer.status, answer.body, answer.times)
			if err := w.setSecret(t.Context(), first, "typo"); faultOf(err) != phrase.Failed || !strings.Contains(err.Error(), "The saved secret was kept") {
				t.Errorf("got %v", err)
			}
			time.Sleep(time.Minute)
			if after, _ := w.Read("accounts/" + first); string(after) != string(before) {
				t.Errorf("%v changed the account to %s", answer, after)
			}
			if a, _ := w.keeper.Account(first); a.State != control.Connected || len(w.reader.Told()) > 0 {
				t.Errorf("got %+v", a)
			}
		})
	}
}

func TestATokenThatIsTurnedAwayIsRefreshedOnceAndThenShownAsAProblem(t *testing.T) {
	for _, status := range []int{401, 403} {
		withProvider(t, validates+"every = '10m'\n", func(_ *testing.T, w *world, id string) {
			w.answerWith("/validate", status, "", always)
			time.Sleep(50 * time.Minute)
			w.want(control.Retrying, 1, 1)
			w.wantProblem(control.MendReconnect, "rejected the token")
			w.wantToken(id, "A.g0.2")

			// The restart says it again. The refreshes that fall due go on, and none of them is news.
			w.restart()
			time.Sleep(2 * time.Hour)
			w.want(control.Retrying, 3, 2)
			w.answerWith("/validate", 0, "", 0)
			time.Sleep(maxDoubtPause)
			w.want(control.Connected, -1, 2)
		})
	}
}

func TestATokenThatIsCertainlyDeadIsNotServedWhileItCannotBeReplaced(t *testing.T) {
	withProvider(t, validates+"refusal_statuses = [401]\n", func(t *testing.T, w *world, id string) {
		w.change(func() { w.dead["A.g0.1"] = true })
		w.answerWith("/token", 503, "", 3)
		if _, err := w.keeper.Check(t.Context(), id); faultOf(err) != phrase.Failed {
			t.Errorf("the check gave %v", err)
		}
		if token, err := w.keeper.Current(id); err == nil {
			t.Errorf("%s was served", token)
		}
		time.Sleep(time.Minute)
		w.want(control.Connected, 4, 0)
		w.wantToken(id, "A.g0.2")
	})
}

func TestAPastedTokenIsDoubtedBeforeItIsGivenUp(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		w := newWorld(t)
		w.source += validates
		id := w.adopt(auth.FlowPaste, auth.Token{Access: "pasted"}).ID
		w.answerWith("/validate", 401, "", 1)
		if _, err := w.keeper.Check(t.Context(), id); faultOf(err) != control.SignInNeeded {
			t.Errorf("the check gave %v", err)
		}
		w.want(control.Retrying, 0, 0)
		w.wantToken(id, "pasted")
		time.Sleep(time.Minute)
		w.want(control.Connected, 0, 0)

		w.answerWith("/validate", 401, "", always)
		time.Sleep(checkEvery + 5*time.Minute)
		w.want(control.NeedsSignIn, 0, 1)
		w.answerWith("/validate", 0, "", 0)
		time.Sleep(maxDoubtPause)
		w.want(control.Connected, 0, 1)
	})
}

func TestACheckRevivesAPastedTokenThatWasWronglyEnded(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		w := newWorld(t)
		w.source += validates
		id := w.adopt(auth.FlowPaste, auth.Token{Access: "pasted"}).ID
		w.answerWith("/validate", 401, `{"error":"invalid_token"}`, 1)
		_ = w.keeper.Rejected(t.Context(), id, "pasted") // The state shows the result.
		time.Sleep(time.Second)
		w.want(control.NeedsSignIn, 0, 1)
		if answer, err := w.keeper.Check(t.Context(), id); err != nil || !strings.Contains(answer.String(), "It works") {
			t.Errorf("got %q and %v", answer, err)
		}
		w.want(control.Connected, 0, 1)
	})
}

func TestACheckThatGetsNoAnswerChangesNothing(t *testing.T) {
	for _, answer := range []canned{{503, "", 1}, {404, "", 1}, {403, "<p>Checking your browser", 1}, {403, `{"error":"insufficient_scope"}`, 1}} {
		withProvider(t, validates, func(t *testing.T, w *world, id string) {
			w.answerWith("/validate", answer.status, answer.body, answer.times)
			if _, err := w.keeper.Check(t.Context(), id); faultOf(err) != phrase.Failed || !strings.Contains(err.Error(), "Could not check") {
				t.Errorf("%v gave %v", answer, err)
			}
			w.want(control.Connected, 0, 0)
		})
	}
	withAccount(t, time.Hour, func(t *testing.T, w *world, id string) {
		if _, err := w.keeper.Check(t.Context(), id); faultOf(err) != control.CannotAsk {
			t.Errorf("with nowhere to ask, it gave %v", err)
		}
	})
}

func TestConnectingSaysWhatWentWrongAndWhatWillRunOut(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		w := newWorld(t)
		w.source += validates
		if a := w.adopt("", auth.Token{Access: "brief", Lifetime: time.Hour}); !strings.Contains(a.Problem.String(), "This token cannot") {
			t.Errorf("an expiring token gave %q", a.Problem)
		}
		if a := w.adopt("", auth.Token{Access: "lasting"}); a.Problem != nil {
			t.Errorf("a lasting token gave %q", a.Problem)
		}
		w.answerWith("/validate", 403, "User not registered", 1)
		if a := w.adopt("", auth.Token{Access: "unlisted"}); a.State != control.Retrying || !strings.Contains(a.Problem.String(), "User not registered") {
			t.Errorf("a token that was turned away gave %+v", a)
		}
		w.setWeather(noDNS)
		if a := w.adopt("", auth.Token{Access: "unasked"}); a.State != control.Connected || !strings.Contains(a.Problem.String(), "Could not get your name") {
			t.Errorf("an outage gave %+v", a)
		}
	})
}

func TestAGuessThatTheClientIsWrongIsADoubtUntilItLasts(t *testing.T) {
	const guess = `{"message":"Invalid client id in gateway header"}`
	withTwoAccounts(t, func(t *testing.T, w *world, first, _ string) {
		w.answerWith("/token", 403, guess, 1)
		_ = w.refresh(first) // The state shows the result.
		time.Sleep(5 * time.Second)
		if a, _ := w.keeper.Account(first); a.State != control.Connected || len(w.reader.Told()) > 0 {
			t.Errorf("one such answer gave %+v", a)
		}
		w.answerWith("/token", 403, guess, always)
		_ = w.refresh(first)
		time.Sleep(3 * doubtSpan)
		if a, _ := w.keeper.Account(first); a.Mend != control.MendSecret || len(w.reader.Told()) != 1 {
			t.Errorf("many gave %+v", a)
		}
	})
}

func TestARefreshThatRepeatsADeadTokenDoesNotBringItBack(t *testing.T) {
	withProvider(t, validates+"refusal_statuses = [401]\n", func(t *testing.T, w *world, id string) {
		w.change(func() { w.dead["A.g0.1"] = true })
		w.answerWith("/token", 200, `{"access_token":"A.g0.1","expires_in":3000}`, always)
		_, _ = w.keeper.Check(t.Context(), id) // The token shows the result.
		time.Sleep(10 * time.Minute)
		if token, err := w.keeper.Token(t.Context(), id, 0); faultOf(err) != control.SignInNeeded {
			t.Errorf("got %q and %v", token, err)
		}
	})
}

func TestAnIdentityAddressThatOnceAcceptedTheSignInIsBelieved(t *testing.T) {
	for refusalsAtFirst, want := range map[int]control.AccountState{0: control.NeedsSignIn, always: control.Retrying} {
		synctest.Test(t, func(t *testing.T) {
			w := newWorld(t)
			w.source += "[identity]\nurl = 'https://acme.example/validate'"
			w.answerWith("/validate", 401, `{"error":"invalid_token"}`, refusalsAtFirst)
			id := w.adopt("", auth.Token{Access: "lasting"}).ID
			w.answerWith("/validate", 401, `{"error":"invalid_token"}`, always)
			_, _ = w.keeper.Check(t.Context(), id) // The state shows the result.
			if a, _ := w.keeper.Account(id); a.State != want {
				t.Errorf("got %+v, want %s", a, want)
			}
		})
	}
}
