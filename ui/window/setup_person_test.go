//go:build !nogui

package window

import (
	"context"
	"net/http"
	"testing"

	"tokentray/app/control"
	"tokentray/auth"
	"tokentray/auth/phrase"
)

func TestTheWindowAsksBeforeSomeoneElseTakesAnAccount(t *testing.T) {
	mux, requests, accepted := http.NewServeMux(), make(chan control.SignInRequest, 9), make(chan string, 9)
	control.DescribeAccount.Handle(mux, func(context.Context, string) (control.Provider, error) {
		return control.Provider{Name: "Acme", ClientID: "id", Flows: []auth.Flow{{Kind: auth.FlowBrowser}}}, nil
	})
	control.StartSignIn.Handle(mux, func(_ context.Context, request control.SignInRequest) (control.SignIn, error) {
		requests <- request
		return control.SignIn{ID: "s"}, nil
	})
	control.AwaitSignIn.Handle(mux, func(context.Context, string) (control.SignInNews, error) {
		return control.SignInNews{}, phrase.Failure("You signed in as Bob.").With(control.OtherPerson)
	})
	control.AcceptPerson.Handle(mux, func(_ context.Context, id string) (control.Account, error) {
		accepted <- id
		return control.Account{}, nil
	})
	s := newSessionBefore(t, mux)
	reconnect(s.ui, control.Account{ID: "a"})
	s.sees("You signed in as Bob.")
	s.press("Cancel")
	s.press("Connect")
	s.sees("You signed in as Bob.")
	if first, second := <-requests, <-requests; first.ChooseAccount || !second.ChooseAccount || len(accepted) > 0 {
		t.Fatalf("it asked for %+v and %+v, and accepted %d", first, second, len(accepted))
	}
	s.press("Use this sign-in")
	s.sees("Connected to Acme.")
	if id := <-accepted; id != "s" {
		t.Errorf("it accepted %q", id)
	}
}
