package auth

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"net"
	"net/http"
	"net/url"
	"strings"
	"testing"
	"time"

	"tokentray/auth/phrase"
)

type attempt struct {
	*BrowserSignIn
	strays chan string
	result chan error
	cancel context.CancelFunc
}

func plainPage(w http.ResponseWriter, outcome error) {
	text := fmt.Sprint("outcome: ", outcome)
	w.Header().Set("Content-Length", fmt.Sprint(len(text)))
	fmt.Fprint(w, text)
}

func begin(t *testing.T, redirect string, save func(Token) error) attempt {
	t.Helper()
	a := attempt{strays: make(chan string, 10), result: make(chan error, 1)}
	client := newClient(t, `issuer = "https://login.acme.example"`, answering(200, `{"access_token":"A1"}`))
	var err error
	a.BrowserSignIn, err = client.StartBrowser(BrowserOptions{RedirectURI: redirect, Stray: func(s phrase.Text) { a.strays <- s.String() }, Page: plainPage})
	if err != nil {
		t.Fatal(err)
	}
	var ctx context.Context
	ctx, a.cancel = context.WithCancel(t.Context())
	go func() { a.result <- a.Wait(ctx, save) }()
	return a
}

func saved(Token) error { return nil }

func (a attempt) callback(query string) string {
	return a.RedirectURI + "?state=" + a.state + "&" + query
}

func (a attempt) host() string {
	u, _ := url.Parse(a.RedirectURI)
	return u.Host
}

func visit(t *testing.T, address string) string {
	t.Helper()
	response, err := http.Get(address)
	if err != nil {
		t.Fatal(err)
	}
	defer response.Body.Close()
	page, err := io.ReadAll(response.Body)
	if err != nil {
		t.Fatal(err)
	}
	return string(page)
}

func TestLocalhostIsBothIPFamiliesAndNoOtherInterface(t *testing.T) {
	hosts := []string{"127.0.0.1"}
	if l, err := net.Listen("tcp", "[::1]:0"); err == nil {
		l.Close()
		hosts = append(hosts, "[::1]")
	}
	for _, host := range hosts {
		a := begin(t, "http://localhost:0/callback", saved)
		for _, l := range a.listeners {
			if !l.Addr().(*net.TCPAddr).IP.IsLoopback() {
				t.Errorf("it listens on %v", l.Addr())
			}
		}
		visit(t, strings.Replace(a.callback("code=c"), "localhost", host, 1))
		if err := <-a.result; err != nil {
			t.Errorf("%s: %v", host, err)
		}
	}
}

func TestStraysAndRudeConnectionsDoNotEndTheWait(t *testing.T) {
	a := begin(t, "http://127.0.0.1:0/callback", saved)
	for _, opening := range []string{"", "GET /callback?sta", "\x16\x03\x01\x02\x00"} {
		conn, err := net.Dial("tcp", a.host())
		if err != nil {
			t.Fatal(err)
		}
		defer conn.Close()
		fmt.Fprint(conn, opening)
	}
	visit(t, "http://"+a.host()+"/favicon.ico")
	for address, want := range map[string]string{
		a.RedirectURI + "?code=c": "no state value", a.RedirectURI + "?error=access_denied&state=old": "old tab", a.callback(""): "no sign-in code",
	} {
		if page, notice := visit(t, address), <-a.strays; !strings.Contains(page, want) || !strings.Contains(notice, want) {
			t.Errorf("%s gave %q and %q", address, page, notice)
		}
	}
	if page := visit(t, a.callback("code=c")); page != "outcome: <nil>" || <-a.result != nil {
		t.Errorf("the real callback got %q", page)
	}
}

func TestTheBrowserHearsOnlyWhatTheSaveSays(t *testing.T) {
	a := begin(t, "http://127.0.0.1:0/callback", func(Token) error { return errors.New("disk full") })
	if page := visit(t, a.callback("code=c")); page != "outcome: disk full" {
		t.Errorf("got %q", page)
	}
}

func TestEveryEndingFreesThePort(t *testing.T) {
	for want, end := range map[string]func(attempt){
		"cancelled":  func(a attempt) { a.cancel() },
		"was denied": func(a attempt) { visit(t, a.callback("error=access_denied")) },
		"instead of": func(a attempt) { visit(t, a.callback("code=c&iss=https://other.example")) },
	} {
		a := begin(t, "http://localhost:0/callback", saved)
		end(a)
		if err := <-a.result; err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
		if _, err := ChooseRedirect(a.RedirectURI); err != nil {
			t.Errorf("after %q: %v", want, err)
		}
	}
}

func TestATimeOutNamesTheRedirectAddress(t *testing.T) {
	s, _ := newClient(t, "", nil).StartBrowser(BrowserOptions{RedirectURI: "http://127.0.0.1:0/exact/"})
	ctx, cancel := context.WithDeadline(t.Context(), time.Now())
	defer cancel()
	if err := s.Wait(ctx, saved); !strings.Contains(err.Error(), "/exact/, including any slash") {
		t.Errorf("got %v", err)
	}
}

func TestABusyPortIsNamedAndTheAddressCanBePastedInstead(t *testing.T) {
	holder := begin(t, "http://127.0.0.1:0/callback", saved)
	client, options := newClient(t, "", answering(200, `{"access_token":"A1"}`)), BrowserOptions{RedirectURI: holder.RedirectURI}
	if _, err := client.StartBrowser(options); phrase.Explain(err).Fault != PortBusy || !strings.Contains(err.Error(), "in use by another program") {
		t.Fatalf("got %v", err)
	}
	options.PasteOnly = true
	s, err := client.StartBrowser(options)
	if err != nil {
		t.Fatal(err)
	}
	if s.Paste("hello") == nil || s.Paste(holder.callback("code=c")) == nil {
		t.Error("a wrong address was taken")
	}
	if err := errors.Join(s.Paste(" “"+s.RedirectURI+"?code=c&state="+s.state+"#_=_”\n"), s.Wait(t.Context(), saved)); err != nil {
		t.Error(err)
	}
	if fault := portFault("50000", wsaAccessDenied); !strings.Contains(fault.Error(), "Windows has reserved") {
		t.Errorf("got %v", fault)
	}
}

func FuzzCallback(f *testing.F) {
	for _, seed := range []string{"/?code=c&state=RIGHT", "/?state=RIGHT&error=%1b[2J&error_description=%00", "/?code=c&state=WRONG", "?state=%zz;&=", "/?state=RIGHT"} {
		f.Add(seed)
	}
	client := newClient(f, "", answering(200, `{"access_token":"A1"}`))
	f.Fuzz(func(t *testing.T, address string) {
		s := &BrowserSignIn{client: client, state: "RIGHT", callbacks: make(chan url.Values, 1)}
		if s.Paste(address) != nil {
			return
		}
		query := <-s.callbacks
		_, err := s.exchange(t.Context(), query)
		if cmp.Or(query.Get("state"), "RIGHT") != "RIGHT" || (err == nil) != (query.Get("error") == "") || err != nil && strings.ContainsAny(err.Error(), "\x1b\r\n") {
			t.Errorf("%v gave %q", query, err)
		}
	})
}
