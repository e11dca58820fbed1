package status

import (
	"cmp"
	"context"
	"slices"
	"strconv"
	"sync"
	"sync/atomic"
	"time"

	"tokentray/app/control"
	"tokentray/auth/phrase"
)

const (
	// lookEvery finds what time alone changes, such as a failure that has now lasted a minute.
	lookEvery = 10 * time.Second
	// lookGap merges a run of changes into one look.
	lookGap = 250 * time.Millisecond

	// grace is how long what may come back by itself must stay stopped before it is said.
	grace = 5 * time.Second
	// keyringPatience is how much later than Tokentray a keyring may start at login without a notification.
	keyringPatience = 20 * time.Second

	firstReminderAfter   = 15 * time.Minute
	longestReminderPause = 4 * time.Hour
	// longestWait ends the wait for the person: some programs make Windows report a game for as long as they run.
	longestWait = time.Hour
	// mostAtOnce keeps a start with many problems from filling the screen.
	mostAtOnce = 3
)

// notice is what the person is told of a finding.
type notice struct {
	// topic is the same for as long as the trouble is, and for all findings that are one piece of news.
	topic string
	// title is an account's name, or empty.
	title string
	// body is empty while there is nothing to say of a topic that has not ended.
	body phrase.Text
	// wait is how long the trouble must last before it is said.
	wait time.Duration
	// once means no reminders.
	once bool
	// isLockout is set if the accounts cannot be opened. Only the window can help, and an open one says so itself.
	isLockout bool
	// mend is the account that a click mends, and newsOf the one whose news this is.
	mend, newsOf string
}

// Notifier is what the teller needs of the desktop.
type Notifier interface {
	Notify(title, text string)
	NotifyWithClick(title, text string, clicked func())
	PersonIsAvailable() bool
}

// Teller says each finding once in a run, and reminds of it until it ends or the person has seen the window.
type Teller struct {
	// Facts must be cheap, since it is called all day.
	Facts func() Facts
	// Audience is asked afresh before anything is said.
	Audience  func() (wantsNotifications, isStreaming bool)
	Notifier  Notifier
	Translate func(phrase.Text) string
	// Acknowledge stores that an account's news has been told, so that no later run repeats it.
	Acknowledge func(account string)
	// OnChange hears that the findings or the feeds' states have changed, which time alone can do.
	OnChange func()
	// ShowWindow is nil with no tray. There are then no reminders either, since nothing could end them.
	ShowWindow   func(control.ShowRequest) bool
	WindowIsOpen func() bool
	// NoWait has each notice said at once. Only tests set it.
	NoWait bool

	poke    chan struct{}
	prepare sync.Once
	// wasSeen is set when the person has seen the window since the last look.
	wasSeen atomic.Bool

	// Only the running goroutine touches these.
	told         map[string]*telling
	lastFindings []finding
	lastFeeds    []control.Feed
}

// telling is what has been said of a topic.
type telling struct {
	// due is when it is next said, or zero for never.
	due time.Time
	// pause is the time before the next reminder, and zero until it has been said.
	pause time.Duration
}

// Start looks until stop is called.
func (t *Teller) Start() (stop func()) {
	ctx, cancel := context.WithCancel(context.Background())
	var running sync.WaitGroup
	running.Go(func() {
		for ctx.Err() == nil {
			now := time.Now()
			select {
			case <-ctx.Done():
			case <-time.After(time.Until(t.look(now))):
			case <-t.pokes():
				select {
				case <-ctx.Done():
				case <-time.After(time.Until(now.Add(lookGap))):
				}
			}
		}
	})
	return func() {
		cancel()
		running.Wait()
	}
}

func (t *Teller) pokes() chan struct{} {
	t.prepare.Do(func() { t.poke = make(chan struct{}, 1) })
	return t.poke
}

// Changed asks for a look. It never waits, so any lock may be held.
func (t *Teller) Changed() {
	select {
	case t.pokes() <- struct{}{}:
	default:
	}
}

// Seen ends the reminders of all that has been said, since the window shows it.
func (t *Teller) Seen() {
	t.wasSeen.Store(true)
	t.Changed()
}

// look returns when to look again.
func (t *Teller) look(now time.Time) (next time.Time) {
	wasSeen, facts := t.wasSeen.Swap(false), t.Facts()
	findings := facts.findings()
	t.passOn(findings, facts.Feeds)

	// On the round second, the idle keeper is awake anyway.
	next = now.Add(now.Truncate(lookEvery).Add(lookEvery).Sub(now))
	isAvailable := sync.OnceValue(t.Notifier.PersonIsAvailable)
	before, due := t.told, map[string]bool{}
	t.told = map[string]*telling{}
	for _, found := range findings {
		told := t.told[found.topic]
		if told == nil {
			told = before[found.topic]
		}
		if told == nil && found.body != nil {
			told = &telling{due: now}
			if !t.NoWait {
				told.due = now.Add(found.wait)
			}
		}
		if told == nil {
			continue
		}
		t.told[found.topic] = told
		if wasSeen && told.pause > 0 {
			told.due = time.Time{}
		}
		switch {
		case told.due.IsZero(), found.body == nil:
		case told.due.After(now):
			next = slices.MinFunc([]time.Time{next, told.due}, time.Time.Compare)
		case told.pause == 0 || isAvailable() || now.Sub(told.due) >= longestWait:
			due[found.topic] = true
			told.noteSaid(now, found.once || t.ShowWindow == nil, isAvailable)
		}
	}
	if len(due) > 0 {
		t.say(facts, due)
	}
	return next
}

func (t *telling) noteSaid(now time.Time, isLast bool, isAvailable func() bool) {
	isFirst := t.pause == 0
	t.pause = min(max(2*t.pause, firstReminderAfter), longestReminderPause)
	switch {
	case isLast:
		t.due = time.Time{}
	case isFirst && !isAvailable(): // It was missed, so it comes again as soon as the person can see it.
		t.due = now.Add(lookEvery)
	default:
		t.due = now.Add(t.pause)
	}
}

// passOn calls OnChange if a problem, or the state of a feed, is not as it was at the last look.
func (t *Teller) passOn(findings []finding, feeds []control.Feed) {
	sameProblem := func(a, b finding) bool { return a.Stopped == b.Stopped && a.Fix == b.Fix && a.Text.Equal(b.Text) }
	sameState := func(a, b control.Feed) bool {
		return a.State == b.State && a.Showing == b.Showing && a.Reason.Equal(b.Reason)
	}
	if !slices.EqualFunc(findings, t.lastFindings, sameProblem) || !slices.EqualFunc(feeds, t.lastFeeds, sameState) {
		t.OnChange()
	}
	t.lastFindings, t.lastFeeds = findings, feeds
}

// say words the topics for the screen as it is now, since streaming mode may have come on.
func (t *Teller) say(facts Facts, topics map[string]bool) {
	isWanted, isStreaming := t.Audience()
	var notices []notice
	for _, found := range facts.ForScreen(isStreaming).findings() {
		if !topics[found.topic] || found.body == nil {
			continue
		}
		delete(topics, found.topic)
		if found.newsOf != "" {
			t.Acknowledge(found.newsOf)
		}
		isUseless := found.isLockout && (t.ShowWindow == nil || t.WindowIsOpen())
		if isWanted && !isUseless {
			notices = append(notices, found.notice)
		}
	}
	if more := len(notices) - mostAtOnce; more > 1 {
		body := phrase.Of("There are {{.Count}} more problems.", phrase.With{"Count": strconv.Itoa(more)})
		notices = append(notices[:mostAtOnce], notice{body: body})
	}
	go func() { // A desktop that hangs must not hold up the next look, or quitting.
		for _, n := range notices {
			t.show(n)
		}
	}()
}

func (t *Teller) show(n notice) {
	title, body := cmp.Or(n.title, "Tokentray"), t.Translate(n.body)
	if n.isLockout {
		title = t.Translate(phrase.Of("Tokentray cannot open your accounts"))
	}
	if t.ShowWindow == nil {
		t.Notifier.Notify(title, body)
		return
	}
	t.Notifier.NotifyWithClick(title, body, func() { t.ShowWindow(control.ShowRequest{Mend: n.mend}) })
}
