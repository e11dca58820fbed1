package endtoend

import (
	"bufio"
	"flag"
	"io"
	"net/http"
	"net/http/cookiejar"
	"net/url"
	"os/exec"
	"strings"
	"sync"
	"testing"

	"golang.org/x/net/html"
)

var interop = flag.String("interop", "", "run against other people's software; this folder holds its node_modules")

func needInterop(t *testing.T) {
	if *interop == "" {
		t.Skip("“make interop” runs this")
	}
}

// oidcServer is the certified oidc-provider package, which keeps everything in memory.
type oidcServer struct {
	*machine
	issuer  string
	process process

	mu     sync.Mutex
	events map[string]int
}

func startOIDC(m *machine) *oidcServer {
	s := &oidcServer{machine: m, events: map[string]int{}}
	s.listen("0")
	return s
}

func (s *oidcServer) listen(port string) {
	cmd := exec.Command("node", "testdata/oidc-provider.mjs", *interop, port)
	out, _ := cmd.StdoutPipe()
	s.process = s.start(cmd)
	lines, found := bufio.NewScanner(out), false
	for !found && lines.Scan() {
		s.issuer, found = strings.CutPrefix(lines.Text(), "issuer ")
	}
	if !found {
		s.Fatal("oidc-provider did not start")
	}
	go func() {
		for lines.Scan() {
			s.mu.Lock()
			s.events[strings.TrimPrefix(lines.Text(), "event ")]++
			s.mu.Unlock()
		}
	}()
}

func (s *oidcServer) restartAndForget() {
	s.process.kill()
	s.listen(s.issuer[strings.LastIndex(s.issuer, ":")+1:])
}

func (s *oidcServer) wantEvents(event string, want int) {
	s.Helper()
	got := 0
	s.eventually("the server has "+event, func() bool {
		s.mu.Lock()
		defer s.mu.Unlock()
		got = s.events[event]
		return got >= want
	})
	if got != want {
		s.Errorf("the server has %s %d times, want %d", event, got, want)
	}
}

func (s *oidcServer) accepts(token string) bool {
	response, err := http.PostForm(s.issuer+"/me", url.Values{"access_token": {token}})
	s.check(err)
	defer response.Body.Close()
	return response.StatusCode == http.StatusOK
}

// browse plays a person who logs in and agrees to everything. It returns the page on which there is nothing more to do.
func (s *oidcServer) browse(address, login string) string {
	jar, _ := cookiejar.New(nil)
	browser := &http.Client{Jar: jar}
	response, err := browser.Get(address)
	for range 10 {
		s.check(err)
		page, _ := io.ReadAll(response.Body)
		response.Body.Close()
		action, fields := firstForm(string(page))
		if action == "" {
			return string(page)
		}
		if fields.Has("login") {
			fields.Set("login", login)
			fields.Set("password", "anything")
		}
		target, _ := response.Request.URL.Parse(action)
		response, err = browser.PostForm(target.String(), fields)
	}
	s.Fatal("the forms do not end")
	return ""
}

func firstForm(page string) (action string, fields url.Values) {
	fields = url.Values{}
	document, _ := html.Parse(strings.NewReader(page)) // Any text is HTML.
	for node := range document.Descendants() {
		attributes := map[string]string{}
		for _, a := range node.Attr {
			attributes[a.Key] = a.Val
		}
		if node.Data == "form" && action == "" {
			action = attributes["action"]
		}
		if node.Data == "input" {
			fields.Set(attributes["name"], attributes["value"])
		}
	}
	return action, fields
}

// signIn runs connect or reconnect, follows its link as that person, and returns the last page.
// A command that is still waiting then is ended, as a person would end it. A new account is named after the login.
func (s *oidcServer) signIn(login, input string, args ...string) (page string) {
	s.Helper()
	if args[0] == "connect" {
		args = append(args, "--name", login)
	}
	cmd := s.command("tokentray-cli", append(args, "--no-browser")...)
	cmd.Stdin = strings.NewReader(input)
	out, _ := cmd.StderrPipe()
	p := s.start(cmd)
	said := ""
	for lines := bufio.NewScanner(out); lines.Scan(); {
		said += lines.Text() + "\n"
		if !strings.HasPrefix(lines.Text(), s.issuer) {
			continue
		}
		page = s.browse(lines.Text(), login)
		if strings.Contains(page, "oops!") {
			p.kill()
			return page
		}
	}
	if err := p.wait(); err != nil || strings.Contains(said, "This token cannot be refreshed") {
		s.Fatalf("%s: %v: %s", args, err, said)
	}
	return page
}

// wantStatus runs a command that must fail, and returns what it said.
func (m *machine) wantStatus(want int, args ...string) string {
	m.Helper()
	cmd := m.command("tokentray-cli", args...)
	out, _ := cmd.CombinedOutput()
	if cmd.ProcessState.ExitCode() != want {
		m.Errorf("%s exited with %d, want %d: %s", args, cmd.ProcessState.ExitCode(), want, out)
	}
	return string(out)
}

// refreshTwice proves that the first refresh's refresh token was kept, also across a restart.
func (s *oidcServer) refreshTwice(name string) {
	s.Helper()
	for range 2 {
		old := s.run("token", name)
		s.run("refresh", name)
		s.run("quit")
		if token := s.run("token", name); token == old || !s.accepts(token) || !strings.Contains(s.run("check", name), "It works") {
			s.Fatalf("%s has no new token that works", name)
		}
	}
}

func TestInteropOIDCProvider(t *testing.T) {
	needInterop(t)
	for name, test := range map[string]func(*oidcServer){
		"by its address alone, twice": oidcByAddress,
		"a given client":              oidcGivenClient,
		"the device flow":             oidcDeviceFlow,
		"a posted callback":           oidcFormPost,
		"revoked at the server":       oidcRevokedAtTheServer,
		"a server that forgets":       oidcForgets,
	} {
		t.Run(name, func(t *testing.T) { test(startOIDC(newMachine(t).withPassphrase())) })
	}
}

func oidcByAddress(s *oidcServer) {
	if page := s.signIn("first", "", "connect", s.issuer); !strings.Contains(page, "Connected") {
		s.Fatalf("the browser ended on %q", page)
	}
	s.run("quit")
	s.signIn("second", "", "connect", s.issuer+"/.well-known/openid-configuration")
	s.wantEvents("registered", 1)
	s.refreshTwice("first")
	s.wantEvents("rotated", 2)

	first, second := s.run("token", "first"), s.run("token", "second")
	s.run("remove", "first")
	s.wantEvents("revoked", 1)
	if s.accepts(first) || !s.accepts(second) {
		s.Error("the wrong account was revoked, or none")
	}
}

func oidcGivenClient(s *oidcServer) {
	s.signIn("own", "s/e+c:r=e!t\n", "connect", s.issuer, "--client-id", "given", "--client-secret-stdin")
	s.refreshTwice("own")
	secret := s.command("tokentray-cli", "secret", "own")
	secret.Stdin = strings.NewReader("mistyped")
	if secret.Run() == nil {
		s.Error("a wrong secret was taken")
	}
	s.run("refresh", "own")
	token := s.run("token", "own")
	s.run("remove", "own")
	if s.accepts(token) {
		s.Error("the token works after its revocation")
	}
	s.wantEvents("registered", 0)
}

func oidcDeviceFlow(s *oidcServer) {
	s.signIn("device", "", "connect", s.issuer, "--flow", "device")
	s.refreshTwice("device")
	s.restartAndForget()
	s.signIn("device", "", "reconnect", "device")
	s.refreshTwice("device")
}

func oidcFormPost(s *oidcServer) {
	file := s.writeFile("posted.toml", strings.ReplaceAll(`name = "Posted"
issuer = "ISSUER"
issuer_in_callback = true
authorize_url = "ISSUER/auth"
token_url = "ISSUER/token"
register_url = "ISSUER/reg"
scopes = ["openid", "offline_access"]
authorize_params = { response_mode = "form_post" }
identity = { url = "ISSUER/me" }`, "ISSUER", s.issuer))
	s.signIn("posted", "", "connect", file)
	s.refreshTwice("posted")
}

// A copy of the account on a second computer spends the refresh token, which this server takes for theft.
func oidcRevokedAtTheServer(s *oidcServer) {
	s.signIn("shared", "", "connect", s.issuer)
	export := s.writeFile("export.age", "")
	s.run("export", export, "--passphrase-env")
	other := newMachine(s.T).withPassphrase()
	other.run("import", export, "--passphrase-env")
	other.run("refresh", "shared")
	s.wantStatus(3, "refresh", "shared")
	other.wantStatus(3, "check", "shared")
	if list := other.run("list"); !strings.Contains(list, "needs-sign-in") {
		s.Errorf("the list is %q", list)
	}
}

func oidcForgets(s *oidcServer) {
	s.signIn("old", "", "connect", s.issuer)
	s.restartAndForget()
	if said := s.wantStatus(3, "check", "old"); !strings.Contains(said, "will register again") {
		s.Errorf("it said %q", said)
	}
	s.signIn("old", "", "reconnect", "old")
	s.refreshTwice("old")

	// With no refresh in between, only the browser hears that the registration is gone.
	s.restartAndForget()
	if page := s.signIn("new", "", "connect", s.issuer); !strings.Contains(page, "invalid_client") {
		s.Fatalf("the browser ended on %q", page)
	}
	s.signIn("new", "", "connect", s.issuer)
	s.refreshTwice("new")
	s.wantEvents("registered", 3)
}
