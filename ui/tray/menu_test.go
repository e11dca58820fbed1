//go:build !nogui

package tray

import (
	"fmt"
	"strings"
	"testing"
	"time"

	"tokentray/app/control"
	"tokentray/app/store/vault"
	"tokentray/auth/phrase"
	"tokentray/ui/words"
)

func TestMain(m *testing.M) {
	words.Use("en") // The tests read the menu.
	m.Run()
}

func TestALabelShowsMinutesAndKeepsItsNameAsText(t *testing.T) {
	now := time.Now()
	a := control.Account{Name: "a_b & c", State: control.Connected, ExpiresAt: now.Add(150 * time.Second)}
	for system, want := range map[string]string{"linux": "a__b & c: ends in 2 min", "windows": "a_b && c: ends in 2 min", "darwin": "a_b & c: ends in 2 min"} {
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
	s.Verdict.Problems = []control.Problem{{AccountID: "700", Stopped: true}}
	accounts, note := accountsToList(s)
	if icon, _ := iconAndTooltip(s); len(accounts) != 20 || accounts[0].ID != "700" || note != "980 more in the window" || icon != "tray-attention" {
		t.Errorf("got %d accounts from %s, %q and %s", len(accounts), accounts[0].ID, note, icon)
	}
}

func TestALabelNamesTheProviderUnlessTheNameDoes(t *testing.T) {
	for name, want := range map[string]string{"Luna 2": "Luna 2: expiry unknown (Twitch)", "twitch bot": "twitch bot: expiry unknown"} {
		if got := rowLabel(control.Account{Name: name, ProviderName: "Twitch"}, time.Now(), "linux"); got != want {
			t.Errorf("got %q", got)
		}
	}
}

func TestTheIconAndTheFirstLineShowTheVerdict(t *testing.T) {
	warning := control.Problem{Text: phrase.Given("a_b/.env: " + strings.Repeat("x", 99))}
	stop := control.Problem{Text: phrase.Given("It has stopped."), Stopped: true}
	for want, verdict := range map[string]control.Verdict{
		"tray ✓ Ready":                                                {Ready: true},
		"tray Opening your accounts…":                                 {},
		"tray-attention ⚠ It has stopped.":                            {Problems: []control.Problem{stop, warning}},
		"tray-retrying ⚠ a__b/.env: " + strings.Repeat("x", 53) + "…": {Problems: []control.Problem{warning}},
	} {
		s := control.Snapshot{Verdict: verdict}
		if icon, _ := iconAndTooltip(s); icon+" "+firstLine(s, "linux") != want {
			t.Errorf("got %s %s, want %s", icon, firstLine(s, "linux"), want)
		}
	}
}
