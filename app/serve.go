// Package app is the keeper process: it takes the folder's lock, opens the
// vault, runs the accounts and feeds, and answers its clients.
//
// Start at [Open]. What needs a desktop comes in through [host.Desktop].
package app

import (
	"context"
	"errors"
	"log/slog"
	"net"
	"net/http"
	"runtime/debug"
	"sync"
	"sync/atomic"
	"time"

	"github.com/gofrs/flock"
	"gopkg.in/natefinch/lumberjack.v2"

	"tokentray/app/account/catalog"
	"tokentray/app/account/demo"
	"tokentray/app/account/keeper"
	"tokentray/app/account/signin"
	"tokentray/app/control"
	"tokentray/app/feed"
	"tokentray/app/feed/file"
	"tokentray/app/feed/obs"
	"tokentray/app/feed/pulse"
	"tokentray/app/status"
	"tokentray/app/store/folder"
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
	StreamingSoftware status.StreamingSoftware
	// PostSentry has a heart-rate file emptied after a crash. It may be nil.
	PostSentry func(path string) (dismiss func())

	// Tests replace these.
	keyring                                vault.Keyring
	transport                              http.RoundTripper
	staleAfter, filePatience, feedPatience time.Duration
	tellAtOnce                             bool
	workFactor                             vault.WorkFactor
}

// Server is a keeper process that holds its folder.
type Server struct {
	options  Options
	lock     *flock.Flock
	listener net.Listener
	logFile  *lumberjack.Logger
	log      *slog.Logger

	settings  *settings.Store
	catalog   *catalog.Catalog
	demo      demo.Server
	vault     *vault.Lock
	clipboard host.Clipboard
	window    *host.Window
	watchers  control.Watchers
	teller    *status.Teller
	streaming *status.Streaming
	proxies   *proxy.Finder

	// open is nil until the vault is. opening is held while it is set or taken down.
	open    atomic.Pointer[unlocked]
	opening sync.Mutex
	stopped bool

	// asksToQuit holds the tray's question for a window that is still opening.
	asksToQuit atomic.Bool

	quit     chan struct{}
	quitOnce sync.Once
	// quitWarnedAt is the last refusal to quit, in nanoseconds since 1970.
	quitWarnedAt atomic.Int64
}

// unlocked is all that needs the key.
type unlocked struct {
	keeper  *keeper.Keeper
	signIns *signin.Attempts
	relay   *pulse.Relay
	feeds   *feed.Hub
	routes  http.Handler
}

// ErrRunning means that another keeper holds the folder.
var ErrRunning = errors.New("a keeper is running already")

// Open takes the folder and its socket. [Server.Run] must follow.
func Open(options Options) (*Server, error) {
	if err := folder.Check(options.Home); err != nil {
		return nil, err
	}
	s := &Server{options: options, lock: folder.Lock(options.Home), quit: make(chan struct{})}
	held, err := s.lock.TryLock()
	if err != nil {
		return nil, folder.Fault(options.Home, err)
	}
	if !held {
		return nil, ErrRunning
	}
	if s.listener, err = control.Listen(options.Home); err != nil {
		s.lock.Close()
		return nil, folder.Fault(options.Home, err)
	}
	s.proxies = new(proxy.Finder)
	if options.keyring == nil {
		s.proxies = proxy.System()
		s.options.keyring, s.options.transport = vault.SystemKeyring{}, s.proxies.Transport()
		s.options.staleAfter = pulse.StaleAfter
	}
	if options.Translate == nil {
		s.options.Translate = phrase.Text.String
	}
	if options.UseLanguage == nil {
		s.options.UseLanguage = func(string) {}
	}
	s.demo.Pages = s.options.Translate
	s.options.transport = userAgent{s.options.transport, "Tokentray/" + options.Version}
	s.logFile = &lumberjack.Logger{Filename: folder.LogPath(options.Home), MaxSize: 1, MaxBackups: 1}
	s.log = slog.New(slog.NewTextHandler(s.logFile, nil))
	s.openSettings()
	s.wireDesktop()
	s.catalog = &catalog.Catalog{Home: options.Home, Transport: s.options.transport, StartDemo: s.demo.Start}
	s.vault = vault.NewLock(options.Home, s.options.keyring, s.unlock, s.vaultChanged)
	s.vault.WorkFactor = options.workFactor
	return s, nil
}

func (s *Server) openSettings() {
	s.settings = &settings.Store{
		File: settings.Open(s.options.Home), Desktop: s.options.Desktop, UseLanguage: s.options.UseLanguage,
		FeedPort: func() int {
			if u := s.open.Load(); u != nil {
				return u.feeds.Port.Number()
			}
			return 0
		},
		SetFeedPort: func(number int) error {
			if u := s.open.Load(); u != nil {
				return u.feeds.SetPort(number)
			}
			return nil
		},
		Changed: func() {
			s.streaming.Look()
			s.watchers.Changed()
		},
	}
	s.options.UseLanguage(s.settings.Get().Language)
}

func (s *Server) wireDesktop() {
	o := s.options
	s.clipboard.Desktop = o.Desktop
	s.window = &host.Window{Home: o.Home, Ended: s.windowEnded}
	s.streaming = &status.Streaming{
		Software: o.StreamingSoftware, Changed: s.watchers.Changed,
		Setting: func() settings.Streaming { return s.settings.Get().Streaming },
	}
	s.teller = s.newTeller()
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
	stopTelling := s.teller.Start()

	select {
	case <-ctx.Done():
	case <-s.quit:
	}
	stopTelling()
	s.takeDown()
	s.watchers.Close()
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
		Store: vault.Reserved{Vault: store}, Catalog: s.catalog, Transport: s.options.transport, Log: s.log,
		Wall: time.Now,
		OnChange: func(account string) {
			<-wired // The keeper's news can come before the feeds are running.
			s.accountChanged(&u, account)
		},
		HideNames: s.streaming.Look,
	})
	u.signIns = signin.New(u.keeper, s.options.Translate)
	u.relay = pulse.New(u.keeper, s.options.transport, s.options.staleAfter, s.changed)
	surroundings := feed.Surroundings{
		Folder: s.options.Home, FindOBS: obs.OnThisComputer, Translate: s.options.Translate,
		Disk: file.System{}, Clock: file.System{}, Patience: s.options.feedPatience, PostSentry: s.options.PostSentry,
	}
	u.feeds = feed.Start(store, u.keeper, u.relay, surroundings, s.changed)
	u.routes = s.unlockedRoutes(&u)
	s.open.Store(&u)
	close(wired)
	shrinkSoon() // Decrypting every account leaves much garbage.
}

// shrinkSoon gives back the memory that a burst of work has needed, once that is over.
// An idle keeper would not collect its garbage for minutes.
func shrinkSoon() { time.AfterFunc(time.Second, debug.FreeOSMemory) }

func (s *Server) takeDown() {
	s.opening.Lock()
	defer s.opening.Unlock()
	s.stopped = true
	if u := s.open.Load(); u != nil {
		u.signIns.Stop()
		u.keeper.Stop()
		u.feeds.Stop()
		u.relay.Close()
	}
	s.demo.Close()
	s.clipboard.Clear()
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
