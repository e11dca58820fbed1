//go:build !nogui

// Package window is the Fyne window: a client of the keeper, in a process of its own.
//
// Start at [Run]. Each screen is a page in a file of its own. Pages never wait:
// they go through ask, which calls the keeper on a goroutine and comes back through fyne.Do.
package window

import (
	"cmp"
	"context"
	"reflect"
	"runtime/debug"
	"slices"
	"sync"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/app"
	"fyne.io/fyne/v2/driver"
	"fyne.io/fyne/v2/theme"

	"tokentray/app/control"
	"tokentray/assets"
	"tokentray/ui/internal/words"
)

// browser opens web addresses.
type browser interface {
	OpenBrowser(address string) error
}

// Options configure the window.
type Options struct {
	Client   control.Client
	Desktop  browser
	Metadata fyne.AppMetadata
	Show     control.ShowRequest
	// StartKeeper brings back a keeper that has gone.
	StartKeeper func() error
}

// ui is the window's state. After start, only Fyne's goroutine touches it.
type ui struct {
	Options
	// ctx ends before Fyne does, so that no worker touches a widget after that.
	ctx    context.Context
	stop   context.CancelFunc
	app    fyne.App
	window fyne.Window
	// do runs a function on Fyne's goroutine.
	do func(func())

	snapshot control.Snapshot
	pulses   map[string]control.Pulse
	frame    frame
	// forms keeps what was typed, by provider, until it has led to an account.
	forms  map[string]*setupForm
	custom *page
}

// Run shows the window, and returns when it is closed. Without OpenGL it returns false at once.
func Run(options Options) (opened bool) {
	// Nearly all that the start allocates is kept, so collecting would only delay the first frame.
	collecting := debug.SetGCPercent(-1)
	time.AfterFunc(2*time.Second, func() { debug.SetGCPercent(collecting) })
	app.SetMetadata(options.Metadata)
	a := app.NewWithID(options.Metadata.ID)
	u := newUI(a, options, fyne.Do)
	// The fonts load, and the keeper answers, while OpenGL starts.
	var fonts sync.WaitGroup
	fonts.Go(loadFonts)
	first := make(chan control.Snapshot, 1)
	go func() {
		patience, cancel := context.WithTimeout(u.ctx, 300*time.Millisecond)
		defer cancel()
		snapshot, _ := control.Status.Do(patience, u.Client, control.None{}) // follow deals with a keeper that is slow or away.
		first <- snapshot
	}()
	u.makeWindow()
	u.snapshot = <-first
	u.applyLook(control.Settings{})
	if u.window.Show(); !exists(u.window) {
		return false // Fyne would wait for ever.
	}
	hideFromCapture(u.window, u.snapshot.Settings.Streaming)
	fonts.Wait()
	u.fill()
	a.Lifecycle().SetOnStarted(u.start)
	a.Run()
	return true
}

func loadFonts() {
	for _, bold := range []bool{false, true} {
		fyne.MeasureText(words.T("Copy"), theme.TextSize(), fyne.TextStyle{Bold: bold})
	}
}

// exists reports whether the system made the window.
func exists(w fyne.Window) (made bool) {
	w.(driver.NativeWindow).RunNative(func(context any) { made = !reflect.ValueOf(context).IsZero() })
	return made
}

func newUI(a fyne.App, options Options, do func(func())) *ui {
	u := &ui{Options: options, app: a, do: do, forms: map[string]*setupForm{}}
	a.Settings().SetTheme(palette{})
	u.ctx, u.stop = context.WithCancel(context.Background())
	return u
}

func (u *ui) makeWindow() {
	u.app.SetIcon(resource("icons/app.png"))
	u.window = u.app.NewWindow("Tokentray")
	u.window.SetPadded(false)
	u.window.Resize(fyne.NewSize(500, 660))
	u.window.CenterOnScreen()
	u.window.SetCloseIntercept(u.close)
	u.bindKeys()
}

func (u *ui) fill() {
	u.window.SetContent(u.buildFrame())
	u.showRoot()
}

// applyLook changes the theme only when it must, because that empties Fyne's caches.
func (u *ui) applyLook(old control.Settings) {
	if chosen := u.snapshot.Settings.Theme; chosen != cmp.Or(old.Theme, "system") {
		u.app.Settings().SetTheme(palette{chosen})
	}
}

func (u *ui) start() {
	go u.follow()
	go u.tick()
}

func (u *ui) close() {
	u.stop()
	u.app.Quit()
}

func resource(name string) fyne.Resource {
	content, _ := assets.Files.ReadFile(name) // They are built in.
	return fyne.NewStaticResource(name, content)
}

// later runs f on Fyne's goroutine, unless the window is closing.
func (u *ui) later(f func()) {
	if u.ctx.Err() == nil {
		u.do(f)
	}
}

// work does what may be slow on a goroutine, and goes on with its result on Fyne's.
func (u *ui) work(slow func() error, then func(error)) {
	go func() {
		err := slow()
		u.later(func() { then(err) })
	}()
}

// ask calls the keeper without blocking the window.
func ask[In, Out any](u *ui, call control.Call[In, Out], in In, then func(Out, error)) {
	var out Out
	u.work(func() (err error) {
		out, err = call.Do(u.ctx, u.Client, in)
		return err
	}, func(err error) { then(out, err) })
}

// tell is ask for when all that follows is a confirmation or the error.
func tell[In any](u *ui, call control.Call[In, control.None], in In, success string) {
	ask(u, call, in, func(_ control.None, err error) { u.report(success, err) })
}

// follow keeps the window up to date, across restarts of the keeper.
func (u *ui) follow() {
	for {
		_ = u.Client.Watch(u.ctx, true, func(event control.Event) { u.later(func() { u.handle(event) }) }) // The banner says it.
		u.later(u.keeperGone)
		select {
		case <-u.ctx.Done():
			return
		case <-time.After(500 * time.Millisecond):
		}
	}
}

func (u *ui) handle(event control.Event) {
	switch {
	case event.Quit:
		u.close()
	case event.Show != nil:
		u.Show = *event.Show
		u.window.Show()
		u.window.RequestFocus()
		u.openRequested()
	case event.Snapshot != nil:
		u.apply(*event.Snapshot)
	default:
		u.pulses = event.Pulses // The next tick shows them, in the same frame as the countdowns.
	}
}

func (u *ui) apply(next control.Snapshot) {
	old := u.snapshot
	u.snapshot = next
	u.applyLook(old.Settings)
	hideFromCapture(u.window, next.Settings.Streaming)
	if next.Settings.Streaming && !old.Settings.Streaming {
		u.dropNames()
	}
	u.showBanners()
	u.showRoot()
	if page := u.top(); page.update != nil {
		page.update()
	}
	u.openRequested()
}

// dropNames closes the dialog and the pages that were made while names could show.
func (u *ui) dropNames() {
	u.closeSheet()
	u.frame.root = rootKey{} // Its search field may hold one.
	u.frame.toast.Hide()
	u.window.Canvas().Unfocus() // That masks an uncovered secret.
	if i := slices.IndexFunc(u.frame.pages, func(p *page) bool { return p.personal }); i > 0 {
		u.popTo(i)
	}
}

// openRequested goes to the trouble that the tray asked for, once the account is known.
func (u *ui) openRequested() {
	if a, found := u.account(u.Show.Mend); found {
		u.Show = control.ShowRequest{}
		u.home()
		u.mend(a)
	}
}

func (u *ui) account(id string) (control.Account, bool) {
	for _, a := range u.snapshot.Accounts {
		if a.ID == id {
			return a, true
		}
	}
	return control.Account{}, false
}

func (u *ui) tick() {
	for tick := time.Tick(time.Second); ; {
		select {
		case <-u.ctx.Done():
			return
		case <-tick:
		}
		u.later(func() {
			if page := u.top(); page.tick != nil {
				page.tick()
			}
		})
	}
}

func (u *ui) openBrowser(address string) {
	u.work(func() error { return u.Desktop.OpenBrowser(address) }, func(err error) {
		if err != nil {
			u.toast(words.T("The browser did not open. Copy the link, and paste it into a browser yourself."), bad,
				u.button(words.T("Copy link"), nil, func() { u.copyText(address) }))
		}
	})
}

// copyText goes through the keeper, so that the copy outlives the window.
func (u *ui) copyText(text string) { tell(u, control.CopyText, text, words.T("Copied.")) }
