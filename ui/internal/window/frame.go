//go:build !nogui

package window

import (
	"slices"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/layout"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"tokentray/app/control"
)

// narrowest is the least width of the window. Every page fits it.
const narrowest = 360

// page is one screen.
type page struct {
	title string
	// actions stand in the header, and footer stays in view below the body.
	actions []object
	body    object
	footer  object
	scroll  *container.Scroll
	// focus is where the keyboard starts, and later where it was when another page came on top.
	focus fyne.Focusable
	// personal is set if the page can hold a name or a folder.
	personal bool
	// update follows each snapshot and tick each second, while the page is on top. All may be nil.
	update, tick, leave, search func()
}

// scrolling gives the page a body of sections.
func (p *page) scrolling(sections ...object) *page {
	p.scroll = container.NewVScroll(inset(4, 14, spaced(10, sections...)))
	p.body = p.scroll
	return p
}

// frame is what stands around the pages.
type frame struct {
	pages []*page
	// root tells which first page is showing, so that it is replaced only when it must be.
	root rootKey

	content, banners, toast *fyne.Container
	// closedBanners stay closed until the window is.
	bannerTexts, closedBanners []string
	toastCount                 int
	toastTone                  tone
	title                      *widget.Label
	// sheet is the open dialog, if there is one.
	sheet *sheet
	// changedAt is when another page or dialog last came under the pointer.
	changedAt time.Time
}

type rootKey struct {
	vault control.Vault
	empty bool
}

func (u *ui) buildFrame() object {
	f := &u.frame
	f.content, f.banners, f.toast = container.NewStack(), spaced(0), container.NewStack()
	f.banners.Hide()
	f.toast.Hide()
	width := container.NewGridWrap(fyne.NewSquareSize(narrowest), layout.NewSpacer())
	return container.NewStack(width, container.NewBorder(f.banners, nil, nil, nil, f.content))
}

func (u *ui) top() *page { return u.frame.pages[len(u.frame.pages)-1] }

// isSettled reports false for the second half of a double click, which would land on whatever the first half opened.
func (u *ui) isSettled() bool { return time.Since(u.frame.changedAt) > 400*time.Millisecond }

// heeds reports whether a press counts. One by a key has no event, and always does.
func (u *ui) heeds(click *fyne.PointEvent) bool { return click == nil || u.isSettled() }

// scroller returns what scrolls in front of the person, if anything does.
func (u *ui) scroller() *container.Scroll {
	if u.frame.sheet != nil {
		return u.frame.sheet.scroll
	}
	return u.top().scroll
}

// showRoot puts the right first page under the others. A restarting keeper disturbs nothing that is being typed.
func (u *ui) showRoot() {
	f, vault := &u.frame, u.snapshot.Vault
	key := rootKey{vault, len(u.snapshot.Accounts) == 0}
	if len(f.pages) > 0 && (key.empty == f.root.empty && vault.Equal(f.root.vault) || vault.State == control.VaultOpening && f.root.vault.State == control.VaultOpen) {
		return
	}
	var root *page
	switch {
	case vault.State != control.VaultOpen:
		root = u.lockPage(vault)
	case key.empty:
		root = u.welcomePage()
	default:
		root = u.accountsPage()
	}
	if f.root = key; len(f.pages) == 0 {
		f.pages = []*page{root}
	}
	if f.pages[0] = root; vault.Advice != nil {
		u.home()
	} else if len(f.pages) == 1 {
		u.display()
	}
}

func (u *ui) push(p *page) {
	if focused := u.window.Canvas().Focused(); focused != nil && u.frame.sheet == nil {
		u.top().focus = focused
	}
	u.frame.pages = append(u.frame.pages, p)
	u.display()
}

func (u *ui) back() { u.leavePage(u.top()) }
func (u *ui) home() { u.popTo(1) }

// leavePage goes back to what was showing before p, if p is still open.
func (u *ui) leavePage(p *page) {
	if i := slices.Index(u.frame.pages, p); i > 0 {
		u.popTo(i)
	}
}

func (u *ui) popTo(depth int) {
	left := u.frame.pages[depth:]
	u.frame.pages = slices.Clip(u.frame.pages[:depth])
	for _, p := range left {
		if p.leave != nil {
			p.leave()
		}
	}
	u.display()
}

func (u *ui) display() {
	p := u.top()
	u.frame.changedAt = time.Now()
	if u.frame.toastTone == bad { // It answered an action on another page.
		u.frame.toast.Hide()
	}
	title := oneLine(strong(p.title))
	title.SizeName, u.frame.title = theme.SizeNameSubHeadingText, title
	var back object
	if len(u.frame.pages) > 1 {
		back = container.NewCenter(u.button("", theme.NavigateBackIcon(), u.back).quiet())
	}
	// A toast comes and goes above the page's button, which must not move under the pointer.
	footer := spaced(-8, u.frame.toast)
	if p.footer != nil {
		footer.Add(inset(8, 14, p.footer))
	}
	header := inset(8, 14, container.NewBorder(nil, nil, back, nil, beside(title, p.actions...)))
	u.window.Canvas().Unfocus()
	// In this order, Tab goes from top to bottom.
	u.frame.content.Objects = []object{container.New(layout.NewBorderLayout(header, footer, nil, nil), header, p.body, footer)}
	if p.update != nil {
		p.update()
	}
	u.relayout()
	if p.focus != nil {
		u.window.Canvas().Focus(p.focus)
	}
}

// retitle renames the page that is on top.
func (u *ui) retitle(title string) {
	u.top().title = title
	say(u.frame.title, title)
}

// relayout follows a change of shape. Wrapped text learns its height only once it has its width, hence twice.
func (u *ui) relayout() {
	for range 2 {
		if u.window.Content().Refresh(); u.frame.sheet != nil {
			u.frame.sheet.overlay.Refresh()
		}
	}
}
