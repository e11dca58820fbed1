package keeper

import (
	"encoding/base64"
	"encoding/json"
	"strings"
	"testing"
	"time"

	"tokentray/app/control"
	"tokentray/auth"
)

func TestAnEarlierReleasesRecordIsDatedByItsLastSignIn(t *testing.T) {
	t.Parallel()
	last := time.Unix(2, 0)
	r := record{History: []historyLine{{At: time.Unix(1, 0), English: "Connected."}, {At: last, English: "Reconnected."}, {At: time.Unix(3, 0), English: "Refreshed."}}}
	if r.complete(new(auth.Provider)); !r.SignedInAt.Equal(last) {
		t.Errorf("got %v", r.SignedInAt)
	}
}

func TestAnAccountOfAnEarlierReleaseLearnsWhenItMayBeRefreshed(t *testing.T) {
	now := time.Unix(1800000000, 0)
	claims := base64.RawURLEncoding.EncodeToString([]byte(`{"iat":1800000000,"nbf":1800003540}`))
	r := record{grant: grant{Refresh: "e30." + claims + ".x", IssuedAt: now, ExpiresAt: now.Add(time.Hour)}}
	r.complete(new(auth.Provider))
	if !r.RefreshFrom.Equal(now.Add(59*time.Minute)) || r.Lifetime != time.Hour {
		t.Errorf("got %+v", r.grant)
	}
}

func TestASignInThatAnEarlierReleaseGaveUpForNothingComesBack(t *testing.T) {
	t.Parallel()
	withGrant(t, "", serverGrant{lifetime: time.Hour, preset: "box"}, func(w *world, id string) {
		w.keeper.Stop()
		then, _ := json.Marshal(time.Now())
		w.change(func() {
			name, ended := "accounts/"+id, `"dropped_at":`+string(then)+`,"refusal":"The reply to a refresh was lost. Another try would…","history":`
			w.files[name] = []byte(strings.Replace(string(w.files[name]), `"history":`, ended, 1))
			w.slept = 48 * time.Hour
		})
		w.keeper = w.start()
		w.wantToken(id, "A.g0.2")
	})
}

func TestAnEndThatAnEarlierReleaseStoredStillHoldsTheTokenBack(t *testing.T) {
	t.Parallel()
	withStrictAccount(t, func(_ *testing.T, w *world, id string) {
		w.keeper.Stop()
		now, _ := json.Marshal(time.Now()) // As if the clock had been set back to that minute.
		w.change(func() {
			name, ended := "accounts/"+id, `"dropped_at":`+string(now)+`,"refusal":"The reply to a refresh was lost.","history":`
			w.files[name] = []byte(strings.Replace(string(w.files[name]), `"history":`, ended, 1))
		})
		w.restart()
		w.wantNothingSent(id)
	})
}

func TestARefusalStoredWithoutItsSentencesStillHolds(t *testing.T) {
	withAccount(t, time.Hour, func(t *testing.T, w *world, id string) {
		w.keeper.Stop()
		w.change(func() {
			name := "accounts/" + id
			w.files[name] = []byte(strings.Replace(string(w.files[name]), `"history":`, `"refusal":"Acme said {{.No}}.","history":`, 1))
		})
		w.restart()
		if _, err := w.keeper.Token(t.Context(), id, 0); faultOf(err) != control.SignInNeeded || err.Error() != "Acme said {{.No}}." {
			t.Errorf("got %v", err)
		}
	})
}
