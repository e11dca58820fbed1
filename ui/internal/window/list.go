//go:build !nogui

package window

import (
	"sync"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"
)

// list opens a row by click, Space or Enter. Arrows and Tab move its cursor over the rows and their keys.
type list struct {
	widget.List
	ui   *ui
	open func(int)
	// heightOf gives a row's height. resized and copyRow may be nil.
	heightOf func(int) float32
	resized  func()
	copyRow  func(int)

	focused bool
	// The cursor is on one stop of one item, and current is the row that shows that item.
	item, stop int
	current    row
}

func (u *ui) list(length func() int, create func() row, update func(int, row), open func(int)) *list {
	usual := sync.OnceValue(func() float32 { return create().MinSize().Height })
	l := &list{ui: u, open: open, heightOf: func(int) float32 { return usual() }}
	l.Length, l.HideSeparators = length, true
	l.CreateItem = func() object { return container.New(ringed{}, create(), newRing()) }
	l.UpdateItem = func(i int, o object) {
		parts := o.(*fyne.Container).Objects
		update(i, parts[0].(row))
		l.mark(i, parts[0].(row), parts[1].(*ring))
	}
	l.OnSelected = func(i int) { // By a click, which needs no cursor.
		l.UnselectAll()
		if u.window.Canvas().Unfocus(); u.isSettled() {
			open(i)
		}
	}
	l.ExtendBaseWidget(l)
	return l
}

// ringed lays out a row, and leaves its ring where mark put it.
type ringed struct{}

func (ringed) Layout(parts []object, size fyne.Size) { parts[0].Resize(size) }
func (ringed) MinSize(parts []object) fyne.Size      { return parts[0].MinSize() }

func (l *list) mark(item int, r row, around *ring) {
	if around.show(l.focused && item == l.item); item != l.item {
		return
	}
	stops := r.stops()
	if l.current = r; !stops[l.stop].Visible() {
		l.stop = 0
	}
	around.Move(stops[l.stop].Position())
	around.Resize(stops[l.stop].Size())
}

func (l *list) Resize(size fyne.Size) {
	before := l.Size()
	l.List.Resize(size)
	if size.Width != before.Width && l.resized != nil {
		l.resized()
	}
	if size != before && l.focused && l.Length() > 0 { // A toast must not cover the cursor.
		l.moveTo(l.item, l.stop)
	}
}

// keepCursor follows a change of the rows.
func (l *list) keepCursor() {
	if l.item = max(0, min(l.item, l.Length()-1)); l.focused {
		l.Refresh()
	}
}

// restart is for new content.
func (l *list) restart() {
	l.item, l.stop = 0, 0
	l.Refresh()
	l.ScrollToTop()
}

// topOf adds up the heights itself: the list's own scrolling falls short when they differ.
func (l *list) topOf(item int) (y float32) {
	for i := range item {
		y += l.heightOf(i) + theme.Padding()
	}
	return y
}

func (l *list) bringIntoView(item int) {
	top := l.topOf(item)
	l.ScrollToOffset(min(top, max(l.GetScrollOffset(), top+l.heightOf(item)-l.Size().Height)))
}

func (l *list) moveTo(item, stop int) {
	l.item, l.stop = max(0, min(item, l.Length()-1)), stop
	l.bringIntoView(l.item)
	l.Refresh()
}

// step moves to the next or the previous stop, and reports false at either end of the list.
func (l *list) step(by int) bool {
	count := len(l.current.stops())
	for place := l.item*count + l.stop + by; place >= 0 && place < l.Length()*count; place += by {
		if l.moveTo(place/count, place%count); l.stop == place%count { // Else that stop is hidden.
			return true
		}
	}
	return false
}

// FocusGained brings the cursor to the rows in view, since a click or the wheel may have moved on.
func (l *list) FocusGained() {
	l.focused = true
	offset := l.GetScrollOffset()
	if top := l.topOf(l.item); l.Length() > 0 && (top+l.heightOf(l.item) < offset || top > offset+l.Size().Height) {
		l.item, l.stop = 0, 0
		for top = 0; top < offset && l.item < l.Length()-1; l.item++ {
			top += l.heightOf(l.item) + theme.Padding()
		}
	}
	l.Refresh()
}

func (l *list) FocusLost() {
	l.focused = false
	l.Refresh()
}

func (l *list) AcceptsTab() bool { return l.Length() > 0 }

func (l *list) TypedKey(key *fyne.KeyEvent) {
	if l.Length() == 0 || key.Name == fyne.KeyEscape {
		l.ui.unfocusedKey(key)
		return
	}
	// A key acts on what the person can see.
	l.moveTo(l.item, l.stop)
	page := max(1, int(l.Size().Height/l.heightOf(l.item))-1)
	moves := map[fyne.KeyName]int{fyne.KeyUp: -1, fyne.KeyDown: 1, fyne.KeyPageUp: -page, fyne.KeyPageDown: page, fyne.KeyHome: -l.Length(), fyne.KeyEnd: l.Length()}
	switch by, moving := moves[key.Name]; {
	case moving:
		l.moveTo(l.item+by, l.stop)
	case key.Name == fyne.KeyRight:
		l.step(1)
	case key.Name == fyne.KeyLeft:
		l.step(-1)
	case key.Name == fyne.KeyTab:
		l.tab()
	case presses(key) && l.stop == 0:
		l.open(l.item)
	case presses(key):
		l.current.stops()[l.stop].(*rowKey).Tapped(nil)
	}
}

// tab goes through the stops of rows that have keys. Other lists are one stop.
func (l *list) tab() {
	by, leave := 1, l.ui.window.Canvas().FocusNext
	if l.ui.shiftIsDown() {
		by, leave = -1, l.ui.window.Canvas().FocusPrevious
	}
	if len(l.current.stops()) == 1 {
		leave()
	} else if !l.step(by) {
		l.item, l.stop = 0, 0
		leave()
	}
}

func (l *list) TypedShortcut(shortcut fyne.Shortcut) {
	if _, copies := shortcut.(*fyne.ShortcutCopy); copies && l.copyRow != nil && l.Length() > 0 {
		l.moveTo(l.item, l.stop)
		l.copyRow(l.item)
		return
	}
	l.ui.takesShortcut(shortcut)
}
