package auth

// This file is the one place that decides what a provider's refusal means, and how sure that is.

import (
	"net/http"
	"slices"
	"strconv"
	"strings"

	"github.com/tidwall/gjson"

	"tokentray/auth/phrase"
)

// verdict is a reading of a reply that turned a request down.
type verdict struct {
	kind     phrase.Kind
	evidence phrase.Evidence
	// code is the reply's own, or the standard one that its words suggest.
	code string
	text phrase.Pattern
}

// verdictOfCode reads the codes that mean the same everywhere.
func verdictOfCode(code string) (v verdict, known bool) {
	switch code {
	case "invalid_grant", "invalid_token", "bad_refresh_token", "invalid_refresh_token",
		"expired_token", "token_expired", "interaction_required":
		return verdict{phrase.Refused, phrase.Stated, code, grantEnded}, true
	case "invalid_client", "incorrect_client_credentials", "incorrect_application_credentials":
		return verdict{phrase.ClientRefused, phrase.Stated, code, wrongClient}, true
	case "deleted_client", "disabled_client", "client_deleted", "client_disabled":
		return verdict{phrase.ClientRefused, phrase.Stated, code, clientGone}, true
	case "unauthorized_client":
		return verdict{phrase.ClientRefused, phrase.Stated, code, wrongFlow}, true
	case "server_error", "temporarily_unavailable":
		return verdict{phrase.Passing, phrase.Stated, code, inTrouble}, true
	case "access_denied", "authorization_declined":
		return verdict{phrase.Passing, phrase.Unexplained, code, notAllowed}, true
	case "invalid_scope", "insufficient_scope":
		return verdict{phrase.Passing, phrase.Unexplained, code, wrongScope}, true
	case "unsupported_grant_type":
		return verdict{phrase.Passing, phrase.Unexplained, code, wrongFlow}, true
	case "invalid_request":
		return verdict{phrase.Passing, phrase.Unexplained, code, wrongRequest}, true
	case "redirect_uri_mismatch", "invalid_redirect_uri":
		return verdict{phrase.Passing, phrase.Unexplained, code, wrongRedirect}, true
	}
	return verdict{phrase.Passing, phrase.Unexplained, code, turnedDown}, false
}

// judge weighs a complaint, from the strongest evidence to the weakest.
// endsByStatus is set when the provider file names the reply's status as a refusal.
func (p *Provider) judge(said complaint, endsByStatus bool) verdict {
	if slices.ContainsFunc(p.Refusals, said.is) {
		return verdict{phrase.Refused, phrase.Stated, said.code, grantEnded}
	}
	byCode, known := verdictOfCode(said.code)
	if byCode.text == wrongClient && said.mentions("deleted") && !said.mentions("secret") {
		byCode.text = clientGone
	}
	// Many servers answer every fault with invalid_request, and put the real one in words.
	if known && said.code != "invalid_request" {
		if said.loose && byCode.kind == phrase.Refused && !endsByStatus {
			return verdict{phrase.Refused, phrase.FromWords, said.code, mayHaveEnded}
		}
		return byCode
	}
	guess := ""
	if p.Errors[said.code] == "" {
		guess = said.guessCode()
	}
	switch {
	case guess == "invalid_client":
		return verdict{phrase.ClientRefused, phrase.FromWords, guess, wrongClient}
	case endsByStatus && !known:
		return verdict{phrase.Refused, phrase.Stated, "invalid_grant", grantEnded}
	case guess != "":
		return verdict{phrase.Refused, phrase.FromWords, guess, mayHaveEnded}
	}
	return byCode
}

// fault explains a reply that did not give what was asked for.
// refusalStatuses are those by which this address is known to say that the grant or token has ended.
func (c *Client) fault(r *reply, refusalStatuses ...int) *phrase.Error {
	p, said, later := c.Provider, r.complaint(), phrase.Of(phrase.TryLater)
	values := phrase.With{"Provider": p.Name, "Status": strconv.Itoa(r.status)}
	fault := phrase.Saying(nil)
	fault.RetryAfter, fault.Status, fault.Words = r.retryAfter(), r.status, said.code+" "+said.description
	endsByStatus := slices.Contains(refusalStatuses, r.status)
	if said.description != "" {
		later = said.quote(r).And(later)
	}
	switch {
	case r.status == http.StatusTooManyRequests:
		fault.Message = p.wordsFor(said.code, p.inSentence("{{.Provider}} is limiting requests for now.")).And(later)
		fault.Code = "slow_down"
	case r.status >= 500 || r.status == http.StatusRequestTimeout:
		fault.Message = phrase.Of("{{.Provider}} is having problems (HTTP {{.Status}}).", values).And(later)
		fault.ReplyLost = true
	case r.redirected != nil:
		fault.Message = r.redirected
	case r.isBotCheck():
		fault.Message = p.inSentence("{{.Provider}}'s check for bots stopped the request. If you use a VPN, try without it.")
	case r.webPage: // It is a gateway's or a firewall's, and says nothing of the grant.
		fault.Message = phrase.Of("{{.Provider}} sent a web page instead of a reply (HTTP {{.Status}}).", values).And(later)
	case r.status == http.StatusNotFound && !r.doc.Exists() && !endsByStatus:
		fault.Message = p.inSentence("{{.Provider}} has nothing at that address (HTTP 404). If this continues, correct its provider file, or update Tokentray.")
	case r.succeeded() && said == complaint{}:
		fault.Message = phrase.Of("{{.Provider}} sent a reply that could not be used (HTTP {{.Status}}).", values).And(later)
		fault.ReplyLost = true
	default:
		v := p.judge(said, endsByStatus)
		if p.forApp && v.text == turnedDown && (r.status == http.StatusUnauthorized || r.status == http.StatusForbidden) {
			v.kind, v.text = phrase.ClientRefused, wrongClient // The request held nothing else, but this stays a guess.
		}
		fault.Kind, fault.Evidence, fault.Code = v.kind, v.evidence, v.code
		if v.kind == phrase.ClientRefused {
			fault.Field = FieldSecret
		}
		fault.SecretMissing = v.kind == phrase.ClientRefused && c.Secret == "" && said.asksForSecret()
		fault.ClientGone = v.text == clientGone
		fault.Quote, fault.KnownMessage = said.quote(r), p.wordsForMessage(said, nil) != nil
		fault.Message = c.explain(v, said, fault.SecretMissing).And(fault.Quote)
	}
	fault.Inconclusive = fault.Kind == phrase.Passing && r.mayFollowSuccess()
	return fault
}

// isBotCheck knows Cloudflare's mark.
func (r *reply) isBotCheck() bool { return r.webPage && r.header.Get("Cf-Mitigated") != "" }

// mayFollowSuccess reports whether the provider may have done what was asked, and its answer was then lost or spoilt.
func (r *reply) mayFollowSuccess() bool {
	// With these, Cloudflare says that it never reached the provider.
	const serverDown, unreachable, handshakeFailed, badCertificate = 521, 523, 525, 526
	switch r.status {
	case http.StatusNetworkAuthenticationRequired, serverDown, unreachable, handshakeFailed, badCertificate:
		return false
	case http.StatusServiceUnavailable:
		// Gateways send a bare one when the server behind them hangs up. One that is planned says so.
		return r.header.Get("Retry-After") == "" && r.complaint().code != "temporarily_unavailable"
	}
	// A network's login page cannot answer over HTTPS, so a web page may be the provider's own.
	return r.status >= 500 || r.status == http.StatusRequestTimeout || r.succeeded() || r.ok() && r.webPage
}

// registrationFault is fault for a registration. A closed address is a no, since the person can still give a client ID.
func (c *Client) registrationFault(r *reply) *phrase.Error {
	fault := c.fault(r)
	closed := []int{http.StatusUnauthorized, http.StatusForbidden, http.StatusNotFound, http.StatusMethodNotAllowed}
	switch {
	case r.status == http.StatusTooManyRequests:
		fault.Message = c.Provider.inSentence("{{.Provider}} is limiting registrations from this network for now.").And(phrase.Of(phrase.TryLater))
	case r.ok() && !r.webPage, !r.doc.Exists() && !r.isBotCheck() && slices.Contains(closed, r.status):
		fault.Evidence = phrase.Unexplained
	}
	return fault
}

// tokenFault is fault for a request that carried the access token. It doubts or ends that token, never the grant.
func (c *Client) tokenFault(r *reply, refusalStatuses []int) *phrase.Error {
	fault := c.fault(r, refusalStatuses...)
	fault.Field = "" // The request had no secret in it.
	// Some providers send Retry-After with a dead token too.
	isLimit := fault.RetryAfter > 0 && r.status != http.StatusUnauthorized && !slices.Contains(refusalStatuses, r.status)
	saysInvalidToken := strings.Contains(r.header.Get("WWW-Authenticate"), "invalid_token") // RFC 6750.
	switch {
	case r.status == http.StatusUnauthorized && saysInvalidToken:
		fault.Kind, fault.Evidence = phrase.Refused, phrase.Stated
	case r.webPage, fault.Code == "insufficient_scope", isLimit:
		fault.Kind, fault.Evidence = phrase.Passing, phrase.Stated
		return fault
	case fault.Kind == phrase.Refused:
	case r.status == http.StatusUnauthorized:
		fault.Kind, fault.Evidence = phrase.Refused, phrase.Unexplained
	case r.status == http.StatusForbidden, r.status == http.StatusBadRequest && c.Provider.Errors[fault.Code] == "":
		fault.Kind, fault.Evidence = phrase.Passing, phrase.Unexplained
	default: // Such as a wrong address or a missing plan, which says nothing of the token.
		fault.Kind, fault.Evidence = phrase.Passing, phrase.Stated
		return fault
	}
	turnedAway := c.Provider.inSentence(tokenTurnedAway)
	if fault.Kind != phrase.Refused {
		turnedAway = c.Provider.wordsFor(fault.Code, c.Provider.wordsForMessage(r.complaint(), turnedAway))
	}
	fault.Message = turnedAway.And(fault.Quote)
	return fault
}

// faultInSuccess reads a validation that was answered with HTTP 200, and may still say no.
func (p *Provider) faultInSuccess(r *reply) *phrase.Error {
	fault := p.namedRefusal(tokenTurnedAway)
	switch {
	case r.field("active").Type == gjson.False: // RFC 7662.
		return fault
	case r.field("valid", "is_valid", "success").Type == gjson.False:
		fault.Evidence = phrase.FromWords
		return fault
	}
	return nil
}
