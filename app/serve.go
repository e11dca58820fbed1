// Package app is the keeper process: it takes the folder's lock, opens the
// vault, runs the accounts and feeds, and answers its clients.
//
// Start at [Open]. What needs a desktop comes in through [host.Desktop].
package app

import (
	"cmp"
	"context"
	"errors"
	"log/slog"
	"net"
	"net/http"
	"path/filepath"
	"sync"
	"sync/atomic"
	"time"

	"github.com/gofrs/flock"
	"gopkg.in/natefinch/lumberjack.v2"

	"tokentray/app/account/catalog"
	"tokentray/app/account/demo"
	"tokentray/app/account/keeper"
	"tokentray/app/control"
	"tokentray/app/feed"
	"tokentray/app/feed/pulse"
	"tokentray/app/store/settings"
	"tokentray/app/store/vault"
	"tokentray/app/system/host"
	"tokentray/app/system/proxy"
	"tokentray/auth/phrase"
)

// Options configure a keeper process.
type Options struct {
	Home, Version string
	Passphrase    string
	Desktop       host.Desktop
	// Translate writes notifications and pages in the person's language. Without it they are English.
	Translate func(phrase.Text) string
	// UseLanguage is told the language setting at the start, and again when it changes. It may be nil.
	UseLanguage func(setting string)
	// HasWindow is set when this executable has a window, and HasTray when this process shows a tray icon too.
	HasWindow, HasTray bool
	// Replaceable is set when it was started in the background with no desktop, as by a command over SSH.
	Replaceable bool
	// StreamingSoftware turns streaming mode on. If it is nil, none counts as running.
	StreamingSoftware StreamingSoftware

	// Tests replace these.
	keyring                                   vault.Keyring
	transport                                 http.RoundTripper
	staleAfter, filePatience, keyringPatience time.Duration
	feedGrace                                 time.Duration
	workFactor                                vault.WorkFactor
}

// Server is a keeper process that holds its folder.
type Server struct {
	options  Options
	lock     *flock.Flock
	listener net.Listener
	logFile  *lumberjack.Logger
	log      *slog.Logger

	settings  *settings.File
	catalog   *catalog.Catalog
	demo      demo.Server
	vault     *vault.Lock
	clipboard clipboard
	window    window
	watchers  watchers
	reminders reminders
	streaming streamingMode
	proxies   *proxy.Finder

	changingSettings sync.Mutex

	// open is nil until the vault is. opening is held while it is set or taken down.
	open    atomic.Pointer[unlocked]
	opening sync.Mutex
	stopped bool

	quit     chan struct{}
	quitOnce sync.Once
	// quitWarnedAt is the last refusal to quit, in nanoseconds since 1970.
	quitWarnedAt atomic.Int64
}

// unlocked is all that needs the key.
type unlocked struct {
	keeper *keeper.Keeper
	relay  *pulse.Relay
	feeds  *feed.Hub
}

// ErrRunning means that another keeper holds the folder.
var ErrRunning = errors.New("a keeper is running already")

// Open takes the folder and its socket. [Server.Run] must follow.
func Open(options Options) (*Server, error) {
	if err := CheckFolder(options.Home); err != nil {
		return nil, err
	}
	s := &Server{options: options, lock: folderLock(options.Home), quit: make(chan struct{})}
	held, err := s.lock.TryLock()
	if err != nil {
		return nil, folderFault(options.Home, err)
	}
	if !held {
		return nil, ErrRunning
	}
	if s.listener, err = control.Listen(options.Home); err != nil {
		s.lock.Close()
		return nil, folderFault(options.Home, err)
	}
	s.proxies = new(proxy.Finder)
	if options.keyring == nil {
		s.proxies = proxy.System()
		s.options.keyring, s.options.transport, s.options.staleAfter = vault.SystemKeyring{}, s.proxies.Transport(), pulse.StaleAfter
		s.options.keyringPatience = keyringPatience
	}
	if options.Translate == nil {
		s.options.Translate = phrase.Text.String
	}
	s.demo.Pages = s.options.Translate
	s.options.transport = userAgent{s.options.transport, "Tokentray/" + options.Version}
	s.logFile = &lumberjack.Logger{Filename: filepath.Join(options.Home, logName), MaxSize: 1, MaxBackups: 1}
	s.log = slog.New(slog.NewTextHandler(s.logFile, nil))
	s.settings = settings.Open(options.Home)
	s.useLanguage()
	s.catalog = &catalog.Catalog{Home: options.Home, Transport: s.options.transport, StartDemo: s.demo.Start}
	s.vault = vault.NewLock(options.Home, s.options.keyring, s.unlock, s.vaultChanged)
	s.vault.WorkFactor = options.workFactor
	s.clipboard.desktop = options.Desktop
	return s, nil
}

// Run serves until ctx ends or a client asks it to quit. It returns once every refresh in flight is saved.
func (s *Server) Run(ctx context.Context) {
	s.log.Info("started", "version", s.options.Version)
	running, stop := context.WithCancel(context.Background())
	defer stop()
	server := &http.Server{
		Handler: s.routes(), ReadHeaderTimeout: 10 * time.Second,
		ErrorLog: slog.NewLogLogger(s.log.Handler(), slog.LevelError),
	}
	go server.Serve(s.listener) //nolint:errcheck // It ends when it is shut down.
	go s.vault.Run(running, s.options.Passphrase)

	select {
	case <-ctx.Done():
	case <-s.quit:
	}
	s.takeDown()
	s.watchers.close()
	// Callers who shared the last refresh still get its result.
	grace, cancel := context.WithTimeout(running, time.Second)
	defer cancel()
	if server.Shutdown(grace) != nil {
		server.Close()
	}
	s.listener.Close()
	s.log.Info("stopped")
	s.logFile.Close()
	s.lock.Close()
}

func (s *Server) unlock(store *vault.Vault) {
	s.opening.Lock()
	defer s.opening.Unlock()
	if s.stopped {
		return
	}
	var u unlocked
	wired := make(chan struct{})
	u.keeper = keeper.Start(keeper.Config{
		Store: vault.Reserved{Vault: store}, Catalog: s.catalog, Transport: s.options.transport, Log: s.log, Wall: time.Now, Pages: s.options.Translate,
		Listeners: s.listeners(&u, wired),
		HideNames: s.isStreaming,
	})
	u.relay = pulse.New(u.keeper, s.options.transport, s.options.staleAfter, s.watchers.changed)
	alarm := &feedAlarm{grace: cmp.Or(s.options.feedGrace, feedGrace), tell: s.feedAlert, stopped: func() []phrase.Text {
		<-wired
		return u.feeds.Stopped()
	}}
	u.feeds = feed.Start(store, u.keeper, u.relay, s.feedSurroundings(), func() {
		s.watchers.changed()
		alarm.changed()
	})
	s.open.Store(&u)
	close(wired)
	shrinkSoon() // Decrypting every account leaves much garbage.
}

func (s *Server) takeDown() {
	s.opening.Lock()
	defer s.opening.Unlock()
	s.stopped = true
	if u := s.open.Load(); u != nil {
		u.keeper.Stop()
		u.feeds.Stop()
		u.relay.Close()
	}
	s.demo.Close()
	s.clipboard.clear()
	s.reminders.cancelAll()
}

// quitWarningLasts is how long after a refusal a second request counts as an answer to it.
const quitWarningLasts = time.Minute

// requestQuit refuses once while quitting would lose a sign-in.
func (s *Server) requestQuit() error {
	saved, resume := true, func() {}
	if u := s.open.Load(); u != nil {
		// A refresh that is under way may bring a token that cannot be saved.
		resume = u.keeper.Pause()
		saved = u.keeper.Flush()
	}
	warned := time.Since(time.Unix(0, s.quitWarnedAt.Load())).Abs() < quitWarningLasts
	if !saved && !warned {
		resume()
		s.quitWarnedAt.Store(time.Now().UnixNano())
		return phrase.Failure("Could not save a sign-in, and it would be lost if you quit. Free some disk space or check the folder's permissions. To quit anyway, choose Quit again.")
	}
	s.quitOnce.Do(func() {
		s.closeWindow()
		close(s.quit)
	})
	return nil
}

// giveWay stops a keeper that has no desktop and could not open the accounts. One on the desktop may be able to.
func (s *Server) giveWay() bool {
	return s.options.Replaceable && s.vault.Status().Advice != nil && s.requestQuit() == nil
}

// userAgent names the program on every request: some providers refuse one without.
type userAgent struct {
	next http.RoundTripper
	name string
}

func (u userAgent) RoundTrip(r *http.Request) (*http.Response, error) {
	r = r.Clone(r.Context())
	r.Header.Set("User-Agent", u.name)
	return u.next.RoundTrip(r)
}
