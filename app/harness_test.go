package app

import (
	"context"
	"errors"
	"io"
	"net/http"
	"net/url"
	"strings"
	"sync"
	"testing"
	"time"

	"go.uber.org/goleak"

	"tokentray/app/control"
	"tokentray/app/standin"
	"tokentray/app/store/settings"
	"tokentray/app/store/vault"
	"tokentray/auth/phrase"
)

func TestMain(m *testing.M) {
	// The log's rotation has no way to be stopped, nor has the goroutine behind Windows' pipes.
	goleak.VerifyTestMain(m, goleak.IgnoreAnyFunction("gopkg.in/natefinch/lumberjack%2ev2.(*Logger).millRun"),
		goleak.IgnoreAnyFunction("github.com/Microsoft/go-winio.ioCompletionProcessor"))
}

// memory is a keyring and a desktop that only remember.
type memory struct {
	mu        sync.Mutex
	keys      map[string]string
	clipboard string
	private   bool
	notices   []string
	atLogin   bool
	// asked counts the requests for permission to notify.
	asked int
}

func (m *memory) with(use func()) {
	m.mu.Lock()
	defer m.mu.Unlock()
	use()
}

func (m *memory) Get(name string) (key string, err error) {
	if m.with(func() { key = m.keys[name] }); key == "" {
		err = vault.ErrAbsent
	}
	return key, err
}

func (m *memory) Set(name, key string) error { m.with(func() { m.keys[name] = key }); return nil }
func (m *memory) HasDisplay() bool           { return true }
func (m *memory) HasTrayHost() bool          { return true }
func (m *memory) CheckDisplay() error        { return nil }
func (m *memory) PersonIsAvailable() bool    { return true }
func (m *memory) ShowFailure(_, _ string)    {}
func (m *memory) CheckClipboard() error      { return nil }
func (m *memory) OpenBrowser(string) error   { return errors.ErrUnsupported }
func (m *memory) StartsAtLogin() (on bool)   { m.with(func() { on = m.atLogin }); return on }
func (m *memory) copied() (text string)      { m.with(func() { text = m.clipboard }); return text }
func (m *memory) told() (text string) {
	m.with(func() { text = strings.Join(m.notices, "\n") })
	return text
}

func (m *memory) SetStartAtLogin(on bool) error { m.with(func() { m.atLogin = on }); return nil }

func (m *memory) AskToNotify() { m.with(func() { m.asked++ }) }

func (m *memory) NotifyWithClick(title, text string, _ func()) { m.Notify(title, text) }

func (m *memory) Notify(title, text string) {
	m.with(func() { m.notices = append(m.notices, title+": "+text) })
}

func (m *memory) Copy(text string, secret bool) error {
	m.with(func() { m.clipboard, m.private = text, secret })
	return nil
}

func (m *memory) ClearIfHolds(text string) {
	m.with(func() {
		if m.clipboard == text {
			m.clipboard = ""
		}
	})
}

// rig is a real keeper on its real socket, with the stand-ins for a network.
type rig struct {
	*testing.T
	*memory
	world   *standin.World
	options Options
	client  control.Client
	server  *Server
	stop    func()
}

func newRig(t *testing.T, adjust ...func(*Options)) *rig {
	r := &rig{T: t, memory: &memory{keys: map[string]string{}}, world: standin.New()}
	r.options = Options{
		Home: t.TempDir(), Version: "test", Desktop: r.memory, keyring: r.memory, transport: r.world.Transport(),
		staleAfter: time.Minute, filePatience: 5 * time.Second, workFactor: 1, tellAtOnce: true,
	}
	for _, change := range adjust {
		change(&r.options)
	}
	r.client.Home = r.options.Home
	r.start()
	t.Cleanup(func() {
		r.stop()
		r.world.Close()
		for _, violation := range r.world.Violations() {
			t.Error("not as documented:", violation)
		}
	})
	return r
}

func (r *rig) start() {
	server, err := Open(r.options)
	if err != nil {
		r.Fatal(err)
	}
	ctx, cancel := context.WithCancel(context.Background())
	var running sync.WaitGroup
	running.Go(func() { server.Run(ctx) })
	r.server, r.stop = server, func() { cancel(); running.Wait() }
	must(r, control.Status, none{})
}

func (r *rig) restart() {
	r.stop()
	r.start()
}

func try[In, Out any](r *rig, call control.Call[In, Out], in In) error {
	_, err := call.Do(r.Context(), r.client, in)
	return err
}

func must[In, Out any](r *rig, call control.Call[In, Out], in In) Out {
	r.Helper()
	out, err := call.Do(r.Context(), r.client, in)
	if err != nil {
		r.Fatal(err)
	}
	return out
}

func (r *rig) wantError(err error, text string) {
	r.Helper()
	if err == nil || !strings.Contains(err.Error(), text) {
		r.Errorf("got the error %v, want %q in it", err, text)
	}
}

func (r *rig) eventually(what string, holds func() bool) {
	r.Helper()
	for deadline := time.Now().Add(time.Minute); !holds(); time.Sleep(20 * time.Millisecond) {
		if time.Now().After(deadline) {
			r.Fatal("this never came true:", what)
		}
	}
}

// fetch returns a reply's status, headers and body.
func (r *rig) fetch(method, address string, form url.Values, headers ...string) (int, http.Header, string) {
	r.Helper()
	request, err := http.NewRequest(method, address, strings.NewReader(form.Encode()))
	if err != nil {
		r.Fatal(err)
	}
	for _, header := range append(headers, "Content-Type: application/x-www-form-urlencoded") {
		name, value, _ := strings.Cut(header, ": ")
		if request.Header.Set(name, value); name == "Host" {
			request.Host = value
		}
	}
	response, err := (&http.Client{Transport: r.world.Transport()}).Do(request)
	if err != nil {
		r.Fatal(err)
	}
	defer response.Body.Close()
	body, _ := io.ReadAll(response.Body)
	return response.StatusCode, response.Header, string(body)
}

func (r *rig) get(address string, headers ...string) (int, string) {
	r.Helper()
	status, _, body := r.fetch(http.MethodGet, address, nil, headers...)
	return status, body
}

// signIn plays the person, and returns the page that their browser ends on.
func (r *rig) signIn(request control.SignInRequest) (account control.Account, page string, err error) {
	r.Helper()
	if request.RedirectURI == "" && request.Reconnect == "" {
		// Tests run side by side, so none can have the fixed port.
		if provider, err := control.Describe.Do(r.Context(), r.client, request.Provider); err == nil {
			request.RedirectURI = strings.Replace(provider.RedirectURI, ":21846", ":0", 1)
		}
	}
	started, err := control.StartSignIn.Do(r.Context(), r.client, request)
	switch {
	case err != nil:
		return account, "", err
	case strings.Contains(started.URL, "client_id=tokentray&"):
		_, _, page = r.fetch(http.MethodPost, started.URL, url.Values{"decision": {"allow"}})
	case started.URL != "" && started.Code == "":
		_, page = r.get(started.URL)
	}
	account, err = r.client.Await(r.Context(), started.ID, func(phrase.Text) {})
	return account, page, err
}

func requestFor(provider string) control.SignInRequest {
	request := control.SignInRequest{Provider: control.ProviderRef{Name: provider}}
	if provider != "demo" && provider != "resend" {
		request.ClientID, request.ClientSecret = standin.ClientID, standin.ClientSecret
	}
	return request
}

func (r *rig) connect(request control.SignInRequest) control.Account {
	r.Helper()
	account, _, err := r.signIn(request)
	if err != nil {
		r.Fatal(err)
	}
	return account
}

func (r *rig) token(a control.Account) string {
	r.Helper()
	return must(r, control.Token, control.TokenRequest{Account: a.ID})
}

func (r *rig) refresh(a control.Account) error {
	return try(r, control.Refresh, control.RefreshRequest{Account: a.ID, AwaitFiles: true})
}

func (r *rig) accounts() []control.Account { return must(r, control.List, none{}).Accounts }

func (r *rig) behave(change func(*standin.Behaviour)) { r.world.Change(change) }

// answerWith makes the stand-ins give one answer to every request whose path has that ending. Status 0 ends that.
func (r *rig) answerWith(ending string, status int, body string) {
	r.behave(func(b *standin.Behaviour) {
		b.Intercept = func(w http.ResponseWriter, request *http.Request) bool {
			if status == 0 || !strings.HasSuffix(request.URL.Path, ending) {
				return false
			}
			http.Error(w, body, status)
			return true
		}
	})
}

func (r *rig) changeSettings(change func(*settings.Settings)) {
	r.Helper()
	wanted := must(r, control.Status, none{}).Settings
	change(&wanted)
	must(r, control.ChangeSettings, wanted.List())
}
