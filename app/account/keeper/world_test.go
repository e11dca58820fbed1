package keeper

import (
	"bytes"
	"cmp"
	"fmt"
	"io/fs"
	"log/slog"
	"maps"
	"net"
	"net/http"
	"net/http/httptest"
	"net/http/httptrace"
	"slices"
	"strings"
	"sync"
	"syscall"
	"testing"
	"testing/synctest"
	"time"

	"github.com/tidwall/gjson"

	"tokentray/app/account/apps"
	"tokentray/app/account/catalog"
	"tokentray/app/control"
	"tokentray/app/standin/reader"
	"tokentray/auth"
	"tokentray/auth/phrase"
)

const acmeFile = `name = "Acme"
authorize_url = "https://acme.example/authorize"
token_url = "https://acme.example/token"
`

// weather is what the network does to a request.
type weather int

const (
	fine weather = iota
	noDNS
	blackHole
	captivePortal
	serverFault
	rateLimited
	lostReplies
	wrongClient
	// These spoil the reply after the provider has rotated.
	gatewayTimeout
	garbledReplies
)

// world is everything around a real keeper, on a synctest clock: a disk, a wall clock, and a
// provider that rotates and revokes a grant whose spent token comes again.
type world struct {
	t *testing.T
	// keeper is replaced only while nothing else runs.
	keeper *Keeper
	source string

	mu                sync.Mutex
	slept, clockError time.Duration
	weather           weather
	latency           time.Duration
	retryAfter        time.Duration
	files             map[string][]byte
	flags             []string
	// savesFail is a disk that takes nothing. A disk that is full still takes the documents that it has room set aside for.
	savesFail, diskFull   bool
	writeTime             time.Duration
	grants                map[string]*serverGrant
	expiries              map[string]time.Time
	requests, validations []time.Time
	changes               []string
	// reader is nil where no test looks at the notifications.
	reader *reader.Reader
	// listenerHangs, if set, holds up each listener until it is closed.
	listenerHangs chan struct{}
	violations    []string
	// override answers a request to that path in the provider's place, unless it has been used up.
	override map[string]*canned
	// dead holds access tokens that were revoked before their time.
	dead map[string]bool

	// killed cuts the keeper off from the disk and the network.
	killed bool
	// killAt is the step of a refresh at which that happens, if any.
	killAt step
	// connectTime passes before a request leaves.
	connectTime time.Duration

	// These break a rule on purpose.
	forgetfulDisk, sleepBlind, unreportedConnections, noRoomSetAside, trustingStart, needlessCaution bool
}

// step is a moment in a refresh.
type step int

const (
	connecting step = iota + 1
	leaving
	rotated
	saving
	saved
)

// reach needs mu held.
func (w *world) reach(now step) {
	if w.killAt == now {
		w.killed, w.killAt = true, 0
	}
}

// canned is an answer that is given a number of times, or always if that is negative.
type canned struct {
	status int
	body   string
	times  int
}

const always = -1

func (w *world) answerWith(path string, status int, body string, times int) {
	w.change(func() { w.override[path] = &canned{status, body, times} })
}

// overridden needs mu held.
func (w *world) overridden(path string, reply *httptest.ResponseRecorder) bool {
	c := w.override[path]
	if c == nil || c.times == 0 {
		return false
	}
	c.times--
	reply.Header().Del("Date")
	http.Error(reply, c.body, c.status)
	return true
}

// habit is how a provider departs from the usual in its refresh replies.
type habit int

const (
	usual habit = iota
	omitsLifetimes
	// repeatsTokens gives the same access token with what is left of its lifetime, until its last seconds.
	repeatsTokens
	// refusesBarely answers a dead grant with a status and nothing else.
	refusesBarely
	habits
)

type serverGrant struct {
	habit     habit
	access    string
	id        string
	lifetime  time.Duration
	serial    int
	rotatedAt time.Time
	// grace is how long the last spent token is forgiven.
	grace    time.Duration
	inFlight int
	revoked  bool
	// lostTo is why the provider's last reply has not reached our disk, and is empty if it has.
	lostTo     cause
	saveFailed bool
	// endsOldToken is set if a refresh ends the access token that it replaces.
	endsOldToken bool
	// preset names one whose rule for refresh tokens the provider's file has too.
	preset string

	// strict is a provider whose file says that it always rotates. Nothing excuses a token that comes after its grace.
	strict  bool
	spent   string
	spentAt time.Time
	// unclear is set while the keeper cannot know whether its refresh token is spent.
	unclear, onItsWay bool

	// app is an application's own access, which its client id names. It has nothing to spend, so nothing excuses its loss.
	app bool
}

// cause is why a sign-in was lost.
type cause string

const (
	lostReply  cause = "a reply was lost"
	killedThen cause = "a kill came between the rotation and the save"
	notSavedAt cause = "the new token could not be saved before a shutdown"
)

// anew returns another grant at the same provider.
func (g *serverGrant) anew() *serverGrant {
	return &serverGrant{lifetime: g.lifetime, habit: g.habit, strict: g.strict, app: g.app, grace: g.grace, endsOldToken: g.endsOldToken, preset: g.preset}
}

func (g *serverGrant) refreshToken() string { return fmt.Sprintf("R.%s.%d", g.id, g.serial) }

func newWorld(t *testing.T) *world { return newWorldWith(t, new(reader.Reader)) }

// newQuietWorld has no notifications. Working them out every 10 s would be most of the cost of a simulated day.
func newQuietWorld(t *testing.T) *world { return newWorldWith(t, nil) }

func newWorldWith(t *testing.T, person *reader.Reader) *world {
	w := &world{t: t, source: acmeFile, latency: 200 * time.Millisecond, files: map[string][]byte{}, grants: map[string]*serverGrant{}, expiries: map[string]time.Time{}}
	w.override, w.dead, w.reader = map[string]*canned{}, map[string]bool{}, person
	w.keeper = w.start()
	t.Cleanup(func() { w.keeper.Stop() })
	return w
}

func (w *world) start() *Keeper { return w.startOn(w) }

func (w *world) startOn(disk Store) *Keeper {
	if read(w, &w.trustingStart) {
		w.answerWith("/validate", http.StatusOK, "{}", len(read(w, &w.files)))
	}
	var k *Keeper
	teller := w.reader.Teller(func() reader.Accounts { return k })
	k = Start(Config{
		Store: disk, Catalog: &catalog.Catalog{}, Transport: w, Log: slog.New(slog.DiscardHandler),
		Wall: func() time.Time {
			w.mu.Lock()
			defer w.mu.Unlock()
			if w.sleepBlind {
				return time.Now()
			}
			return w.trueNow().Add(w.clockError)
		},
		OnChange: func(id string) {
			teller.Changed()
			w.change(func() { w.changes = append(w.changes, id) })
			if hangs := read(w, &w.listenerHangs); hangs != nil {
				<-hangs
			}
		},
		HideNames: func() bool { return false },
	})
	if w.reader == nil {
		return k
	}
	stopTelling := teller.Start()
	k.work.Go(func() {
		<-k.ctx.Done()
		stopTelling()
	})
	return k
}

func (w *world) restart() {
	w.keeper.Stop()
	w.change(func() {
		for _, g := range w.grants {
			if g.saveFailed {
				g.lostTo = notSavedAt
			}
		}
	})
	w.keeper = w.start()
}

func (w *world) change(change func()) {
	w.mu.Lock()
	defer w.mu.Unlock()
	change()
}

func read[T any](w *world, value *T) T {
	w.mu.Lock()
	defer w.mu.Unlock()
	return *value
}

// trueNow needs mu held. The monotonic clock, which is synctest's, stands still during sleep.
func (w *world) trueNow() time.Time { return time.Now().Add(w.slept) }

func (w *world) violate(format string, args ...any) {
	w.violations = append(w.violations, fmt.Sprintf(format, args...))
}

// connect signs in to a new grant, for a new account or the one with that id.
func (w *world) connect(lifetime time.Duration, replaces string) string {
	return w.connectTo(&serverGrant{lifetime: lifetime}, replaces)
}

func (w *world) connectTo(g *serverGrant, replaces string) string {
	w.mu.Lock()
	g.id = fmt.Sprint("g", len(w.grants))
	w.grants[g.id] = g
	token := w.issue(g)
	token.Date = w.trueNow() // A sign-in's reply has a Date header, as any other has.
	w.mu.Unlock()
	source := w.source
	preset, err := w.keeper.Catalog.Resolve(cmp.Or(g.preset, "twitch"), "", nil)
	if err != nil {
		w.t.Fatal(err)
	}
	if g.strict || preset.RefreshAlwaysRotates || g.preset != "" && read(w, &w.needlessCaution) {
		source = "refresh_always_rotates = true\n" + source
	}
	setup := apps.Setup{Source: source, Client: auth.Credentials{ID: "id"}}
	if g.app {
		setup.Source, token.Refresh = "flows = [{kind = 'app'}]\n"+source, ""
		setup.Client = auth.Credentials{ID: "C." + g.id, Secret: "secret"}
	}
	account, _ := w.admit(setup, token, replaces) // It stands even on a full disk.
	return account.ID
}

// admit gives the keeper a token as a sign-in with typed credentials does. The flow defaults to the file's first.
func (w *world) admit(setup apps.Setup, token auth.Token, replaces string) (control.Account, error) {
	setup.Provider, setup.Source = "acme", cmp.Or(setup.Source, w.source)
	provider, err := w.keeper.Catalog.Resolve(setup.Provider, setup.Source, nil)
	w.must(err)
	setup.Flow = cmp.Or(setup.Flow, provider.Flows[0].Kind)
	in := w.keeper.Identify(w.t.Context(), setup, provider.ForFlow(setup.Flow), token)
	in.Replaces, in.TypedApp = replaces, true
	return w.keeper.Admit(in)
}

func withSecret(secret string) apps.Setup {
	return apps.Setup{Client: auth.Credentials{ID: "id", Secret: secret}}
}

func (w *world) issue(g *serverGrant) auth.Token {
	g.serial++
	g.rotatedAt, g.lostTo, g.saveFailed = w.trueNow(), "", false
	token := auth.Token{Access: fmt.Sprintf("A.%s.%d", g.id, g.serial), Refresh: g.refreshToken(), Lifetime: g.lifetime}
	g.access, w.expiries[token.Access] = token.Access, w.trueNow().Add(g.lifetime)
	return token
}

func (w *world) grantOf(token string) *serverGrant { return w.grants[strings.Split(token, ".")[1]] }

// rejects needs mu held.
func (w *world) rejects(token string) bool {
	expiry, isKnown := w.expiries[token]
	expired := isKnown && w.grantOf(token).lifetime > 0 && !w.trueNow().Before(expiry)
	return w.dead[token] || expired
}

// newReply needs mu held.
func (w *world) newReply() *httptest.ResponseRecorder {
	reply := httptest.NewRecorder()
	reply.Header().Set("Date", w.trueNow().UTC().Format(http.TimeFormat))
	return reply
}

func (w *world) validate(r *http.Request) (*http.Response, error) {
	w.mu.Lock()
	defer w.mu.Unlock()
	w.validations = append(w.validations, time.Now())
	reply := w.newReply()
	switch {
	case w.weather != fine:
		return nil, &net.DNSError{IsNotFound: true}
	case w.overridden(r.URL.Path, reply):
	case w.rejects(strings.TrimPrefix(r.Header.Get("Authorization"), "Bearer ")):
		reply.WriteHeader(http.StatusUnauthorized)
	default:
		fmt.Fprint(reply, "{}")
	}
	return reply.Result(), nil
}

func (w *world) RoundTrip(r *http.Request) (*http.Response, error) {
	if r.URL.Path == "/validate" {
		return w.validate(r)
	}
	if r.URL.Path == "/revoke" {
		w.change(func() { w.grantOf(r.PostFormValue("token")).revoked = true })
		return httptest.NewRecorder().Result(), nil
	}
	token := r.PostFormValue("refresh_token")
	if r.PostFormValue("grant_type") == "client_credentials" {
		token = r.PostFormValue("client_id")
	}
	w.mu.Lock()
	g, sky, latency := w.grantOf(token), w.weather, w.latency
	w.requests = append(w.requests, time.Now())
	if g.inFlight++; g.inFlight > 1 {
		w.violate("two refreshes in flight for %s", g.id)
	}
	w.mu.Unlock()
	defer w.change(func() { g.inFlight, g.onItsWay = g.inFlight-1, g.onItsWay && w.killed })

	switch sky {
	case noDNS:
		return nil, &net.DNSError{IsNotFound: true}
	case blackHole:
		<-r.Context().Done()
		return nil, r.Context().Err()
	}
	if !w.leaves(r, g) {
		return nil, net.ErrClosed
	}
	httptrace.ContextClientTrace(r.Context()).WroteHeaders()
	time.Sleep(latency / 2)
	var reply *httptest.ResponseRecorder
	w.change(func() {
		reply = w.newReply()
		w.answer(reply, sky, g, token)
		w.reach(rotated)
	})
	time.Sleep(latency / 2)
	switch sky {
	case lostReplies:
		return nil, syscall.ECONNRESET
	case gatewayTimeout:
		reply = httptest.NewRecorder()
		reply.WriteHeader(http.StatusGatewayTimeout)
	case garbledReplies:
		reply.Body.Truncate(min(20, reply.Body.Len()))
	}
	return reply.Result(), nil
}

// leaves connects, and reports whether the request is then written.
func (w *world) leaves(r *http.Request, g *serverGrant) bool {
	time.Sleep(read(w, &w.connectTime))
	w.change(func() {
		w.reach(connecting)
		g.onItsWay = g.onItsWay || !w.killed
	})
	conn, _ := net.Pipe()
	if connected := httptrace.ContextClientTrace(r.Context()).GotConn; connected != nil && !read(w, &w.unreportedConnections) {
		connected(httptrace.GotConnInfo{Conn: conn})
	}
	w.change(func() { w.reach(leaving) })
	stillOpen := conn.SetDeadline(time.Time{}) == nil
	return stillOpen && !read(w, &w.killed)
}

// kill ends the keeper where it stands, and starts another after a while.
func (w *world) kill(down time.Duration) {
	synctest.Wait()
	w.change(func() { w.killed, w.killAt = true, 0 })
	w.keeper.Stop()
	time.Sleep(down)
	w.change(func() {
		w.killed = false
		disk := string(bytes.Join(slices.Collect(maps.Values(w.files)), nil))
		for _, g := range w.grants {
			g.unclear, g.onItsWay = g.unclear || g.onItsWay, false
			if !g.revoked && !strings.Contains(disk, `"`+g.refreshToken()+`"`) {
				g.lostTo = cmp.Or(g.lostTo, killedThen)
			}
		}
	})
	w.keeper = w.start()
}

func (w *world) answer(reply *httptest.ResponseRecorder, sky weather, g *serverGrant, token string) {
	forgiven := token == fmt.Sprintf("R.%s.%d", g.id, g.serial-1) && w.trueNow().Sub(g.rotatedAt) < g.grace
	if g.strict {
		forgiven = token == g.spent && w.trueNow().Sub(g.spentAt) < graceWindow
	}
	if g.app {
		forgiven = token == "C."+g.id
	}
	spoilt := sky == lostReplies || sky == gatewayTimeout || sky == garbledReplies
	g.unclear = g.unclear || spoilt || sky == serverFault || sky == captivePortal
	switch {
	case w.overridden("/token", reply):
	case sky == captivePortal:
		fmt.Fprint(reply, "<html>Accept the terms")
	case sky == serverFault:
		reply.WriteHeader(http.StatusBadGateway)
	case sky == rateLimited:
		reply.Header().Set("Retry-After", fmt.Sprint(w.retryAfter.Seconds()))
		reply.WriteHeader(http.StatusTooManyRequests)
	case sky == wrongClient:
		http.Error(reply, `{"error":"invalid_client"}`, http.StatusUnauthorized)
	case g.revoked || token != g.refreshToken() && !forgiven:
		if !g.revoked && (g.lostTo == "" || g.strict) {
			w.violate("the spent refresh token %s was sent", token)
		}
		g.revoked = true
		if g.habit == refusesBarely {
			reply.WriteHeader(http.StatusUnauthorized)
			return
		}
		http.Error(reply, `{"error":"invalid_grant"}`, http.StatusBadRequest)
	default:
		if token == g.refreshToken() {
			g.spent, g.spentAt = token, w.trueNow()
		}
		w.grantRefresh(reply, g)
		if g.unclear = spoilt; spoilt {
			g.lostTo = lostReply
		}
	}
}

func (w *world) grantRefresh(reply *httptest.ResponseRecorder, g *serverGrant) {
	old, left := g.access, w.expiries[g.access].Sub(w.trueNow())
	token := w.issue(g)
	if g.habit == repeatsTokens && left > 10*time.Second && !w.dead[old] {
		delete(w.expiries, token.Access)
		g.access, token.Access, token.Lifetime = old, old, left
	}
	w.dead[old] = w.dead[old] || g.endsOldToken && token.Access != old
	lifetime := fmt.Sprintf(`,"expires_in":%d`, int(token.Lifetime.Seconds()))
	if g.habit == omitsLifetimes {
		lifetime = ""
	}
	fmt.Fprintf(reply, `{"access_token":%q,"refresh_token":%q%s}`, token.Access, token.Refresh, lifetime)
}

func (w *world) Read(name string) ([]byte, error) {
	w.mu.Lock()
	defer w.mu.Unlock()
	if document, found := w.files[name]; found {
		return document, nil
	}
	return nil, fs.ErrNotExist
}

func (w *world) Write(name string, document []byte) error {
	time.Sleep(read(w, &w.writeTime))
	w.mu.Lock()
	defer w.mu.Unlock()
	token := gjson.GetBytes(document, "data.refresh_token").Str
	hasNewToken := token != "" && !bytes.Contains(w.files[name], []byte(`"`+token+`"`))
	if hasNewToken {
		w.reach(saving)
		defer w.reach(saved)
	}
	if w.killed {
		return nil
	}
	fails := w.savesFail || w.diskFull && (w.noRoomSetAside || w.files[name] == nil)
	if token != "" {
		w.grantOf(token).saveFailed = fails && hasNewToken
	}
	if fails {
		return syscall.ENOSPC
	}
	if w.files[name] == nil || !w.forgetfulDisk {
		w.files[name] = document
	}
	return nil
}

func (*world) Reserve(string) {}

func (w *world) SetFlag(name string, on bool) {
	w.change(func() {
		if w.killed {
			return
		}
		if w.flags = slices.DeleteFunc(w.flags, func(flagged string) bool { return flagged == name }); on {
			w.flags = append(w.flags, name)
		}
	})
}

func (w *world) HasFlag(name string) bool {
	w.mu.Lock()
	defer w.mu.Unlock()
	return slices.Contains(w.flags, name)
}

func (w *world) Delete(name string) error {
	w.change(func() { delete(w.files, name) })
	return nil
}

func (w *world) List(folder string) ([]string, error) {
	w.mu.Lock()
	defer w.mu.Unlock()
	return slices.DeleteFunc(slices.Sorted(maps.Keys(w.files)), func(name string) bool { return !strings.HasPrefix(name, folder+"/") }), nil
}

func faultOf(err error) phrase.Fault { return phrase.Explain(err).Fault }
