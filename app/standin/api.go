package standin

import (
	"cmp"
	"encoding/json"
	"io"
	"net/http"
	"slices"
	"strings"
)

// carriedToken returns the access token, and whether it came in the header that the provider wants for its sort.
func (d dialect) carriedToken(call api, r *http.Request) (token string, found bool) {
	if name, prefix, own := strings.Cut(d.personalHeader, ": "); own && r.Header.Get(name) == prefix+PersonalToken {
		return PersonalToken, true
	}
	token, found = strings.CutPrefix(r.Header.Get("Authorization"), cmp.Or(call.header, "Bearer "))
	return token, found && (token != PersonalToken || d.personalHeader == "")
}

func (w *World) identify(d dialect, call api, rw http.ResponseWriter, r *http.Request) {
	token, found := d.carriedToken(call, r)
	body, _ := io.ReadAll(r.Body) // A short read fails the comparison.
	switch {
	case !found || call.also != "" && r.Header.Get(call.also) == "":
		w.refuse(rw, r, "a header is not as documented")
	case r.Method != cmp.Or(call.method, http.MethodGet) || !strings.Contains(string(body), call.body):
		w.refuse(rw, r, "the method or the body is not as documented")
	case w.grantOfAccess(token) == nil || call.noPersonal && token == PersonalToken:
		for name, value := range d.deadHeaders {
			rw.Header().Set(name, value)
		}
		cmp.Or(d.deadToken, answer{http.StatusUnauthorized, "Unauthorized"}).write(rw)
	case token != PersonalToken && !d.covers(w.grantOfAccess(token).scope, call.scope):
		answer{http.StatusForbidden, `{"error":"insufficient_scope"}`}.write(rw)
	default:
		reply := call.reply
		if token == PersonalToken {
			reply = cmp.Or(call.personalReply, reply)
		}
		answer{http.StatusOK, strings.NewReplacer(`"NAME"`, w.quotedName(), "4711", cmp.Or(w.behaviour.UserID, "4711")).Replace(reply)}.write(rw)
	}
}

func (w *World) quotedName() string { return string(must(json.Marshal(w.behaviour.Name))) }

func (w *World) revoke(d dialect, rw http.ResponseWriter, r *http.Request) {
	how := d.revoke
	params, ok := readParams(r, how.params)
	params = d.standardNames(params)
	_, _, allowed := credentials(r, params, how.client)
	token := params.Get(cmp.Or(how.field, "token"))
	rightKind := token == PersonalToken || strings.HasPrefix(token, Mark+how.token)
	if !ok || !allowed || !rightKind || r.Method != cmp.Or(how.method, http.MethodPost) || lacking(r.Header.Get, how.headers) != "" {
		w.refuse(rw, r, "the revocation is not as documented")
		return
	}
	if g := w.find(func(g *grant) bool { return g.refresh == token || slices.Contains(g.access, token) }); g != nil {
		g.revoked = true
	}
	answer{http.StatusOK, how.reply}.write(rw)
}
