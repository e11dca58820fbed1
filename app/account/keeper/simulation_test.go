package keeper

import (
	"cmp"
	"flag"
	"fmt"
	"maps"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"sync"
	"testing"
	"testing/synctest"
	"time"

	"pgregory.net/rapid"

	"tokentray/app/control"
	"tokentray/app/standin"
)

var (
	soak      = flag.Bool("soak", false, "simulate 100 accounts for 90 days")
	firstSeed = flag.Int("seed", 0, "the simulation's first seed")
)

// An event is one thing that happens to the keeper, after a quiet spell.
type event struct {
	kind          string
	after, length time.Duration
}

var outages = map[string]weather{"no DNS": noDNS, "black hole": blackHole, "captive portal": captivePortal, "5xx": serverFault, "429": rateLimited}

var eventKinds = []string{
	"no DNS", "black hole", "captive portal", "5xx", "429", "lost replies", "sleep", "sleep in a refresh",
	"clock forward", "clock back", "failed saves", "restart", "shutdown on a full disk", "removal", "callers",
	"one wrong refusal", "wrong refusals", "token revoked early", "grant revoked",
	"504 after rotating", "garbled replies", "kill at each step", "off for a week", "clock back while stopped", "move",
}

var spoiltReplies = map[string]weather{"lost replies": lostReplies, "504 after rotating": gatewayTimeout, "garbled replies": garbledReplies}

// round is every kind of event once, in a drawn order and with drawn times.
var round = rapid.Custom(func(t *rapid.T) (events []event) {
	minutes := rapid.Map(rapid.IntRange(1, 360), func(n int) time.Duration { return time.Duration(n) * time.Minute })
	for _, kind := range rapid.Permutation(eventKinds).Draw(t, "order") {
		events = append(events, event{kind, minutes.Draw(t, "after"), minutes.Draw(t, "length")})
	}
	return events
})

// wrongRefusals are what gateways and servers have answered to a live refresh token.
var wrongRefusals = []canned{
	{status: 403, body: `{"message":"Invalid token in gateway header"}`},
	{status: 400, body: `{"error":"unsupported_grant_type","error_description":"Invalid grant type"}`},
	{status: 400, body: `{"error":"invalid_request","error_description":"The refresh token is invalid."}`},
	{status: 401}, {status: 403, body: "Access revoked"}, {status: 404, body: "<h1>Not found"},
	{status: 403, body: "<h1>Forbidden"}, {status: 401, body: `{"message":"token_expired"}`}, {status: 200, body: `{"ok":false}`},
}

type simulation struct {
	*world
	random                     *rand.Rand
	ids                        []string
	events, handedOut, revoked int
	// lost counts the sign-ins that the person had to repeat, by cause.
	lost map[string]int
	// gap is for how long the last event kept the keeper from asking again.
	gap time.Duration
	// end is put off by the weeks for which the computer is off.
	end time.Time
}

// simulate returns the world after that many days. The seed fixes the events; the keeper's own jitter stays random.
func simulate(t *testing.T, seed, accounts, days int, prepare, sabotage func(*world)) (s *simulation) {
	var plan []event
	for i := range days * 4 {
		plan = append(plan, round.Example(seed*10000+i)...)
	}
	synctest.Test(t, func(t *testing.T) {
		s = &simulation{world: newQuietWorld(t), random: rand.New(rand.NewPCG(uint64(seed), 0)), lost: map[string]int{}}
		s.retryAfter = 20 * time.Second
		s.source += "revoke_url = 'https://acme.example/revoke'\n[validate]\nurl = 'https://acme.example/validate'\n"
		prepare(s.world)
		for i := range accounts { // From 15 minutes to 14 days, evenly by ratio.
			lifetime := time.Duration(15*math.Pow(14*24*4, float64(i)/float64(accounts-1))) * time.Minute
			g := &serverGrant{lifetime: lifetime, habit: habit(i) % habits, strict: i%3 == 1, app: i%5 == 2, endsOldToken: i%2 == 0}
			if i%3 == 0 {
				g.preset = []string{"box", "roblox", "soundcloud", "trakt"}[i/3%4]
			}
			if i%7 < 3 {
				g.grace = graceWindow
			}
			s.ids = append(s.ids, s.connectTo(g, ""))
		}
		sabotage(s.world)
		s.end = time.Now().Add(time.Duration(days) * 24 * time.Hour)
		for _, e := range plan {
			if time.Now().Add(read(s.world, &s.slept)).After(s.end) || len(read(s.world, &s.violations)) > 0 && !*soak {
				return
			}
			s.pass(e.after)
			s.play(e)
			s.expectRecovery(e.kind)
			s.events++
		}
		t.Fatal("the plan ran out before the days did")
	})
	return s
}

func (s *simulation) pass(d time.Duration) {
	time.Sleep(d)
	synctest.Wait()
}

func (s *simulation) fail(format string, args ...any) {
	s.change(func() { s.violate(format, args...) })
}

func (s *simulation) play(e event) {
	if sky, isOutage := outages[e.kind]; isOutage {
		s.setWeather(sky)
		s.pass(e.length)
		s.call(false)
		s.setWeather(fine)
		return
	}
	switch victim := s.random.IntN(len(s.ids)); e.kind {
	case "lost replies", "504 after rotating", "garbled replies":
		s.setWeather(spoiltReplies[e.kind])
		s.refreshNeighbours(victim)
		s.setWeather(noDNS)
		s.pass(s.withinGraceOr(e.length))
		s.setWeather(fine)
		s.tryEverythingButForce(victim)
	case "kill at each step":
		for at := connecting; at <= saved; at++ {
			s.change(func() { s.killAt = at })
			victim = s.random.IntN(len(s.ids))
			_ = s.refresh(s.ids[victim]) // The invariants judge it.
			s.kill(s.withinGraceOr(e.length / 8))
			s.expectTruthAfterRestart()
			s.pass(time.Duration(s.random.IntN(2)) * graceWindow)
			s.tryEverythingButForce(victim)
			s.expectRecovery(e.kind)
		}
	case "clock back while stopped":
		s.keeper.Stop()
		back := e.length * time.Duration(1+s.random.IntN(4)) / 2
		s.change(func() { s.slept, s.clockError = s.slept+e.length, s.clockError-back })
		s.keeper = s.start()
		s.expectTruthAfterRestart()
		s.call(false)
	case "move":
		s.move(victim, e.length/4)
	case "sleep":
		s.sleep(8 * e.length)
	case "off for a week":
		s.switchOff(7 * 24 * time.Hour)
	case "sleep in a refresh":
		s.inRefresh(victim, func() { s.change(func() { s.slept += e.length }) })
		s.call(false)
	case "clock forward":
		s.inRefresh(victim, func() { s.change(func() { s.clockError += 4 * e.length }) })
	case "clock back":
		s.inRefresh(victim, func() { s.change(func() { s.clockError -= 4 * e.length }) })
	case "failed saves":
		s.change(func() { s.savesFail = true })
		s.pass(e.length / 4)
		s.call(false)
		s.change(func() { s.savesFail = false })
	case "shutdown on a full disk":
		s.change(func() { s.diskFull = true })
		s.refreshNeighbours(victim)
		s.pass(e.length / 4)
		s.restart()
		s.change(func() { s.diskFull = false })
		s.expectTruthAfterRestart()
	case "restart":
		s.inRefresh(victim, s.restart)
	case "removal":
		s.remove(victim)
	case "callers":
		s.call(true)
	case "one wrong refusal":
		s.refuseWrongly(1)
		_ = s.refresh(s.ids[victim]) // It is refused.
	case "wrong refusals":
		s.refuseWrongly(always)
		_ = s.refresh(s.ids[victim])
		s.pass(e.length / 2)
		s.call(false)
		s.answerWith("/token", 0, "", 0)
		s.pass(maxDoubtPause)
	case "token revoked early":
		s.revokeToken(s.ids[victim])
	case "grant revoked":
		s.revokeGrant(s.ids[victim])
	}
}

// neighbours are three accounts, of which one is at a strict provider.
func (s *simulation) neighbours(victim int) []string { return s.ids[min(victim, len(s.ids)-3):][:3] }

func (s *simulation) refreshNeighbours(victim int) {
	var refreshing sync.WaitGroup
	for _, id := range s.neighbours(victim) {
		refreshing.Go(func() { _ = s.refresh(id) }) // The invariants judge it.
	}
	refreshing.Wait()
}

// withinGraceOr draws a time around the end of the providers' grace, or the long one.
func (s *simulation) withinGraceOr(long time.Duration) time.Duration {
	if s.gap = long; s.random.IntN(2) == 0 {
		s.gap = time.Duration(s.random.IntN(70)) * time.Second
	}
	return s.gap
}

func (s *simulation) tryEverythingButForce(victim int) {
	for _, id := range s.neighbours(victim) {
		callers := s.callers(id)
		names := slices.Sorted(maps.Keys(callers))
		for _, i := range s.random.Perm(len(names)) {
			_ = callers[names[i]]() // The invariants judge it.
		}
	}
}

func (s *simulation) refuseWrongly(times int) {
	refusal := wrongRefusals[s.random.IntN(len(wrongRefusals))]
	s.answerWith("/token", refusal.status, refusal.body, times)
}

// grantOfAccount returns the grant whose token the account holds.
func (s *simulation) grantOfAccount(id string) (g *serverGrant) {
	a, _ := s.keeper.lookUp(id)
	s.keeper.mu.Lock()
	token := a.Access
	s.keeper.mu.Unlock()
	s.change(func() { g = s.grantOf(token) })
	return g
}

func (s *simulation) revokeToken(id string) {
	g := s.grantOfAccount(id)
	s.change(func() { s.dead[g.access] = true })
	if _, err := s.keeper.Check(s.t.Context(), id); err != nil {
		s.fail("a check did not mend a token that was revoked early: %v", err)
	}
	token, _ := s.keeper.Current(id)
	if s.isDead(token) {
		s.fail("the revoked token %s was handed out", token)
	}
}

func (s *simulation) isDead(token string) bool {
	s.mu.Lock()
	defer s.mu.Unlock()
	return s.dead[token]
}

func (s *simulation) revokeGrant(id string) {
	g := s.grantOfAccount(id)
	s.change(func() { g.revoked, s.dead[g.access] = true, true })
	_, err := s.keeper.Check(s.t.Context(), id)
	if a, _ := s.keeper.Account(id); err == nil || a.State == control.Connected {
		s.fail("the revoked grant %s shows as connected", g.id)
	}
	s.revoked++
	s.awaitOfferToReconnect(id)
	s.connectTo(g.anew(), id)
}

func (s *simulation) awaitOfferToReconnect(id string) {
	if a, _ := s.keeper.Account(id); a.Mend != control.MendReconnect {
		s.pass(3 * doubtSpan)
	}
	if a, _ := s.keeper.Account(id); a.Mend != control.MendReconnect && (a.Mend != control.MendSecret || !s.grantOfAccount(id).app) {
		s.fail("a dead grant does not offer Reconnect: %s", a.Problem)
	}
}

// inRefresh lets something happen while a request is on its way.
func (s *simulation) inRefresh(victim int, happen func()) {
	keeper := s.keeper
	go keeper.Refresh(s.t.Context(), control.RefreshRequest{Account: s.ids[victim]}) //nolint:errcheck // The invariants judge it.
	s.pass(time.Duration(s.random.IntN(200)) * time.Millisecond)
	happen()
}

func (s *simulation) sleep(length time.Duration) {
	s.change(func() { s.slept, s.requests = s.slept+length, nil })
	s.expectGentleStart(3 * time.Second)
}

// switchOff starts the keeper again before the network is up.
func (s *simulation) switchOff(length time.Duration) {
	s.keeper.Stop()
	s.change(func() { s.slept, s.requests, s.weather = s.slept+length, nil, noDNS })
	s.end = s.end.Add(length)
	s.keeper = s.start()
	s.expectGentleStart(0)
	s.setWeather(fine)
}

// expectGentleStart checks that no stale token is handed out, and that requests begin after the quiet time, with no burst.
func (s *simulation) expectGentleStart(quiet time.Duration) {
	woke := time.Now()
	for _, id := range s.ids {
		if token, err := s.keeper.Current(id); err == nil {
			s.handOut(token)
		}
	}
	s.pass(30 * time.Second)
	requests := read(s.world, &s.requests)
	for i, at := range requests {
		if at.Sub(woke) < quiet || i >= 10 && at.Sub(requests[i-10]) < time.Second {
			s.fail("a burst: request %d came %v after the wake", i+1, at.Sub(woke))
		}
	}
}

func (s *simulation) remove(victim int) {
	id := s.ids[victim]
	g := s.grantOfAccount(id)
	s.inRefresh(victim, func() {
		if err := s.keeper.Remove(s.t.Context(), control.RemoveRequest{Account: id}); err != nil {
			s.fail("removal: %v", err)
		}
	})
	s.pass(time.Second)
	if _, err := s.Read("accounts/" + id); err == nil {
		s.fail("a removed account came back")
	}
	s.ids[victim] = s.connectTo(g.anew(), "")
}

// call has several callers ask for every token at once, and some refresh too.
func (s *simulation) call(refreshToo bool) {
	var callers sync.WaitGroup
	for _, id := range slices.Repeat(s.ids, 3) {
		delay, refreshes := time.Duration(s.random.IntN(300))*time.Millisecond, refreshToo && s.random.IntN(2) == 0
		callers.Go(func() {
			if time.Sleep(delay); refreshes {
				_ = s.refresh(id) // The invariants judge it.
			}
			if token, err := s.keeper.Token(s.t.Context(), id, 0); err == nil {
				s.handOut(token)
			}
		})
	}
	callers.Wait()
}

func (s *simulation) handOut(token string) {
	s.change(func() {
		if s.handedOut++; !s.trueNow().Before(s.expiries[token]) {
			s.violate("the expired token %s was handed out", token)
		}
	})
}

// expectTruthAfterRestart asks for each token as a script would, and then compares what is shown with what the provider says.
func (s *simulation) expectTruthAfterRestart() {
	var callers sync.WaitGroup
	for _, id := range s.ids {
		callers.Go(func() {
			token, err := s.keeper.Token(s.t.Context(), id, 0)
			a, _ := s.keeper.Account(id)
			s.change(func() {
				isBeingReplaced := err == nil && s.grantOf(token).inFlight > 0
				if err == nil && a.State == control.Connected && s.rejects(token) && !isBeingReplaced {
					s.violate("the rejected token %s shows as connected after a restart", token)
				}
			})
		})
	}
	callers.Wait()
}

// move hands the accounts to a second keeper. The first keeps running, and its person tries everything there.
func (s *simulation) move(victim int, journey time.Duration) {
	var file []byte
	s.inRefresh(victim, func() { file = s.moveOut() })
	s.keeper.Stop()
	oldDisk := new(standin.Disk)
	for name, document := range read(s.world, &s.files) {
		s.must(oldDisk.Write(name, document))
	}
	s.change(func() { s.files = map[string][]byte{} })
	oldKeeper, newKeeper := s.startOn(oldDisk), s.start()
	defer oldKeeper.Stop()

	s.keeper = oldKeeper
	s.pass(journey)
	s.tryEverythingButForce(victim)
	s.keeper = newKeeper
	s.moveIn(file)
	s.refreshNeighbours(victim)

	s.keeper = oldKeeper
	s.moveIn(file)
	s.tryEverythingButForce(victim)
	_ = s.keeper.Remove(s.t.Context(), control.RemoveRequest{Account: s.ids[victim]}) // The invariants judge it.
	s.moveIn(file)
	s.tryEverythingButForce(victim)
	s.keeper = newKeeper
	s.moveIn(file)
	s.refreshNeighbours(victim)
}

// expectRecovery checks that a minute later each account works unaided, or was lost with an excuse.
func (s *simulation) expectRecovery(after string) {
	s.pass(time.Minute)
	for _, id := range s.ids {
		var g serverGrant
		live := s.grantOfAccount(id)
		s.change(func() { g = *live })
		token, err := s.keeper.Current(id)
		a, _ := s.keeper.Account(id)
		isGivenUp := a.Mend == control.MendReconnect
		switch {
		case g.revoked:
			s.judgeLoss(g, after)
			s.awaitOfferToReconnect(id)
		case isGivenUp && g.strict && !g.app && g.lostTo != "":
			s.lost["unavoidable: "+string(g.lostTo)+", at a provider that punishes reuse"]++
		case isGivenUp && g.strict && !g.app && g.unclear:
			s.lost["given up: no clear answer, at a provider that punishes reuse"]++
		case isGivenUp:
			s.lost["given up for nothing"]++
			s.fail("the sign-in %s was given up after %s, though the provider would renew it", g.id, after)
		case err != nil:
			s.fail("a minute after %s: %v", after, err)
			continue
		default:
			s.handOut(token)
			continue
		}
		s.connectTo(g.anew(), id)
	}
}

// judgeLoss accepts a loss only if the new refresh token never arrived, and the provider would not have sent another.
func (s *simulation) judgeLoss(g serverGrant, after string) {
	const timeToAskAgain = 45 * time.Second
	neverArrived := g.lostTo == lostReply || g.lostTo == killedThen
	if neverArrived && (g.grace == 0 || s.gap > timeToAskAgain) {
		s.lost["unavoidable: "+string(g.lostTo)]++
		return
	}
	s.lost["avoidable: "+cmp.Or(string(g.lostTo), after)]++
	s.fail("the sign-in %s was lost after %s, and could have been kept (%s)", g.id, after, g.lostTo)
}

func leaveAlone(*world) {}

func TestSimulation(t *testing.T) {
	seeds, accounts, days := 2, 12, 4
	if *soak {
		seeds, accounts, days = 1, 100, 90
	}
	for seed := *firstSeed; seed < *firstSeed+seeds; seed++ {
		t.Run(fmt.Sprint("seed ", seed), func(t *testing.T) {
			s := simulate(t, seed, accounts, days, leaveAlone, leaveAlone)
			for _, violation := range s.violations {
				t.Error(violation)
			}
			if s.events < len(eventKinds) {
				t.Errorf("only %d events happened, so not every kind did", s.events)
			}
			t.Logf("%d accounts, %d days: %d events, %d tokens issued, %d handed out, %d grants revoked",
				accounts, days, s.events, len(s.expiries), s.handedOut, s.revoked)
			for _, cause := range slices.Sorted(maps.Keys(s.lost)) {
				t.Logf("%d sign-ins lost, %s", s.lost[cause], cause)
			}
		})
	}
}

func TestSimulationFailsWhenARuleIsBroken(t *testing.T) {
	for rule, c := range map[string]struct {
		sabotage func(*world)
		want     string
	}{
		"one keeper spends a token":     {func(w *world) { w.t.Cleanup(w.start().Stop) }, "two refreshes in flight"},
		"save the new pair":             {func(w *world) { w.change(func() { w.forgetfulDisk = true }) }, "spent refresh token"},
		"record before sending":         {func(w *world) { w.change(func() { w.unreportedConnections = true }) }, "spent refresh token"},
		"set room aside":                {func(w *world) { w.change(func() { w.noRoomSetAside = true }) }, "could have been kept"},
		"ask about tokens at the start": {func(w *world) { w.change(func() { w.trustingStart = true }) }, "shows as connected after a restart"},
		"use the wall clock":            {func(w *world) { w.change(func() { w.sleepBlind = true }) }, "expired token"},
	} {
		if found := strings.Join(simulate(t, 0, 12, 12, leaveAlone, c.sabotage).violations, "; "); !strings.Contains(found, c.want) {
			t.Errorf("breaking %q gave %q", rule, found)
		}
	}
}

func TestSimulationFailsWhenCautionEndsASignIn(t *testing.T) {
	cautious := func(w *world) { w.needlessCaution = true }
	if found := strings.Join(simulate(t, 0, 12, 8, cautious, leaveAlone).violations, "; "); !strings.Contains(found, "would renew it") {
		t.Errorf("got %q", found)
	}
}

func TestSimulationFailsWhenAGuessEndsASignIn(t *testing.T) {
	trustGuesses := func(w *world) {
		w.source = "refusals = ['unsupported_grant_type', 'invalid_request']\nrefusal_statuses = [401, 403]\n" + w.source
	}
	if found := strings.Join(simulate(t, 0, 12, 8, trustGuesses, leaveAlone).violations, "; "); !strings.Contains(found, "was given up") {
		t.Errorf("got %q", found)
	}
}
