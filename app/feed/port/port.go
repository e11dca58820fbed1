package port

import (
	"cmp"
	"context"
	"fmt"
	"net"
	"strconv"
	"sync"
	"time"

	"tokentray/app/feed/page"
	"tokentray/app/feed/pulse"
	"tokentray/auth/phrase"
)

const (
	// defaultNumber is below the range that systems hand out by themselves.
	defaultNumber  = 21847
	openAgainAfter = 2 * time.Second
)

// Config is what a port works with.
type Config struct {
	// Number is the stored one, or 0 if none has been chosen.
	Number int
	// Folder gets the loaders.
	Folder    string
	Token     func(ctx context.Context, account string, minValid time.Duration) (string, error)
	Relay     *pulse.Relay
	Translate func(phrase.Text) string
	Private   page.Private
	// Used follows each delivery by a feed, Loading each load of a person's own page, Opened each opening of the port,
	// and Changed each change of a problem. None may block.
	Used, Loading   func(id string)
	Opened, Changed func()
}

// Port is open for just as long as a feed needs it.
type Port struct {
	config Config
	masks  page.Masks

	// changing is held while the port opens or closes, and guards the two fields below it. Take it before mu.
	changing sync.Mutex
	// stop is nil while the port is closed.
	stop  func()
	retry *time.Timer

	mu                     sync.Mutex
	number                 int
	feeds                  map[string]*served
	tickets                map[string]ticket
	problem, loaderProblem phrase.Text
}

// New returns a port that is closed.
func New(config Config) *Port {
	return &Port{config: config, number: config.Number, tickets: map[string]ticket{}}
}

// Serve makes these the feeds that are served, and the only ones that have a loader.
func (p *Port) Serve(feeds []Feed) {
	p.changing.Lock()
	defer p.changing.Unlock()
	p.replaceFeeds(feeds)
	p.openIfNeeded()
	p.writeLoaders(feeds)
}

// Close ends every connection, and leaves the loaders.
func (p *Port) Close() {
	p.changing.Lock()
	defer p.changing.Unlock()
	p.replaceFeeds(nil)
	p.openIfNeeded()
}

// Chosen returns the number to store, which is 0 until a feed has needed one.
func (p *Port) Chosen() int {
	p.mu.Lock()
	defer p.mu.Unlock()
	return p.number
}

// Number returns the port of the addresses.
func (p *Port) Number() int { return cmp.Or(p.Chosen(), defaultNumber) }

// Address returns the address of a door.
func (p *Port) Address(d Door) string {
	return fmt.Sprintf("http://127.0.0.1:%d%s?key=%s", p.Number(), d.Route, d.FeedKey)
}

// Problems says why the port is closed, and why a loader is missing, where that is so.
func (p *Port) Problems() (closed, loader phrase.Text) {
	p.mu.Lock()
	defer p.mu.Unlock()
	return p.problem, p.loaderProblem
}

// Open opens the port ahead of a feed, so that its number can be stored. [Port.Serve] must follow.
func (p *Port) Open() error {
	p.changing.Lock()
	defer p.changing.Unlock()
	return p.open()
}

// Move goes to another number, if that is free and save succeeds. [Port.Serve] must follow.
func (p *Port) Move(number int, save func() error) error {
	if number < 1024 || number > 65535 {
		return phrase.Failure("The feed port must be a number from 1024 to 65535.")
	}
	p.changing.Lock()
	defer p.changing.Unlock()
	listeners, err := listen(number)
	if err != nil {
		return phrase.Failure("Port {{.Port}} is reserved or in use by another program. Choose another port.", phrase.With{"Port": strconv.Itoa(number)})
	}
	if err := save(); err != nil {
		closeAll(listeners)
		return err
	}
	p.close()
	p.answerOn(listeners)
	return nil
}

// openIfNeeded keeps trying while another program has the port. It needs changing held, as do the functions below.
func (p *Port) openIfNeeded() {
	p.mu.Lock()
	needed := len(p.feeds) > 0
	p.mu.Unlock()
	var problem phrase.Text
	if needed {
		problem = phrase.Explain(p.open()).Message
	} else {
		p.close()
	}
	if p.retry != nil {
		p.retry.Stop()
	}
	if problem != nil {
		p.retry = time.AfterFunc(openAgainAfter, func() {
			p.changing.Lock()
			defer p.changing.Unlock()
			p.openIfNeeded()
		})
	}
	p.mu.Lock()
	news := !problem.Equal(p.problem)
	p.problem = problem
	p.mu.Unlock()
	if news {
		p.config.Changed()
	}
}

// open takes the first free number for the first feed. From then on the port never moves by itself.
func (p *Port) open() error {
	if p.stop != nil {
		return nil
	}
	listeners, err := listen(p.Number())
	for number := defaultNumber + 1; err != nil && p.Chosen() == 0 && number < defaultNumber+50; number++ {
		listeners, err = listen(number)
	}
	if err != nil {
		return phrase.Failure("Port {{.Port}} is reserved or in use by another program, so overlays and token addresses do not work. Close that program, or choose another feed port in Settings.",
			phrase.With{"Port": strconv.Itoa(p.Number())})
	}
	p.answerOn(listeners)
	return nil
}

func (p *Port) answerOn(listeners []net.Listener) {
	p.mu.Lock()
	p.number = listeners[0].Addr().(*net.TCPAddr).Port
	p.mu.Unlock()
	p.stop = serve(listeners, p.routes())
	p.config.Opened()
}

func (p *Port) close() {
	if p.stop != nil {
		p.stop()
		p.stop = nil
	}
}
