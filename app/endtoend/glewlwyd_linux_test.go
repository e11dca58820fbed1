package endtoend

import (
	"bufio"
	"fmt"
	"io"
	"net/http"
	"net/http/cookiejar"
	"net/url"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"tokentray/app/standin"
)

// glewlwyd is an OAuth server written in C. As its guide says, it starts from its sample database, and its administrator
// adds the OpenID Connect plugin, a scope, a person and the clients. That is done here through the API behind its pages.
type glewlwyd struct {
	*machine
	api, issuer, redirect string
	admin                 *http.Client
}

const glewlwydConfig = `port=%d
bind_address="127.0.0.1"
external_url="http://127.0.0.1:%[1]d"
login_url="login.html"
api_prefix="api"
log_mode="console"
log_level="WARNING"
cookie_secure=0
admin_scope="g_admin"
profile_scope="g_profile"
hash_algorithm="SHA512"
user_module_path="%[2]s/user"
user_middleware_module_path="%[3]s"
client_module_path="%[2]s/client"
user_auth_scheme_module_path="%[2]s/scheme"
plugin_module_path="%[2]s/plugin"
database={type="sqlite3"; path="%[4]s"}
`

const glewlwydPlugin = `{"module":"oidc","name":"oidc","display_name":"OIDC","parameters":{
	"iss":%q,"jwt-type":"sha","jwt-key-size":"256","key":"a key that signs the tokens of one test",
	"access-token-duration":3600,"refresh-token-duration":1209600,"code-duration":600,
	"refresh-token-rolling":true,"refresh-token-one-use":"always","allow-non-oidc":true,"pkce-allowed":true,
	"auth-type-code-enabled":true,"auth-type-refresh-enabled":true,"auth-type-client-enabled":true,"auth-type-device-enabled":true,
	"device-authorization-expiration":600,"device-authorization-interval":1,"name-claim":"mandatory",
	"introspection-revocation-allowed":true,"introspection-revocation-allow-target-client":true}}`

func startGlewlwyd(m *machine) *glewlwyd {
	usr, port := filepath.Join(*interop, "glewlwyd", "usr"), standin.ReservePort(m)
	database := filepath.Join(m.TempDir(), "glewlwyd.db")
	m.check(exec.Command("sqlite3", database, fmt.Sprintf(".read '%s/share/dbconfig-common/data/glewlwyd/install/sqlite3'", usr)).Run())
	config := m.writeFile("glewlwyd.conf", fmt.Sprintf(glewlwydConfig, port, usr+"/lib/glewlwyd", m.TempDir(), database))
	server := exec.Command(usr+"/bin/glewlwyd", "--config-file="+config)
	server.Stdout, server.Stderr = m.Output(), m.Output()
	m.start(server)

	s := &glewlwyd{machine: m, api: fmt.Sprintf("http://127.0.0.1:%d/api", port), redirect: fmt.Sprintf("http://127.0.0.1:%d/callback", standin.ReservePort(m))}
	s.issuer = s.api + "/oidc"
	m.eventually("Glewlwyd answers", func() bool {
		response, err := http.Get(s.api)
		return err == nil && response.Body.Close() == nil
	})
	s.admin = s.logIn("admin")
	s.send(s.admin, "POST /mod/plugin/", fmt.Sprintf(glewlwydPlugin, s.issuer))
	s.send(s.admin, "POST /scope/", `{"name":"reports","display_name":"Reports","password_required":true,"scheme":{}}`)
	s.send(s.admin, "POST /user/", `{"username":"ann","name":"Ann","password":"password","scope":["openid","reports","g_profile"]}`)
	s.send(s.admin, "POST /client/", s.clientWith("desktop", standin.ClientSecret, `"code","refresh_token","device_authorization"`))
	s.send(s.admin, "POST /client/", s.clientWith("machine", standin.ClientSecret, `"client_credentials"`))
	return s
}

func (s *glewlwyd) clientWith(id, secret, grants string) string {
	return fmt.Sprintf(`{"client_id":%q,"name":%[1]q,"enabled":true,"confidential":true,"password":%q,"scope":["reports"],"redirect_uri":[%q],
		"authorization_type":[%s],"token_endpoint_auth_method":["client_secret_basic"]}`, id, secret, s.redirect, grants)
}

func (s *glewlwyd) logIn(user string) *http.Client {
	jar, _ := cookiejar.New(nil)
	browser := &http.Client{Jar: jar}
	s.send(browser, "POST /auth/", fmt.Sprintf(`{"username":%q,"password":"password"}`, user))
	return browser
}

func (s *glewlwyd) send(browser *http.Client, route, body string) {
	s.Helper()
	method, path, _ := strings.Cut(route, " ")
	request, err := http.NewRequest(method, s.api+path, strings.NewReader(body))
	s.check(err)
	request.Header.Set("Content-Type", "application/json")
	if status, reply := s.fetch(browser, request); status != http.StatusOK {
		s.Fatalf("%s gave %d: %s", route, status, reply)
	}
}

func (s *glewlwyd) fetch(browser *http.Client, request *http.Request) (status int, body string) {
	response, err := browser.Do(request)
	s.check(err)
	defer response.Body.Close()
	reply, _ := io.ReadAll(response.Body)
	return response.StatusCode, string(reply)
}

// accepts asks as a resource server would.
func (s *glewlwyd) accepts(client, secret, token string) bool {
	request, err := http.NewRequest(http.MethodPost, s.issuer+"/introspect", strings.NewReader(url.Values{"token": {token}}.Encode()))
	s.check(err)
	request.Header.Set("Content-Type", "application/x-www-form-urlencoded")
	request.SetBasicAuth(client, secret)
	status, reply := s.fetch(http.DefaultClient, request)
	if status != http.StatusOK {
		s.Fatalf("introspection gave %d: %s", status, reply)
	}
	return strings.Contains(reply, `"active":true`)
}

// signIn runs connect, and does what the login page does for a person who agrees.
func (s *glewlwyd) signIn(args ...string) {
	browser := s.logIn("ann")
	s.send(browser, "PUT /auth/grant/desktop", `{"scope":"openid reports"}`)
	cmd := s.command("tokentray-cli", append(args, "--name", "Ann", "--client-id", "desktop", "--client-secret-stdin", "--no-browser")...)
	cmd.Stdin = strings.NewReader(standin.ClientSecret + "\n")
	out, _ := cmd.StderrPipe()
	p, said := s.start(cmd), ""
	for lines := bufio.NewScanner(out); lines.Scan(); {
		said += lines.Text() + "\n"
		if !strings.HasPrefix(lines.Text(), s.api) {
			continue
		}
		response, err := browser.Get(lines.Text() + "&g_continue")
		s.check(err)
		response.Body.Close()
		if end := response.Request.URL.String(); !strings.HasPrefix(end, s.redirect) && !strings.Contains(end, "deviceComplete") {
			s.Fatal("the browser ended on", end)
		}
	}
	if err := p.wait(); err != nil || !strings.Contains(said, "Connected “Ann”") {
		s.Fatalf("%s: %v: %s", args, err, said)
	}
}

// renewTwiceAndRemove has a restart after each renewal.
func (s *glewlwyd) renewTwiceAndRemove(name, client, secret string) {
	s.Helper()
	token := s.run("token", name)
	for range 2 {
		old := token
		s.run("refresh", name)
		s.run("quit")
		if token = s.run("token", name); token == old || !s.accepts(client, secret, token) {
			s.Fatalf("%s has no new token that works", name)
		}
	}
	if s.run("remove", name); s.accepts(client, secret, token) {
		s.Error("the token works after its revocation")
	}
}

func TestInteropGlewlwyd(t *testing.T) {
	needInterop(t)
	if _, err := exec.LookPath("apt-get"); err != nil {
		t.Skip("Glewlwyd comes from Debian's packages")
	}
	for name, test := range map[string]func(*glewlwyd){
		"the browser flow": func(s *glewlwyd) {
			s.signIn("connect", s.issuer, "--redirect-uri", s.redirect)
			s.renewTwiceAndRemove("Ann", "desktop", standin.ClientSecret)
		},
		"the device flow": func(s *glewlwyd) {
			s.signIn("connect", s.issuer, "--flow", "device")
			s.renewTwiceAndRemove("Ann", "desktop", standin.ClientSecret)
		},
		"an application by address": func(s *glewlwyd) {
			s.run("connect", s.issuer, "--flow", "app", "--name", "job", "--scope", "reports", "--client-id", "machine", "--client-secret-stdin")
			s.renewTwiceAndRemove("job", "machine", standin.ClientSecret)
		},
		"an application from a file, whose secret changes": glewlwydNewSecret,
	} {
		t.Run(name, func(t *testing.T) { test(startGlewlwyd(newMachine(t).withPassphrase())) })
	}
}

func glewlwydNewSecret(s *glewlwyd) {
	file := s.writeFile("reports.toml", strings.ReplaceAll(`name = "Reports"
token_url = "ISSUER/token"
revoke_url = "ISSUER/revoke"
client_auth = "basic-raw"
scopes = ["reports"]
flows = [{kind = "app"}]`, "ISSUER", s.issuer))
	s.run("connect", file, "--client-id", "machine", "--client-secret-stdin")
	s.send(s.admin, "PUT /client/machine", s.clientWith("machine", "changed", `"client_credentials"`))
	if said := s.wantStatus(1, "refresh", "Reports"); !strings.Contains(said, "client ID or secret") { // The reply is a bare 403.
		s.Errorf("it said %q", said)
	}
	secret := s.command("tokentray-cli", "secret", "Reports")
	secret.Stdin = strings.NewReader("changed")
	s.check(secret.Run())
	s.renewTwiceAndRemove("Reports", "machine", "changed")
}
