package keeper_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"
	"time"

	"tokentray/app/control"
	"tokentray/app/standin/acme"
	"tokentray/app/store/vault"
)

// wantNames takes each account's name, and after a slash the stand-in that streaming mode shows for it.
func wantNames(s *acme.Server, want ...string) {
	s.T.Helper()
	var got []string
	for _, a := range s.Keeper.Accounts() {
		got = append(got, strings.TrimSuffix(a.Name+"/"+a.ScreenName, "/"+a.Name))
	}
	if !slices.Equal(got, want) {
		s.T.Errorf("the names are %q, want %q", got, want)
	}
}

func signedInAs(s *acme.Server, name, login, typed string) control.Account {
	time.Sleep(time.Second)
	s.Person = fmt.Sprintf(`{"sub":"%d","name":%q,"preferred_username":%q}`, s.Serial, name, login)
	return s.SignedIn(control.SignInRequest{ClientID: "id", Name: typed})
}

func TestANewAccountIsNamedAfterItsProviderAndAPublicLogin(t *testing.T) {
	t.Parallel()
	acme.Run(t, func(s *acme.Server) {
		signedInAs(s, "Luna Park", "moonlight", "")
		bot := signedInAs(s, "OtherBot", "otherbot", "")
		signedInAs(s, "Luna", "luna@example.com", "")
		signedInAs(s, "Luna Park", "LunaPark7", "")
		signedInAs(s, "luna.park", "luna.park", "")
		signedInAs(s, "Luna Park", "", "")
		signedInAs(s, "Luna Park", "moonlight", "Luna Park")
		names := []string{"Acme", "Acme otherbot/Acme 2", "Acme 3", "Acme 4", "Acme 5", "Acme 6", "Luna Park"}
		wantNames(s, names...)
		s.Reopen()
		wantNames(s, names...)
		if found, _ := s.Keeper.Account("acme 2"); found.ID != bot.ID {
			t.Errorf("the name on the screen finds %q", found.Name)
		}

		s.Must(s.Keeper.Edit(t.Context(), control.AccountEdit{Account: "Acme 3", Name: new("Acme 2")}))
		names[1], names[2] = "Acme otherbot/Acme 3", "Acme 2"
		wantNames(s, names...)
		s.Must(s.Keeper.Edit(t.Context(), control.AccountEdit{Account: bot.ID, Name: &bot.Name}))
		names[1] = "Acme otherbot"
		wantNames(s, names...)
	})
}

func TestAnEarlierReleasesNameIsShownOnlyIfThePersonChoseIt(t *testing.T) {
	t.Parallel()
	long := strings.Repeat("é", 100) // The most that a name can have.
	for _, c := range []struct {
		name, identity      string
		reconnected, hidden bool
	}{
		{name: "Luna", identity: "Luna", hidden: true},
		{name: "Luna 2", identity: "Luna", hidden: true},
		{name: "Luna 2 2", identity: "Luna", hidden: true},
		{name: "luna@example.com", identity: "luna@example.com", hidden: true},
		{name: long + " 2", identity: long + "tail", hidden: true},
		{name: "Luna Park", identity: "Luna Reed", reconnected: true, hidden: true},
		{name: "Luna 2", identity: "Bob", reconnected: true, hidden: true},
		{name: "Luna", reconnected: true, hidden: true},
		{name: "Luna's pulse", identity: "Luna"},
		{name: "Speedruns", identity: "Luna"},
		{name: "Acme 2"},
		{name: "Main", identity: "Luna", reconnected: true},
		{name: "Chat bot", identity: "Luna", reconnected: true},
		{name: "acme-bot 2", identity: "Luna", reconnected: true},
	} {
		acme.Run(t, func(s *acme.Server) {
			signedInAs(s, c.identity, "", "")
			backup := s.Keeper.Export()
			old := &backup.Accounts[0]
			if old.Name, old.ScreenName, old.Identity = c.name, "", c.identity; c.reconnected {
				old.SignedInAt = old.SignedInAt.Add(time.Millisecond)
			}
			want, shown := c.name, c.name
			if c.hidden {
				want, shown = c.name+"/Acme", "Acme"
			}
			s.Must(vault.Save(&s.Disk, "accounts/"+old.ID, *old))
			s.Reopen()
			wantNames(s, want)
			time.Sleep(time.Second)
			s.SignedIn(control.SignInRequest{Reconnect: old.ID, AcceptPerson: true})
			s.Reopen()
			wantNames(s, want)

			s.Must(s.Keeper.Remove(t.Context(), control.RemoveRequest{Account: old.ID, NoRevoke: true}))
			s.Keeper.HideNames = func() bool { return true }
			s.WantText(s.Keeper.Import(s.T.Context(), backup).Report[0], shown+": imported")
		})
	}
}
