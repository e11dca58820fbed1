package standin

import (
	"encoding/json"
	"fmt"
	"net/http"
	"slices"
)

func (w *World) register(how registration, rw http.ResponseWriter, r *http.Request) {
	if r.Method != http.MethodPost || !how.accepts(r) {
		w.refuse(rw, r, "the registration is not as documented")
		return
	}
	w.serial++
	id := fmt.Sprint("registered-", w.serial)
	w.registered = append(w.registered, id)
	secret := ""
	if how.secret {
		secret = fmt.Sprintf(`,"client_secret":%q`, w.behaviour.Secret)
	}
	answer{http.StatusCreated, fmt.Sprintf(`{"client_id":%q,"client_id_issued_at":1%s}`, id, secret)}.write(rw)
}

func (how registration) accepts(r *http.Request) bool {
	if how.formScope != "" {
		params, isForm := readParams(r, "form")
		needed := map[string]string{"client_name": "", "redirect_uris": "", how.formScope: ""}
		return isForm && lacking(params.Get, needed) == ""
	}
	var client struct {
		Name      string   `json:"client_name"`
		Redirects []string `json:"redirect_uris"`
		Grants    []string `json:"grant_types"`
		Method    string   `json:"token_endpoint_auth_method"`
		Scope     string   `json:"scope"`
	}
	if json.NewDecoder(r.Body).Decode(&client) != nil || client.Name == "" || len(client.Redirects) != 1 {
		return false
	}
	rightGrants := slices.Contains(client.Grants, "refresh_token") && (!how.noDevice || !slices.Contains(client.Grants, deviceGrant))
	return rightGrants && how.secret == (client.Method != "none") && !wrongSeparator("", client.Scope)
}

// DisableRegistered makes the providers disown every client that was registered dynamically.
func (w *World) DisableRegistered() {
	w.mu.Lock()
	defer w.mu.Unlock()
	w.registered = nil
}
