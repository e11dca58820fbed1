package app

import (
	"strings"
	"testing"

	"tokentray/app/control"
	"tokentray/app/standin"
	"tokentray/auth"
	"tokentray/auth/phrase"
)

const todoistRegistration = "api.todoist.com/oauth/register"

func withoutClient(provider string) control.SignInRequest {
	return control.SignInRequest{Provider: control.ProviderRef{Name: provider}}
}

func TestARefusedRegistrationAsksForAClientIDAndThatWorks(t *testing.T) {
	t.Parallel()
	for _, provider := range []string{"todoist", "acme.example"} {
		r := newRig(t)
		for _, refusal := range []struct {
			status int
			body   string
		}{
			{400, `{"error":"invalid_client_metadata"}`},
			{401, "Unauthorized"},
			{403, `{"error":"registration_not_supported","error_description":"Only partners may register"}`},
			{403, "<html>Forbidden</html>"},
			{404, "<html>Not found</html>"},
			{200, `{"result":false,"status":400,"errorMessage":"Unknown client"}`},
			{200, `{}`},
		} {
			r.answerWith("/register", refusal.status, refusal.body)
			if _, _, err := r.signIn(withoutClient(provider)); phrase.Explain(err).Field != control.FieldClientID {
				t.Errorf("%s, %v: got %v", provider, refusal, err)
			}
		}
		r.connect(requestFor(provider))
		r.connect(withoutClient(provider)) // The id is remembered, though registering is still refused.
	}
}

func TestAnOutageAtRegistrationDoesNotAskForAClientID(t *testing.T) {
	t.Parallel()
	r := newRig(t)
	for status, body := range map[int]string{503: "", 429: "", 200: "<html>Hotel login</html>"} {
		r.answerWith("/register", status, body)
		if _, _, err := r.signIn(withoutClient("todoist")); err == nil || phrase.Explain(err).Field != "" {
			t.Errorf("%d: got %v", status, err)
		}
	}
}

func TestARegistrationThatIsGrantedAndThenRefusedAsksForAClientID(t *testing.T) {
	t.Parallel()
	r := newRig(t)
	for flow, ending := range map[string]string{auth.FlowBrowser: "/token", auth.FlowDevice: "/device"} {
		r.answerWith(ending, 401, `{"error":"invalid_client"}`)
		request := withoutClient("acme.example")
		request.Flow = flow
		if _, _, err := r.signIn(request); phrase.Explain(err).Field != control.FieldClientID {
			t.Errorf("%s: got %v", flow, err)
		}
	}
}

const formerTodoist = `name = "Todoist"
authorize_url = "https://todoist.com/oauth/authorize"
token_url = "https://todoist.com/oauth/access_token"
scope_separator = ","
`

func TestAClientRememberedAtTodoistsFormerAddressStillServesThePreset(t *testing.T) {
	t.Parallel()
	r := newRig(t)
	old := requestFor("todoist")
	old.Provider = control.ProviderRef{Name: "todoist.toml", File: []byte(formerTodoist)}
	r.connect(old)

	if view := must(r, control.Describe, control.ProviderRef{Name: "todoist"}); view.ClientID != standin.ClientID || !view.HasSecret {
		t.Errorf("the client is forgotten: %+v", view)
	}
	a := r.connect(withoutClient("todoist"))
	if err := r.refresh(a); err != nil || r.world.Count(todoistRegistration) != 0 {
		t.Errorf("the refresh gave %v, or it registered instead", err)
	}

	claim := strings.ReplaceAll(formerTodoist, "todoist.com", "acme.example") + `former_token_url = "https://todoist.com/oauth/access_token"`
	_, _, err := r.signIn(control.SignInRequest{Provider: control.ProviderRef{Name: "todoist.toml", File: []byte(claim)}})
	r.wantError(err, "needs a client ID")
}
