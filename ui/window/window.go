//go:build !nogui

// Package window is the Fyne window: a client of the keeper, in a process of its own.
//
// Start at [Run]. Each screen is in a file named after it, is built from package kit, and shares only [ui] with
// the others. Screens never wait: they call the keeper through [ask] and the functions beside it.
package window

import (
	"context"
	"os"
	"os/signal"
	"syscall"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/app"

	"tokentray/app/control"
	"tokentray/app/store/vault"
	"tokentray/ui/desktop"
	"tokentray/ui/kit"
)

// desktopServices is what the window asks of [desktop.Desktop].
type desktopServices interface {
	OpenBrowser(address string) error
	Choose(context.Context, desktop.Choice) (path string, err error)
}

// Options configure the window.
type Options struct {
	Client   control.Client
	Desktop  desktopServices
	Metadata fyne.AppMetadata
	Show     control.ShowRequest
	// WatchDarkMode tells how the system looks, and each change. It returns when it has no more to tell.
	WatchDarkMode func(tell func(dark bool))
	// StartKeeper brings back a keeper that has gone.
	StartKeeper func() error
}

// mainWindow opens and closes the window, and keeps it in step with the keeper. No screen knows of it.
type mainWindow struct {
	ui      *ui
	app     fyne.App
	banners *banners
	// request is what the tray asked to see, until it has been shown.
	request control.ShowRequest
	root    rootState
	// theme is the one in use, and systemLook is "light", "dark", or empty while that is left to Fyne.
	theme      kit.Theme
	systemLook string
	// language is the setting that the pages were made with.
	language string
	// placedSize is the size that the window was given as it opened.
	placedSize fyne.Size
}

// rootState is what decides the first page, which is replaced only when this changes.
type rootState struct {
	vault      vault.Status
	noAccounts bool
}

// Run shows the window, and returns when it is closed. Without OpenGL it returns false at once.
func Run(options Options) (opened bool) {
	app.SetMetadata(options.Metadata)
	a := app.NewWithID(options.Metadata.ID)
	a.Settings().SetTheme(kit.Theme{})
	looks, lookIsLate := watchSystemLook(options), time.After(300*time.Millisecond)
	w := newMainWindow(a, options, fyne.Do)
	w.ui.snapshot = firstSnapshot(options.Client)
	select {
	case w.systemLook = <-looks:
	case <-lookIsLate:
	}
	w.applyTheme()
	w.useLanguage()

	// The window is shown empty, because only one that exists can be kept out of screen capture.
	w.place()
	w.ui.window.Show()
	if nativeHandle(w.ui.window) == 0 {
		return false // Fyne would wait for ever.
	}
	w.place()
	hideFromCapture(w.ui.window, w.ui.streaming())
	w.showRoot()
	w.answerSystemQuit()
	a.Lifecycle().SetOnStarted(func() {
		w.start()
		go w.followSystemLook(looks)
	})
	go exitSoonAfter(w.ui.Tasks.Context())
	a.Run()
	return true
}

// exitSoonAfter ends the process a second after the window was closed or told to stop. Fyne 2.7 can wait for ever
// as it ends, and a process left like that holds the window's lock, so that no other window would open.
func exitSoonAfter(open context.Context) {
	open, stop := signal.NotifyContext(open, os.Interrupt, syscall.SIGTERM)
	defer stop()
	<-open.Done()
	time.AfterFunc(time.Second, func() { os.Exit(0) })
}

// firstSnapshot is empty if the keeper is slow or away. The window then opens all the same, and follow catches up.
func firstSnapshot(client control.Client) control.Snapshot {
	ctx, cancel := context.WithTimeout(context.Background(), 300*time.Millisecond)
	defer cancel()
	snapshot, _ := control.Status.Do(ctx, client, control.None{})
	return snapshot
}

// newMainWindow makes an empty window. do runs a function on Fyne's goroutine.
func newMainWindow(a fyne.App, options Options, do func(func())) *mainWindow {
	a.SetIcon(resource("icons/app.png"))
	window := a.NewWindow("Tokentray")
	window.SetPadded(false)
	u := newUI(window, options, do)
	w := &mainWindow{ui: u, app: a, request: options.Show, language: "system"}
	w.banners = &banners{ui: u, startKeeper: options.StartKeeper}
	window.SetCloseIntercept(w.close)
	addShortcuts(u, w.close)
	routeDrops(u, nil, nil)
	u.Install()
	return w
}

func (w *mainWindow) start() {
	go w.follow()
	w.ui.Tasks.Every(time.Second, w.ui.Pages.Tick)
}

func (w *mainWindow) close() {
	w.rememberSize()
	w.ui.Tasks.Stop()
	w.app.Quit()
}

// follow keeps the window up to date, across restarts of the keeper.
func (w *mainWindow) follow() {
	tasks := w.ui.Tasks
	post := func(event control.Event) { tasks.Post(func() { w.handle(event) }) }
	for {
		_ = w.ui.client.Watch(tasks.Context(), true, post) // Whatever ended it, the banner says that the keeper is gone.
		tasks.Post(w.banners.showKeeperGone)
		select {
		case <-tasks.Context().Done():
			return
		case <-time.After(500 * time.Millisecond):
		}
	}
}

func (w *mainWindow) handle(event control.Event) {
	switch {
	case event.Quit:
		w.close()
	case event.Show != nil:
		w.request = *event.Show
		w.ui.window.Show()
		raise(w.ui.window)
		w.openRequested()
	case event.Snapshot != nil:
		w.apply(*event.Snapshot)
	default:
		w.ui.pulses = event.Pulses // The next tick shows them, in the same frame as the countdowns.
	}
}

func (w *mainWindow) apply(next control.Snapshot) {
	old := w.ui.snapshot
	w.ui.snapshot = next
	w.applyTheme()
	w.applyLanguage()
	hideFromCapture(w.ui.window, next.Streaming)
	if next.Streaming && !old.Streaming {
		w.hideNames()
	}
	w.banners.show()
	w.showRoot()
	w.ui.Pages.Update()
	w.openRequested()
}

// hideNames closes all that was made before streaming mode came on, and so may show a name.
func (w *mainWindow) hideNames() {
	w.ui.Dialogs.Close()
	w.root = rootState{} // The first page is made anew, since its search field may hold a name.
	w.ui.Toasts.Hide()
	w.ui.Canvas.Unfocus() // That masks an uncovered secret.
	w.ui.Pages.LeavePersonal()
}

// showRoot puts the right first page under the others.
func (w *mainWindow) showRoot() {
	u, status := w.ui, w.ui.snapshot.Vault
	next := rootState{status, len(u.snapshot.Accounts) == 0}
	unchanged := next.noAccounts == w.root.noAccounts && status.Equal(w.root.vault)
	// A restart of the keeper must not disturb what is being typed.
	restarting := status.State == vault.Opening && w.root.vault.State == vault.Open
	if u.Pages.Depth() > 0 && (unchanged || restarting) {
		return
	}
	w.root = next
	var root *kit.Page
	switch {
	case status.State != vault.Open:
		root = lockPage(u, status)
	case next.noAccounts:
		root = withProblems(u, welcomePage(u))
	default:
		root = accountsPage(u)
	}
	if status.Advice != nil { // The vault needs the person, so no page may cover that.
		u.Pages.Reset(root)
	} else {
		u.Pages.SetRoot(root)
	}
}

// openRequested asks the tray's question, or goes to the trouble that it asked for once the account is known.
func (w *mainWindow) openRequested() {
	if w.request.AskToQuit {
		w.request = control.ShowRequest{}
		askToQuit(w.ui, func() { sendQuit(w.ui) }) // The tray may know of the overlay before the window does.
	}
	if a, found := w.ui.account(w.request.Mend); found {
		w.request = control.ShowRequest{}
		w.ui.Pages.Home()
		mendAccount(w.ui, a)
	}
}
