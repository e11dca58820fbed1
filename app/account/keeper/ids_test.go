package keeper

import (
	"net/http"
	"testing"
	"testing/synctest"
	"time"

	"tokentray/app/control"
)

// storedWithoutIDs returns an account as an earlier release left it, at a provider that has an identity address.
func storedWithoutIDs(t *testing.T) (w *world, id string) {
	w = newWorld(t)
	w.source += "[identity]\nurl = 'https://acme.example/validate'\nid = ['number']\n"
	id = w.connect(time.Hour, "")
	a, _ := w.keeper.lookUp(id)
	w.keeper.update(a, func(r *revision) bool { r.IDsKnown, r.Identified = false, false; return true })
	w.change(func() { w.validations = nil })
	return w, id
}

func TestAStoredAccountLearnsItsIDsOnceTheNetworkIsBack(t *testing.T) {
	t.Parallel()
	synctest.Test(t, func(t *testing.T) {
		w, id := storedWithoutIDs(t)
		w.answerWith("/validate", http.StatusOK, `{"number":9007199254740993,"preferred_username":"jo"}`, always)
		w.change(func() { w.weather, w.slept = noDNS, 2*time.Hour })
		w.restart()
		time.Sleep(time.Minute)
		w.change(func() { w.weather = fine })
		time.Sleep(10 * time.Minute)
		learnt := len(read(w, &w.validations))
		w.restart()
		time.Sleep(5 * time.Minute)
		a, _ := w.keeper.Details(id)
		if asked := len(read(w, &w.validations)); a.UserID != "9007199254740993" || a.Login != "jo" || a.ClientID != "id" || asked != learnt+1 { // The start checks the token.
			t.Errorf("got %+v after %d questions", a, asked)
		}
	})
}

func TestARefusalToGiveIDsIsSeldomRepeatedAndHarmsNothing(t *testing.T) {
	t.Parallel()
	synctest.Test(t, func(t *testing.T) {
		w, id := storedWithoutIDs(t)
		w.answerWith("/validate", http.StatusForbidden, `{"error":"insufficient_scope"}`, always)
		w.restart()
		time.Sleep(24 * time.Hour)
		a, _ := w.keeper.Details(id)
		if asked := len(read(w, &w.validations)); a.State != control.Connected || asked == 0 || asked > 10 {
			t.Errorf("got %+v after %d questions", a, asked)
		}
	})
}
