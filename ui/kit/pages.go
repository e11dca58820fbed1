//go:build !nogui

package kit

import (
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/layout"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"
)

// Page is one screen. Only its body is required.
type Page struct {
	Title string
	// Actions stand in the header, and Footer stays in view below the body.
	Actions []Object
	Body    Object
	Footer  Object
	// Header stands in place of the title and the actions. It is for the root, which needs no way back.
	Header Object
	// Scroll is set by [Page.Scrolling].
	Scroll *container.Scroll
	// Focus is where the keyboard starts, and later where it was when another page came on top.
	Focus fyne.Focusable
	// Personal is set if the page can show a name or a folder. See [Pages.LeavePersonal].
	Personal bool
	// Stays is set if the page waits for what turns streaming mode on, and so must outlast the personal pages beneath it.
	Stays bool

	// OnUpdate runs when the page comes on top, and at each [Pages.Update] while it is there.
	OnUpdate func()
	// OnTick and OnSearch run at [Pages.Tick] and [Pages.Search], while the page is on top.
	OnTick, OnSearch func()
	// OnLeave runs when the page is closed, but not when another covers it.
	OnLeave func()
}

// Scrolling gives the page a body of sections, and returns the page.
func (p *Page) Scrolling(sections ...Object) *Page {
	p.Scroll = container.NewVScroll(Inset(4, 14, Spaced(10, sections...)))
	p.Body = p.Scroll
	return p
}

// Pages is the stack of open pages. The top one shows, and the first, the root, cannot be left.
type Pages struct {
	frame *Frame
	stack []*Page
	box   *fyne.Container
	title *widget.Label
}

// Top returns the page that shows.
func (s *Pages) Top() *Page { return s.stack[len(s.stack)-1] }

// Depth returns the number of open pages.
func (s *Pages) Depth() int { return len(s.stack) }

// IsOpen reports whether the page shows or is covered by others.
func (s *Pages) IsOpen(p *Page) bool { return slices.Contains(s.stack, p) }

// SetRoot replaces the first page, and leaves those above it open.
func (s *Pages) SetRoot(root *Page) {
	s.replaceRoot(root)
	if len(s.stack) == 1 {
		s.showTop()
	}
}

// Reset replaces the first page, and closes all others.
func (s *Pages) Reset(root *Page) {
	s.replaceRoot(root)
	s.Home()
}

func (s *Pages) replaceRoot(root *Page) {
	if len(s.stack) == 0 {
		s.stack = make([]*Page, 1)
	}
	s.stack[0] = root
}

// Push opens a page over the others.
func (s *Pages) Push(p *Page) {
	if focused := s.frame.Canvas.Focused(); focused != nil && !s.frame.Dialogs.IsOpen() {
		s.Top().Focus = focused
	}
	s.stack = append(s.stack, p)
	s.showTop()
}

// Back closes the top page.
func (s *Pages) Back() { s.Leave(s.Top()) }

// Home closes all pages but the root.
func (s *Pages) Home() { s.popTo(1) }

// Leave goes back to what was showing before p, if p is still open.
func (s *Pages) Leave(p *Page) {
	if i := slices.Index(s.stack, p); i > 0 {
		s.popTo(i)
	}
}

// BackTo closes the pages that cover p, if there are any.
func (s *Pages) BackTo(p *Page) {
	if i := slices.Index(s.stack, p); i >= 0 && p != s.Top() {
		s.popTo(i + 1)
	}
}

// LeavePersonal goes back to what was showing before the first personal page. A page that stays is kept on top of that.
func (s *Pages) LeavePersonal() {
	i := slices.IndexFunc(s.stack, func(p *Page) bool { return p.Personal })
	if i <= 0 {
		return
	}
	if top := s.Top(); top.Stays {
		s.stack = slices.Insert(s.stack[:len(s.stack)-1], i, top)
		i++
	}
	s.popTo(i)
}

// Retitle renames the top page.
func (s *Pages) Retitle(title string) {
	s.Top().Title = title
	SetText(s.title, title)
}

// Update tells the top page that what it shows may have changed.
func (s *Pages) Update() { runIfSet(s.Top().OnUpdate) }

// Tick tells the top page that time has passed.
func (s *Pages) Tick() { runIfSet(s.Top().OnTick) }

// Search asks the top page to focus its search field.
func (s *Pages) Search() { runIfSet(s.Top().OnSearch) }

func runIfSet(hook func()) {
	if hook != nil {
		hook()
	}
}

func (s *Pages) popTo(depth int) {
	closed := s.stack[depth:]
	s.stack = slices.Clip(s.stack[:depth])
	for _, p := range closed {
		runIfSet(p.OnLeave)
	}
	s.showTop()
}

func (s *Pages) showTop() {
	p, f := s.Top(), s.frame
	f.Input.GuardDoubleClick()
	f.Toasts.hideFault()
	header := s.header(p)
	// A toast comes and goes above the page's button, which must not move under the pointer.
	footer := Spaced(-8, f.Toasts.box)
	if p.Footer != nil {
		footer.Add(Inset(8, 14, p.Footer))
	}
	f.Canvas.Unfocus()
	// In this order, Tab goes from top to bottom.
	border := twice{layout.NewBorderLayout(header, footer, nil, nil)}
	s.box.Objects = []Object{container.New(border, header, p.Body, footer)}
	runIfSet(p.OnUpdate)
	f.Relayout()
	if p.Focus != nil {
		f.Canvas.Focus(p.Focus)
	}
}

func (s *Pages) header(p *Page) Object {
	s.title = Strong(p.Title)
	s.title.SizeName = theme.SizeNameSubHeadingText
	if p.Header != nil {
		return p.Header
	}
	var back Object
	if len(s.stack) > 1 {
		back = container.NewCenter(s.frame.Controls.Button("", theme.NavigateBackIcon(), s.Back).Quiet())
	}
	return Inset(8, 14, container.NewBorder(nil, nil, back, nil, Beside(s.title, p.Actions...)))
}
