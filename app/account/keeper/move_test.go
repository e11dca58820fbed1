package keeper

import (
	"encoding/json"
	"errors"
	"slices"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"tokentray/app/control"
	"tokentray/app/standin"
)

func (w *world) moveOut() (file []byte) {
	_, err := w.keeper.Move(func(content Backup) (err error) {
		file, err = json.Marshal(content)
		return err
	})
	if err != nil {
		w.t.Fatal(err)
	}
	return file
}

func (w *world) backUp() []byte {
	file, err := json.Marshal(w.keeper.Export())
	if err != nil {
		w.t.Fatal(err)
	}
	return file
}

func (w *world) moveIn(file []byte) (report string) {
	var content Backup
	if err := json.Unmarshal(file, &content); err != nil {
		w.t.Fatal(err)
	}
	return slices.Concat(w.keeper.Import(w.t.Context(), content).Report...).String()
}

// twoComputers starts on the old one, with an account. swap goes over to the other.
func twoComputers(t *testing.T, g serverGrant, test func(w *world, id string, swap func())) {
	t.Helper()
	synctest.Test(t, func(t *testing.T) {
		w := newWorld(t)
		w.source += "revoke_url = 'https://acme.example/revoke'\n" + validates
		g.lifetime = time.Hour
		id, other := w.connectTo(&g, ""), w.startOn(new(standin.Disk))
		defer func() { other.Stop() }()
		test(w, id, func() { w.keeper, other = other, w.keeper })
		if violations := read(w, &w.violations); violations != nil || read(w, &g.revoked) {
			t.Errorf("the sign-in was ended; %q", violations)
		}
	})
}

func (w *world) wantRequests(count int) {
	w.t.Helper()
	if sent := len(read(w, &w.requests)); sent != count {
		w.t.Errorf("%d refreshes were sent, want %d", sent, count)
	}
}

func (w *world) must(err error) {
	w.t.Helper()
	if err != nil {
		w.t.Fatal(err)
	}
}

func TestAMovedAccountIsNeitherRefreshedNorRevokedHere(t *testing.T) {
	t.Parallel()
	twoComputers(t, serverGrant{}, func(w *world, id string, swap func()) {
		file := w.moveOut()
		w.restart()
		time.Sleep(3 * time.Hour)
		for name, call := range w.callers(id) {
			if err := call(); err == nil && name != "rejected" {
				w.t.Errorf("%s worked", name)
			}
		}
		if err := w.force(id); faultOf(err) != control.SignInNeeded {
			w.t.Errorf("force gave %v", err)
		}
		w.want(control.NeedsSignIn, 0, 0)
		w.must(w.keeper.Remove(w.t.Context(), control.RemoveRequest{Account: id}))
		swap()
		w.moveIn(file)
		w.wantToken(id, "A.g0.2")
	})
}

func TestAnAccountCanBeMovedThereAndBackWithOrWithoutARefresh(t *testing.T) {
	t.Parallel()
	for _, stay := range []time.Duration{time.Minute, 3 * time.Hour} {
		twoComputers(t, serverGrant{strict: true}, func(w *world, id string, swap func()) {
			there := w.moveOut()
			swap()
			w.moveIn(there)
			time.Sleep(stay)
			back := w.moveOut()
			swap()
			if report := w.moveIn(there); !strings.Contains(report, "was moved") {
				w.t.Errorf("its own file gave %q", report)
			}
			w.moveIn(back)
			w.moveIn(there)
			w.must(w.refresh(id))
		})
	}
}

func TestAMoveThatCannotBeWrittenOrRecordedChangesNothing(t *testing.T) {
	t.Parallel()
	twoComputers(t, serverGrant{}, func(w *world, id string, _ func()) {
		_, unwritten := w.keeper.Move(func(Backup) error { return errors.New("no room") })
		w.change(func() { w.savesFail = true })
		_, unmarked := w.keeper.Move(func(Backup) error { return nil })
		w.change(func() { w.savesFail = false })
		if unwritten == nil || unmarked == nil {
			w.t.Errorf("got %v and %v", unwritten, unmarked)
		}
		w.must(w.refresh(id))
	})
}

func TestASecondMoveDoesNotGiveTheSignInAwayTwice(t *testing.T) {
	t.Parallel()
	twoComputers(t, serverGrant{}, func(w *world, _ string, swap func()) {
		w.moveOut()
		second := w.moveOut()
		swap()
		w.moveIn(second)
		time.Sleep(3 * time.Hour)
		w.want(control.NeedsSignIn, 0, 0)
	})
}

func TestTakingBackWorksUnlessTheProviderShowsThatItIsTooLate(t *testing.T) {
	t.Parallel()
	twoComputers(t, serverGrant{endsOldToken: true}, func(w *world, id string, swap func()) {
		abandoned := w.moveOut()
		w.must(w.keeper.TakeBack(w.t.Context(), id))
		w.must(w.refresh(id))
		file := w.moveOut()

		swap()
		if report := w.moveIn(abandoned); !strings.Contains(report, "rejects the imported token") {
			w.t.Errorf("the abandoned file gave %q", report)
		}
		w.moveIn(file)
		w.must(w.refresh(id))
		swap()
		if err := w.keeper.TakeBack(w.t.Context(), id); err == nil || !strings.Contains(err.Error(), "has used the account") {
			w.t.Errorf("got %v", err)
		}
		time.Sleep(3 * time.Hour)
	})
}

func TestAnImportAsksBeforeItSaysConnectedAndNeverRefreshesToFindOut(t *testing.T) {
	t.Parallel()
	twoComputers(t, serverGrant{endsOldToken: true}, func(w *world, id string, swap func()) {
		file := w.backUp()
		w.must(w.refresh(id))
		w.must(w.keeper.Edit(w.t.Context(), control.AccountEdit{Account: id, AutoRefresh: new(false)}))
		swap()
		w.setWeather(noDNS)
		if report := w.moveIn(file); !strings.Contains(report, "has not confirmed") {
			w.t.Errorf("offline, the report is %q", report)
		}
		w.want(control.Retrying, 1, 0)
		w.setWeather(fine)
		time.Sleep(3 * time.Hour)
		w.want(control.NeedsSignIn, 1, 1)
		if err := w.refresh(id); faultOf(err) != control.ProbablySpent {
			w.t.Errorf("a refresh gave %v", err)
		}
		w.must(w.keeper.Remove(w.t.Context(), control.RemoveRequest{Account: id}))
	})
}

func TestAFileDoesNotBringBackATokenThatARemovedAccountHasSpent(t *testing.T) {
	t.Parallel()
	twoComputers(t, serverGrant{}, func(w *world, id string, swap func()) {
		file := w.moveOut()
		swap()
		remove := control.RemoveRequest{Account: id, NoRevoke: true}
		w.moveIn(file)
		w.must(w.keeper.Remove(w.t.Context(), remove))
		w.moveIn(file) // It is still the latest.
		w.must(w.refresh(id))
		w.must(w.keeper.Remove(w.t.Context(), remove))
		w.moveIn(file)
		time.Sleep(3 * time.Hour)
		w.wantRequests(1)
	})
}

func TestABackupOfATokenThatIsPunishedOnReuseWaitsForThePerson(t *testing.T) {
	t.Parallel()
	twoComputers(t, serverGrant{strict: true}, func(w *world, id string, swap func()) {
		file := w.backUp()
		w.must(w.keeper.Edit(w.t.Context(), control.AccountEdit{Account: id, AutoRefresh: new(false)}))
		swap()
		w.moveIn(file)
		w.wantToken(id, "A.g0.1")
		time.Sleep(3 * time.Hour)
		w.wantRequests(0)
		w.must(w.force(id))
	})
}

func TestATimeInTheFutureProvesNothing(t *testing.T) {
	t.Parallel()
	for _, ofEarlierRelease := range []bool{false, true} {
		twoComputers(t, serverGrant{}, func(w *world, id string, swap func()) {
			content := w.keeper.Export()
			w.moveOut()
			r := &content.Accounts[0]
			if r.shift(2 * time.Hour); ofEarlierRelease {
				r.Version, r.ProviderIssuedAt = version{}, time.Time{}
			}
			swap()
			w.keeper.Import(w.t.Context(), content)
			if a, _ := w.keeper.Account(id); time.Until(a.ExpiresAt) > time.Hour {
				w.t.Errorf("a token of one hour expires in %v", time.Until(a.ExpiresAt))
			}
			for range 4 {
				w.must(w.refresh(id))
				w.keeper.Import(w.t.Context(), content)
				w.must(w.refresh(id))
				time.Sleep(45 * time.Minute)
			}
		})
	}
}

func TestAnImportLeavesARefreshingAccountAlone(t *testing.T) {
	t.Parallel()
	twoComputers(t, serverGrant{}, func(w *world, id string, _ func()) {
		content := w.keeper.Export()
		content.Accounts[0].Version.Changes++
		go w.refresh(id) //nolint:errcheck // The token shows the result.
		synctest.Wait()
		w.keeper.Import(w.t.Context(), content)
		time.Sleep(time.Second)
		w.wantToken(id, "A.g0.2")
	})
}
