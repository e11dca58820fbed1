package keeper

import (
	"fmt"
	"slices"
	"strings"
	"testing"
	"time"

	"tokentray/app/control"
	"tokentray/app/store/vault"
)

// wantNames takes each account's name, and after a slash the stand-in that streaming mode shows for it.
func (s *server) wantNames(want ...string) {
	s.t.Helper()
	var got []string
	for _, a := range s.keeper.Accounts() {
		got = append(got, strings.TrimSuffix(a.Name+"/"+a.ScreenName, "/"+a.Name))
	}
	if !slices.Equal(got, want) {
		s.t.Errorf("the names are %q, want %q", got, want)
	}
}

func (s *server) signedInAs(name, login, typed string) control.Account {
	time.Sleep(time.Second)
	s.person = fmt.Sprintf(`{"sub":"%d","name":%q,"preferred_username":%q}`, s.serial, name, login)
	return s.signedIn(control.SignInRequest{ClientID: "id", Name: typed})
}

func TestANewAccountIsNamedAfterItsProviderAndAPublicLogin(t *testing.T) {
	t.Parallel()
	atServer(t, func(s *server) {
		s.signedInAs("Luna Park", "moonlight", "")
		bot := s.signedInAs("OtherBot", "otherbot", "")
		s.signedInAs("Luna", "luna@example.com", "")
		s.signedInAs("Luna Park", "LunaPark7", "")
		s.signedInAs("luna.park", "luna.park", "")
		s.signedInAs("Luna Park", "", "")
		s.signedInAs("Luna Park", "moonlight", "Luna Park")
		names := []string{"Acme", "Acme otherbot/Acme 2", "Acme 3", "Acme 4", "Acme 5", "Acme 6", "Luna Park"}
		s.wantNames(names...)
		s.reopen()
		s.wantNames(names...)
		if found, _ := s.keeper.Account("acme 2"); found.ID != bot.ID {
			t.Errorf("the name on the screen finds %q", found.Name)
		}

		s.must(s.keeper.Edit(t.Context(), control.AccountEdit{Account: "Acme 3", Name: new("Acme 2")}))
		names[1], names[2] = "Acme otherbot/Acme 3", "Acme 2"
		s.wantNames(names...)
		s.must(s.keeper.Edit(t.Context(), control.AccountEdit{Account: bot.ID, Name: &bot.Name}))
		names[1] = "Acme otherbot"
		s.wantNames(names...)
	})
}

func TestAnEarlierReleasesNameIsShownOnlyIfThePersonChoseIt(t *testing.T) {
	t.Parallel()
	long := strings.Repeat("é", maxNameLength)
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
		atServer(t, func(s *server) {
			s.signedInAs(c.identity, "", "")
			backup := s.keeper.Export()
			old := &backup.Accounts[0]
			if old.label, old.Identity = (label{Name: c.name}), c.identity; c.reconnected {
				old.SignedInAt = old.SignedInAt.Add(time.Millisecond)
			}
			want, shown := c.name, c.name
			if c.hidden {
				want, shown = c.name+"/Acme", "Acme"
			}
			s.must(vault.Save(s.world, old.document(), *old))
			s.reopen()
			s.wantNames(want)
			time.Sleep(time.Second)
			s.signedIn(control.SignInRequest{Reconnect: old.ID, AcceptPerson: true})
			s.reopen()
			s.wantNames(want)

			s.must(s.keeper.Remove(t.Context(), control.RemoveRequest{Account: old.ID, NoRevoke: true}))
			s.keeper.HideNames = func() bool { return true }
			s.wantText(s.keeper.Import(s.t.Context(), backup).Report[0], shown+": imported")
		})
	}
}
