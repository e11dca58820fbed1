package keeper

import (
	"fmt"
	"slices"
	"testing"
	"testing/synctest"
	"time"

	"tokentray/app/control"
	"tokentray/auth"
)

const oneDay = 24 * time.Hour

// plannedRefreshes plays a provider whose access tokens last 31 days, and returns when the first few refreshes are due.
// stated gives the refresh token's lifetime at each moment.
func plannedRefreshes(provider auth.Provider, rotates bool, stated func(since time.Duration) time.Duration) (at []time.Duration) {
	start := time.Unix(1800000000, 0)
	a := &account{provider: &provider}
	for now := start; len(at) < 6 && now.Sub(start) < 50*oneDay; now = a.refreshAt(time.Now()) {
		token := auth.Token{Access: now.String(), Refresh: "same", Lifetime: 31 * oneDay, RefreshLifetime: stated(now.Sub(start))}
		if rotates {
			token.Refresh = now.String()
		}
		a.take(token, now, now)
		at = append(at, a.refreshAt(time.Now()).Sub(start))
	}
	return at
}

func TestARefreshComesByHalfOfTheTimeToTheLapse(t *testing.T) {
	t.Parallel()
	const month = 30 * oneDay
	steadily := func(d time.Duration) func(time.Duration) time.Duration {
		return func(time.Duration) time.Duration { return d }
	}
	onlyAtFirst := func(since time.Duration) time.Duration {
		if since > 0 {
			return 0
		}
		return month
	}
	every := func(d time.Duration, times int) (at []time.Duration) {
		for i := range times {
			at = append(at, time.Duration(i+1)*d)
		}
		return at
	}
	// One try to put the lapse off, three ever closer to it, and then the access token's own time.
	last := month - 14*time.Minute - 24*time.Second
	toFixedLapse := []time.Duration{15 * oneDay, 29 * oneDay, month - 144*time.Minute, last, last + month}
	for name, c := range map[string]struct{ got, want []time.Duration }{
		"a month":             {plannedRefreshes(auth.Provider{}, true, steadily(month)), every(15*oneDay, 4)},
		"the same token":      {plannedRefreshes(auth.Provider{}, false, steadily(month)), every(15*oneDay, 4)},
		"half an hour":        {plannedRefreshes(auth.Provider{}, true, steadily(30*time.Minute)), every(15*time.Minute, 6)},
		"stated once":         {plannedRefreshes(auth.Provider{}, true, onlyAtFirst), every(15*oneDay, 4)},
		"only the preset's":   {plannedRefreshes(auth.Provider{RefreshTokenLifetime: auth.Span(month)}, true, steadily(0)), every(15*oneDay, 4)},
		"a second for ever":   {plannedRefreshes(auth.Provider{}, true, steadily(time.Second)), every(month, 2)},
		"counting down":       {plannedRefreshes(auth.Provider{}, true, func(since time.Duration) time.Duration { return month - since }), toFixedLapse},
		"never renewed":       {plannedRefreshes(auth.Provider{}, false, onlyAtFirst), toFixedLapse},
		"later than the rest": {plannedRefreshes(auth.Provider{}, true, steadily(90*oneDay)), every(month, 2)},
	} {
		if !slices.Equal(c.got, c.want) {
			t.Errorf("%s: refreshed after %v, want %v", name, c.got, c.want)
		}
	}
}

func TestAWeekendAwayCannotOutlastTheLapseUnlessRefreshIsOff(t *testing.T) {
	t.Parallel()
	for automatic, want := range map[bool]int{true: 2, false: 1} {
		synctest.Test(t, func(t *testing.T) {
			w := newWorld(t)
			w.source += fmt.Sprintf("refresh_token_lifetime = '%v'\n", 30*oneDay)
			id := w.connect(31*oneDay, "")
			if w.refresh(id) != nil || w.keeper.Edit(t.Context(), control.AccountEdit{Account: id, AutoRefresh: &automatic}) != nil {
				t.Fatal("the account could not be set up")
			}
			w.change(func() { w.slept += 15 * oneDay })
			time.Sleep(time.Minute)
			w.want(control.Connected, want, 0)
		})
	}
}
