package standin

import (
	"encoding/json"
	"fmt"
	"net/http"
	"slices"
)

// routeExtras adds what a dialect cannot describe: a redirect, discovery and registration.
func (w *World) routeExtras() {
	w.routes["raindrop.io/oauth/access_token"] = func(rw http.ResponseWriter, r *http.Request) {
		http.Redirect(rw, r, "https://api.raindrop.io/v1/oauth/access_token", http.StatusTemporaryRedirect)
	}
	w.routes["acme.example/.well-known/oauth-authorization-server"] = func(rw http.ResponseWriter, _ *http.Request) {
		answer{http.StatusOK, `{"issuer":"https://acme.example","authorization_endpoint":"https://acme.example/oauth/authorize",
			"token_endpoint":"https://acme.example/oauth/token","device_authorization_endpoint":"https://acme.example/oauth/device",
			"revocation_endpoint":"https://acme.example/oauth/revoke","registration_endpoint":"https://acme.example/oauth/register",
			"userinfo_endpoint":"https://acme.example/userinfo","scopes_supported":["openid","offline_access","admin"]}`}.write(rw)
	}
	w.routes["acme.example/oauth/register"] = w.register
	w.routes["api.resend.com/oauth/register"] = w.register
}

func (w *World) register(rw http.ResponseWriter, r *http.Request) {
	var client struct {
		Name      string   `json:"client_name"`
		Redirects []string `json:"redirect_uris"`
		Grants    []string `json:"grant_types"`
		Method    string   `json:"token_endpoint_auth_method"`
	}
	if json.NewDecoder(r.Body).Decode(&client) != nil || client.Name == "" || len(client.Redirects) != 1 || client.Method != "none" ||
		!slices.Contains(client.Grants, "refresh_token") || r.Host == "api.resend.com" && len(client.Grants) != 2 {
		w.refuse(rw, r, "the registration is not as documented")
		return
	}
	w.serial++
	id := fmt.Sprint("registered-", w.serial)
	w.registered = append(w.registered, id)
	answer{http.StatusCreated, fmt.Sprintf(`{"client_id":%q,"client_id_issued_at":1}`, id)}.write(rw)
}

// DisableRegistered makes the providers disown every client that was registered dynamically.
func (w *World) DisableRegistered() {
	w.mu.Lock()
	defer w.mu.Unlock()
	w.registered = nil
}
