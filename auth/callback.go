package auth

import (
	"cmp"
	"crypto/subtle"
	"net/http"
	"net/url"
	"strings"

	"tokentray/auth/phrase"
)

// maxCallbackSize leaves room for a form that holds an ID token.
const maxCallbackSize = 256 << 10

const stillWaiting phrase.Pattern = "Tokentray is still waiting. Use its link to try again, or cancel."

// serve takes the browser's return: a redirect, or with response_mode=form_post a posted form.
func (s *BrowserSignIn) serve(w http.ResponseWriter, r *http.Request) {
	if r.Method != http.MethodGet && r.Method != http.MethodPost || r.URL.Path == "/favicon.ico" {
		http.NotFound(w, r)
		return
	}
	r.Body = http.MaxBytesReader(w, r.Body, maxCallbackSize)
	_ = r.ParseForm() // A broken pair is left out.

	s.answering.RLock()
	defer s.answering.RUnlock()
	// Any web page can send a request here, so only the state shows that it is the provider's.
	query := s.client.Provider.standardAnswer(r.Form)
	fault := s.withoutState(r, query)
	if fault == nil {
		fault = s.accept(query)
	}
	if fault != nil {
		s.options.Stray(fault.Message)
		s.options.Page(w, fault)
		return
	}
	// A reloaded tab waits here too, and gets the same answer.
	select {
	case <-s.done:
		s.options.Page(w, s.outcome)
		_ = http.NewResponseController(w).Flush() // The tab may be gone.
	case <-r.Context().Done():
	}
}

// withoutState explains a request that has no state, and returns nil for any other.
// It repeats none of the request's own words, which anyone could have written.
func (s *BrowserSignIn) withoutState(r *http.Request, query url.Values) *phrase.Error {
	p := s.client.Provider
	switch {
	case query.Get("state") != "":
		return nil
	// Some providers send a refusal back with no parameters at all.
	case query.Get("error") != "", len(r.Form) == 0 && s.isRedirectPath(r.URL.Path):
		return p.namedFailure("Access seems to have been denied at {{.Provider}}.").
			And(p.wordsFor(strings.ToLower(query.Get("error")), nil)).
			And(phrase.Of(stillWaiting))
	case query.Get("code") != "":
		return p.namedFailure("Could not verify that the reply came from {{.Provider}} (it has no state value). If you have just allowed access, copy the browser's full address, and paste it into Tokentray.")
	}
	return phrase.Failure("A reply that could not be verified (it has no state value) was ignored. Tokentray is still waiting. Use its link to sign in.")
}

func (s *BrowserSignIn) isRedirectPath(path string) bool {
	redirect, err := url.Parse(s.RedirectURI)
	return err == nil && path == cmp.Or(redirect.Path, "/")
}

// Paste takes the address that the browser ended on, for when it cannot reach this computer or the provider drops the state.
// The person vouches for the address, so it may lack a state, though not have a wrong one. An error leaves the sign-in waiting.
func (s *BrowserSignIn) Paste(address string) error {
	page, query, found := strings.Cut(Clean(address), "?")
	query, _, _ = strings.Cut(query, "#")
	values, _ := url.ParseQuery(query) // A broken pair is left out.
	values = s.client.Provider.standardAnswer(values)
	if fault := s.client.explainErrorPage(page, values); fault != nil {
		return fault
	}
	if !found {
		return phrase.Failure("That is not the final address. Allow access first, then copy the full address, which contains “code=”.")
	}
	if fault := s.accept(values); fault != nil {
		return fault
	}
	return nil
}

func (s *BrowserSignIn) accept(query url.Values) *phrase.Error {
	switch state := query.Get("state"); {
	case state != "" && subtle.ConstantTimeCompare([]byte(state), []byte(s.state)) != 1:
		return phrase.Failure("A reply from another sign-in, perhaps an old tab, was ignored. Tokentray is still waiting. Use its newest link.")
	case query.Get("code") == "" && query.Get("error") == "":
		return phrase.Failure("A reply with no sign-in code was ignored. Tokentray is still waiting. Allow access in the browser first.")
	}
	select {
	case s.callbacks <- query:
	default:
	}
	return nil
}

// checkIssuer applies RFC 9207 to a callback's iss.
func (p *Provider) checkIssuer(issuer string) error {
	switch {
	case issuer == "" && p.IssuerInCallback:
		return p.namedRefusal("Could not verify that the reply came from {{.Provider}} (it has no iss value), so it was not used. Try again. If this continues, contact the provider.")
	case issuer != "" && p.Issuer != "" && !sameIssuer(p.Issuer, issuer):
		return refusal(phrase.Of("The reply came from {{.Other}} instead of {{.Issuer}}, so it was not used. Check the provider's address.",
			phrase.With{"Other": phrase.Printable(issuer), "Issuer": p.Issuer}))
	}
	return nil
}

func (c *Client) callbackFault(query url.Values) *phrase.Error {
	secrets := []string{query.Get("code"), c.Secret}
	return c.fault(&reply{status: http.StatusOK, fields: foldFields(formObject(query)), secrets: secrets})
}
