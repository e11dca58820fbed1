package file

import (
	"cmp"
	"errors"
	"flag"
	"fmt"
	"maps"
	"math/rand/v2"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"
)

var (
	soak = flag.Bool("soak", false, "run the long simulation")
	seed = flag.Uint64("seed", 1, "the simulation's first seed")
)

// The person's values are all different, and of many lengths, so that a shifted or torn one is no longer found.
var personsValue = regexp.MustCompile(`mine\d+x*z`)

// user is whoever has taken a place. It outlives a restart.
type user struct {
	id      string
	request Request
}

// world is one story of people, programs and faults.
type world struct {
	*machine
	random *rand.Rand
	paths  []string
	users  []user
	// typed has each value of the person's, and owed those that they have not deleted themselves.
	typed, owed map[string]bool
	// remembered has what each file held when its own program last read it.
	remembered map[string]string
	token      string
	counter    int

	running *Files
	writers map[string]*Writer
	*run
}

// run is what a story shares with the branches that are tried from it.
type run struct {
	tally map[string]int
	story []string
	// harm describes the first broken rule.
	harm string
	// The last release's two faults, put back on purpose.
	judgesOnlyTheLastAssignment, dropsTheCopyAtAnyFailure bool
}

func simulate(r *run, seed uint64, events int) {
	w := &world{
		machine: newMachine(), random: rand.New(rand.NewPCG(seed, 0)), run: r,
		typed: map[string]bool{}, owed: map[string]bool{}, remembered: map[string]string{}, token: "token0",
	}
	r.story = nil
	names := []string{"bot.env", "bot.ini", "bot.json", "notes.txt"}
	for _, name := range []string{names[seed%4], names[w.random.IntN(4)]} {
		w.paths = append(w.paths, wholePath(name))
		w.byHand(func() { w.save(wholePath(name), w.freshText(wholePath(name))) })
	}
	w.restart()
	for range events {
		if w.harm != "" {
			return
		}
		w.Sleep(time.Duration(w.random.IntN(5000)) * time.Millisecond)
		switch n := w.random.IntN(20); {
		case n < 6:
			w.personEdits()
		case n < 8:
			w.programSaves()
		default:
			w.act(w.chooseAction())
		}
	}
}

func wholePath(name string) string {
	path, _ := filepath.Abs(filepath.FromSlash("/home/" + name)) // It is never opened.
	return path
}

func pick[T any](w *world, list ...T) T { return list[w.random.IntN(len(list))] }

func (w *world) note(event string, details ...string) {
	w.tally[event]++
	w.story = append(w.story, fmt.Sprint(event, details))
}

func (w *world) restart() {
	w.running, w.writers = w.start(), map[string]*Writer{}
	for _, u := range w.users {
		w.writers[u.id] = w.running.Writer(u.id, u.request, false)
	}
}

// branch returns a copy of the world whose program is not running.
func (w *world) branch() *world {
	other := *w
	other.machine, other.users, other.owed = w.clone(), slices.Clone(w.users), maps.Clone(w.owed)
	other.random = rand.New(rand.NewPCG(w.random.Uint64(), 0))
	return &other
}

// action is something that Tokentray does. It must work in any branch of the world.
type action struct {
	name, detail string
	do           func(*world) error
	// allOrNothing is the file that must be as it was after a failure, unless that says otherwise.
	allOrNothing string
}

// act tries the action with every fault at every step, each in a branch. Then the story goes on with one of them, or none.
func (w *world) act(a action) {
	w.note(a.name, a.detail)
	dry := w.branch()
	dry.restart()
	dry.run = &run{tally: map[string]int{}}
	steps := dry.attempt(a, noFault, 0)
	for at := 1; at <= steps; at++ {
		for f := failsOnce; f < faultCount && w.harm == ""; f++ {
			branch := w.branch()
			branch.restart()
			branch.attempt(a, f, at)
			w.tally["faults"]++
		}
	}
	f, at := pick(w, noFault, noFault, fault(w.random.IntN(int(faultCount)))), 1+w.random.IntN(steps+1)
	w.story = append(w.story, fmt.Sprintf("  with the fault %d at step %d", f, at))
	w.attempt(a, f, at)
	if f != killed {
		return
	}
	if w.random.IntN(2) == 0 {
		w.note("power cuts")
		w.cutPower(w.random)
	}
	if w.random.IntN(2) == 0 {
		w.personEdits()
	}
	w.restart()
	w.check("after the restart")
}

func (w *world) attempt(a action, f fault, at int) (steps int) {
	before := w.content(a.allOrNothing)
	wasSettled := !slices.ContainsFunc(slices.Collect(maps.Keys(w.documents)), func(name string) bool { return strings.HasPrefix(name, journalPrefix) })
	w.fault, w.at, w.steps = f, at, 0
	w.meanwhile = func() {
		path := pick(w, w.paths...)
		w.byHand(func() { w.save(path, w.withLine(path, w.content(path))) })
	}
	err := a.do(w)
	w.fault, steps = noFault, w.steps
	when := fmt.Sprintf("with the fault %d at step %d, which gave %v", f, at, err)
	if err != nil && !errors.Is(err, ErrUnsure) && f != savedMeanwhile && wasSettled && w.content(a.allOrNothing) != before {
		w.harm = cmp.Or(w.harm, "a failure changed the file "+when)
	}
	w.check(when)
	return steps
}

// check holds the invariant now, or at the latest once the program has started again, even after a power cut.
func (w *world) check(when string) {
	for _, powerCut := range []bool{false, true} {
		isUnsynced := func(f memoryFile) bool { return f.unsynced != nil }
		if powerCut && !slices.ContainsFunc(slices.Collect(maps.Values(w.files)), isUnsynced) || !powerCut && w.lost() == "" {
			continue
		}
		later := w.branch()
		if powerCut {
			later.cutPower(later.random)
		}
		later.Sleep(time.Minute)
		later.start()
		if lost := later.lost(); lost != "" {
			w.harm = cmp.Or(w.harm, fmt.Sprintf("%s was lost %s (power cut: %v)", lost, when, powerCut))
		}
	}
}

// reachable returns the text of all files and all copies.
func (w *world) reachable(withCopies bool) string {
	var all strings.Builder
	for _, f := range w.files {
		all.WriteString(string(f.data) + "\n")
	}
	if withCopies {
		for _, c := range w.copies() {
			all.WriteString(c.text + "\n")
		}
	}
	return all.String()
}

type revealed struct {
	Copy
	text string
}

// copies are in an order that their random ids do not affect.
func (w *world) copies() (list []revealed) {
	quiet := &machine{documents: w.documents}
	files := New(memoryVault{quiet}, quiet, quiet)
	copies, _ := files.Copies()
	for _, c := range copies {
		text, _ := files.Reveal(c.ID)
		list = append(list, revealed{c, string(text)})
	}
	slices.SortFunc(list, func(a, b revealed) int {
		return cmp.Compare(a.Path+a.Keys+a.text+a.Owner, b.Path+b.Keys+b.text+b.Owner)
	})
	return list
}

func (w *world) lost() string {
	text, withCopies := w.reachable(false), false
	for value := range w.owed {
		if !strings.Contains(text, value) && !withCopies {
			text, withCopies = w.reachable(true), true
		}
		if !strings.Contains(text, value) {
			return value
		}
	}
	return ""
}

// byHand is for all that others do: what they delete is owed no longer, and what they write is.
func (w *world) byHand(change func()) {
	before := w.reachable(true)
	change()
	after := w.reachable(true)
	maps.DeleteFunc(w.owed, func(value string, _ bool) bool {
		return strings.Contains(before, value) && !strings.Contains(after, value)
	})
	w.owe(w.reachable(false))
}

func (w *world) owe(text string) {
	for _, value := range personsValue.FindAllString(text, -1) {
		if w.typed[value] { // A tear can leave something that only looks like one.
			w.owed[value] = true
		}
	}
}

func (w *world) chooseAction() action {
	copies := w.copies()
	switch n := w.random.IntN(12); {
	case n < 2 || len(w.users) == 0 && (n < 8 || len(copies) == 0):
		w.counter++
		return w.taking(fmt.Sprintf("id%04d", w.counter), w.someRequest())
	case len(copies) > 0 && (n < 3 || len(w.users) == 0):
		c := pick(w, copies...)
		return restoring(c.ID, c.Path+" "+c.text)
	case n < 5:
		u, restores := pick(w, w.users...), w.random.IntN(3) > 0
		return action{name: "removals", detail: fmt.Sprint(u.id, restores), do: func(w *world) error {
			w.users = slices.DeleteFunc(w.users, func(other user) bool { return other.id == u.id })
			if !restores {
				w.running.Release(u.id)
				return nil
			}
			outcome, err := w.running.Withdraw(u.id)
			if err == nil && outcome.Path != "" && w.fault == noFault {
				w.tally["copies put back"]++
			}
			return err
		}}
	case n < 7:
		u := pick(w, w.users...)
		return w.taking(u.id, pick(w, u.request, u.request, w.someRequest()))
	}
	if w.random.IntN(4) > 0 {
		w.counter++
		w.token = fmt.Sprint("token", w.counter, strings.Repeat("t", w.random.IntN(3)*9))
	}
	return action{name: "refreshes", detail: w.token, do: (*world).writeAll}
}

func restoring(id, detail string) action {
	return action{name: "restorings", detail: detail, do: func(w *world) error {
		_, err := w.running.Restore(id)
		if err == nil && w.fault == noFault {
			w.tally["copies put back"]++
		}
		return err
	}}
}

func (w *world) someRequest() Request {
	request := Request{Path: pick(w, w.paths...), Key: pick(w, "TOKEN", "TOKEN", "OTHER", "NEW"), Replace: true}
	request.Prefix = pick(w, nil, nil, nil, new("oauth:"))
	if filepath.Ext(request.Path) == ".txt" || w.random.IntN(8) == 0 {
		request.Key, request.Reading = "", w.random.IntN(4) == 0
	} else {
		request.SecondKey = pick(w, "", "", "", "TOKEN", "OTHER")
	}
	return request
}

func (w *world) valueFor(request Request) Values {
	if request.Reading {
		return Values{First: fmt.Sprint(w.counter * 37 % 200)}
	}
	return Values{w.token, fmt.Sprint("client", w.counter/4)}
}

func (w *world) taking(id string, request Request) action {
	request.Owner = id
	return action{name: "takings", detail: fmt.Sprintf("%+v", request), allOrNothing: request.Path, do: func(w *world) error {
		err := w.running.Take(id, request, w.valueFor(request))
		i := slices.IndexFunc(w.users, func(u user) bool { return u.id == id })
		switch {
		case err != nil && i < 0 && w.dropsTheCopyAtAnyFailure:
			delete(w.documents, folder+"/"+id)
			return err
		case err != nil && i < 0:
			return err
		case i < 0:
			i, w.users = len(w.users), append(w.users, user{})
		}
		if err == nil {
			w.users[i] = user{id, request}
		}
		w.writers[id] = w.running.Writer(id, w.users[i].request, false)
		return err
	}}
}

// writeAll also checks that a write that reports success has delivered, so that doing nothing cannot pass.
func (w *world) writeAll() (failures error) {
	for _, u := range w.users {
		writer, value := w.writers[u.id], w.valueFor(u.request)
		if r := writer.record; w.judgesOnlyTheLastAssignment && r != nil {
			values, _ := r.values([]byte(w.content(r.Path)))
			for _, above := range values[:max(0, len(values)-1)] {
				r.Copied = append(r.Copied, fingerprint(above))
			}
		}
		isNew, err := writer.Write(value)
		if err == nil && w.fault != savedMeanwhile && !strings.Contains(w.content(u.request.Path), value.First) {
			w.harm = cmp.Or(w.harm, "a write succeeded, and the file lacks "+value.First)
		}
		if isNew && w.fault == noFault {
			w.tally["values delivered"]++
		}
		failures = errors.Join(failures, err)
	}
	return failures
}

func (w *world) newValue() string {
	value := fmt.Sprint("mine", w.random.Uint32(), strings.Repeat("x", w.random.IntN(12)), "z")
	w.typed[value] = true
	return value
}

func (w *world) line(path, key string) string {
	value := pick(w, "", "", "", "oauth:", "wss://"+w.newValue()+"/?token=") + w.newValue()
	switch filepath.Ext(path) {
	case ".json":
		return fmt.Sprintf("%q: %q,\n", key, value)
	case ".txt":
		return pick(w, "", "a note: ") + value + "\n"
	}
	return key + "=" + value + "\n"
}

func (w *world) freshText(path string) string {
	text := w.line(path, "FIRST") + w.line(path, "TOKEN") + w.line(path, "OTHER")
	switch filepath.Ext(path) {
	case ".json":
		return "{\n" + text + "\"more\": {\n" + w.line(path, "LAST") + "},\n}\n"
	case ".ini":
		return "[bot]\n" + text + "[more]\n" + w.line(path, "LAST")
	case ".txt":
		return pick(w, text, w.line(path, ""))
	}
	return text + w.line(path, "LAST")
}

// withLine adds an assignment, which is often the second of its key.
func (w *world) withLine(path, text string) string {
	lines := slices.Collect(strings.Lines(text))
	return strings.Join(slices.Insert(lines, w.random.IntN(len(lines)+1), w.line(path, pick(w, "TOKEN", "TOKEN", "OTHER", "EXTRA"))), "")
}

func (w *world) personEdits() {
	path := pick(w, w.paths...)
	text, moved := w.content(path), filepath.Join(filepath.Dir(path), "moved-"+filepath.Base(pick(w, w.paths...)))
	lines := append(slices.Collect(strings.Lines(text)), "")
	i := w.random.IntN(len(lines))
	w.byHand(func() {
		switch w.random.IntN(10) {
		case 0, 1, 2:
			w.note("added assignments", path)
			w.save(path, w.withLine(path, text))
		case 3:
			w.note("moved keys", path)
			line := lines[i]
			lines = slices.Delete(lines, i, i+1)
			w.save(path, strings.Join(slices.Insert(lines, w.random.IntN(len(lines)+1), line), ""))
		case 4:
			w.note("truncations", path)
			w.save(path, text[:w.random.IntN(len(text)+1)])
		case 5, 6:
			w.note("new values", path)
			ours := regexp.MustCompile(`token\d+t*`)
			w.save(path, pick(w, w.freshText(path), ours.ReplaceAllString(text, w.newValue()), ours.ReplaceAllString(text, "wss://"+w.newValue()+"/?token=$0"),
				strings.Replace(text, "/?token=", "/"+w.newValue()+"?token=", 1)))
		case 7:
			w.note("swapped links", path)
			other := path + ".other"
			w.files[other] = memoryFile{data: []byte(w.withLine(path, text)), modified: w.now}
			delete(w.files, path)
			w.links[path] = other
		case 8:
			w.note("moved files", path)
			delete(w.files, path)
			delete(w.links, path)
			w.save(moved, text)
			w.paths = append(slices.Clone(w.paths), moved)
		case 9:
			if copies := w.copies(); len(copies) > 0 {
				w.note("discarded copies")
				_ = New(memoryVault{w.machine}, w.machine, w.machine).Discard(w.discardable(copies))
			}
		}
	})
}

func (w *world) discardable(copies []revealed) (id string) {
	id = pick(w, copies...).ID
	if slices.ContainsFunc(w.users, func(u user) bool { return u.id == id }) {
		return ""
	}
	return id
}

// programSaves has the file's own program save what it read earlier, in two parts, with an action of ours between them.
func (w *world) programSaves() {
	path := w.Resolve(pick(w, w.paths...))
	text := cmp.Or(w.remembered[path], w.content(path))
	w.remembered[path] = w.content(path)
	w.note("saves by the file's program", path)
	cut := w.random.IntN(len(text) + 1)
	w.byHand(func() { w.files[path] = memoryFile{data: []byte(text[:cut]), modified: w.now, hasWriter: true} })
	a := w.chooseAction()
	w.note(a.name, a.detail)
	w.attempt(a, noFault, 0)
	w.byHand(func() { w.save(path, string(overlay(w.files[path].data, []byte(text[cut:]), cut))) })
	w.owe(text)
	w.check("after the program's save")
}

func TestSimulation(t *testing.T) {
	t.Parallel()
	stories := 4
	if *soak {
		stories = 1000
	}
	r := &run{tally: map[string]int{}}
	for story := range uint64(stories) {
		if simulate(r, *seed+story, 30); r.harm != "" {
			t.Fatalf("with -seed %d, %s:\n%s", *seed+story, r.harm, strings.Join(r.story, "\n"))
		}
	}
	if r.tally["values delivered"] == 0 || r.tally["copies put back"] == 0 {
		t.Error("nothing was delivered, or nothing put back")
	}
	t.Logf("%d stories, no value lost: %v", stories, r.tally)
}

func TestTheSimulationNoticesABrokenRule(t *testing.T) {
	t.Parallel()
	for name, r := range map[string]*run{
		"only the last assignment is judged": {judgesOnlyTheLastAssignment: true},
		"a failed write drops its copy":      {dropsTheCopyAtAnyFailure: true},
	} {
		r.tally = map[string]int{}
		for story := uint64(0); story < 50 && r.harm == ""; story++ {
			simulate(r, story, 30)
		}
		if !strings.Contains(r.harm, "was lost") {
			t.Errorf("when %s, it found %q", name, r.harm)
		}
	}
}
