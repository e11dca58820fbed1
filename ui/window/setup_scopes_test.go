//go:build !nogui

package window

import (
	"net/url"
	"testing"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/test"

	"tokentray/auth"
)

const withPurposes = `client_id = "id"
scopes = ["me", "read"]
scope_choices = [{ name = "read", description = "Read" }, { name = "irc", description = "IRC" },
  { name = "write", description = "Write" }, { name = "bits", description = "Bits" }]
purposes = [{ description = "Reading", scopes = ["read", "irc"] }, { description = "A bot", scopes = ["read", "irc", "write"] },
  { description = "Alerts", scopes = ["bits"] }]
flows = [{ kind = "browser" }, { kind = "paste" }]
`

func TestAPurposeTicksScopesAndAReconnectCanAddMore(t *testing.T) {
	s := newSession(t)
	s.sees("Raindrop")
	pickProvider(s.ui, s.newProvider(withPurposes).id)
	s.sees("What is the token for?")
	s.wantNoBrowser()
	for _, step := range []struct {
		keys []fyne.KeyName
		want string
	}{
		{nil, "Read; IRC; me."},
		{[]fyne.KeyName{fyne.KeyDown, fyne.KeySpace}, "Read; IRC; Write; me."},
		{[]fyne.KeyName{fyne.KeySpace}, "Read; IRC; me."},
		{[]fyne.KeyName{fyne.KeySpace, fyne.KeyDown, fyne.KeySpace}, "Read; IRC; Write; Bits; me."},
		{[]fyne.KeyName{fyne.KeyUp, fyne.KeyUp, fyne.KeySpace}, "Bits; me."},
	} {
		if s.keys(step.keys...); !s.shows("ask for: " + step.want) {
			t.Fatalf("want %s in:\n%s", step.want, s.text())
		}
	}
	s.keys(fyne.KeyDown, fyne.KeyDown, fyne.KeyDown, fyne.KeyEnd)
	test.Type(s.Canvas.Focused(), ", - `polls` - for votes")
	if !s.shows("Bits; me; polls.") {
		t.Fatal("the pasted list shows as", s.text())
	}
	s.press("Connect")
	s.allow(s.next(s.links), "id", "bits me polls")
	s.sees("Connected to")
	s.until("the account", func() bool { return len(s.snapshot.Accounts) > 0 })

	reconnectWith(s.ui, s.snapshot.Accounts[0], "", "write", "raids")
	link, _ := url.Parse(s.next(s.links))
	if asked := link.Query().Get("scope"); asked != "write bits me polls raids" {
		t.Error("the reconnect asks for", asked)
	}
	s.Pages.Home()
	reconnectWith(s.ui, s.snapshot.Accounts[0], auth.FlowPaste, "write")
	s.sees("Copy your token from")
	s.sees("also needs these permissions: write")
}
