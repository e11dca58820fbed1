//go:build !nogui

package tray

import (
	"fmt"
	"testing"
	"time"

	"tokentray/app/control"
	"tokentray/app/store/vault"
	"tokentray/ui/words"
)

func TestMain(m *testing.M) {
	words.Use("en") // The tests read the menu.
	m.Run()
}

func TestALabelShowsMinutesAndKeepsItsNameAsText(t *testing.T) {
	now := time.Now()
	a := control.Account{Name: "a_b & c", State: control.Connected, ExpiresAt: now.Add(150 * time.Second)}
	for system, want := range map[string]string{"linux": "a__b & c: 2 min left", "windows": "a_b && c: 2 min left", "darwin": "a_b & c: 2 min left"} {
		if got := rowLabel(a, now, system); got != want {
			t.Errorf("%s: got %q", system, got)
		}
	}
}

func TestALongListShowsTroubleFirstAndCountsTheRest(t *testing.T) {
	s := control.Snapshot{Vault: vault.Status{State: vault.Open}}
	for i := range 1000 {
		s.Accounts = append(s.Accounts, control.Account{ID: fmt.Sprint(i)})
	}
	s.Accounts[700].Mend = control.MendReconnect
	accounts, note := accountsToList(s)
	if icon, _ := iconAndTooltip(s); len(accounts) != 20 || accounts[0].ID != "700" || note != "980 more in the window" || icon != "tray-attention" {
		t.Errorf("got %d accounts from %s, %q and %s", len(accounts), accounts[0].ID, note, icon)
	}
}
