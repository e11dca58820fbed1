//go:build !nogui

package kit

import (
	"sync"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"
)

// List opens a row by click, Space or Enter. Arrows and Tab move its cursor over the rows and their buttons.
type List struct {
	widget.List
	// HeightOf gives a row's height. Replace it if the rows differ.
	HeightOf func(item int) float32
	// IsHeading tells the rows that only name those below them, which the cursor passes over. No list may end in one.
	IsHeading func(item int) bool
	// OnWidthChanged and OnCopy may be nil. OnCopy follows the copy shortcut.
	OnWidthChanged func()
	OnCopy         func(item int)

	input   *Input
	open    func(item int)
	focused bool
	// The cursor is on one stop of one item, and current is the row that shows that item.
	item, stop int
	current    Row
}

// Rows is the content of a [List]. Only the rows in view exist, and they are recycled.
type Rows struct {
	Count  func() int
	Create func() Row
	Show   func(item int, row Row)
	Open   func(item int)
}

// List makes a list.
func (c Controls) List(rows Rows) *List {
	usualHeight := sync.OnceValue(func() float32 { return rows.Create().MinSize().Height })
	l := &List{input: c.input, open: rows.Open, HeightOf: func(int) float32 { return usualHeight() }}
	l.IsHeading = func(int) bool { return false }
	l.Length, l.HideSeparators = rows.Count, true
	l.CreateItem = func() Object { return container.New(rowLayout{}, rows.Create(), newRing()) }
	l.UpdateItem = func(i int, o Object) {
		parts := o.(*fyne.Container).Objects
		row, cursor := parts[0].(Row), parts[1].(*ring)
		rows.Show(i, row)
		l.placeCursor(i, row, cursor)
	}
	l.OnSelected = l.Click
	l.ExtendBaseWidget(l)
	return l
}

// Click opens an item, and drops the focus, because the mouse needs no cursor.
// A row that takes the right button gets the left one too, and so must call this itself.
func (l *List) Click(item int) {
	l.UnselectAll()
	l.input.canvas.Unfocus()
	if l.input.acceptsClicks() && !l.IsHeading(item) {
		l.open(item)
	}
}

// rowLayout lays out a row, and leaves its ring where placeCursor put it.
type rowLayout struct{}

func (rowLayout) Layout(parts []Object, size fyne.Size) { parts[0].Resize(size) }
func (rowLayout) MinSize(parts []Object) fyne.Size      { return parts[0].MinSize() }

func (l *List) placeCursor(item int, row Row, cursor *ring) {
	cursor.show(l.focused && item == l.item)
	if item != l.item {
		return
	}
	l.current = row
	stops := row.Stops()
	if !stops[l.stop].Visible() {
		l.stop = 0
	}
	cursor.Move(stops[l.stop].Position())
	cursor.Resize(stops[l.stop].Size())
}

// Cursor returns the row that the keyboard is on, and the stop in that row. The list must have shown a row.
func (l *List) Cursor() (row Row, stop Object) { return l.current, l.current.Stops()[l.stop] }

func (l *List) Resize(size fyne.Size) {
	before := l.Size()
	l.List.Resize(size)
	if size.Width != before.Width && l.OnWidthChanged != nil {
		l.OnWidthChanged()
	}
	if size != before && l.focused && l.Length() > 0 { // A toast must not cover the cursor.
		l.moveTo(l.item, l.stop)
	}
}

// KeepCursor keeps the cursor on a row after the rows have changed.
func (l *List) KeepCursor() {
	l.item = max(0, min(l.item, l.Length()-1))
	if l.focused {
		l.Refresh()
	}
}

// Restart shows new content from its top.
func (l *List) Restart() {
	l.item, l.stop = 0, 0
	l.Refresh()
	l.ScrollToTop()
}

// topOf adds up the heights itself: the list's own scrolling falls short when they differ.
func (l *List) topOf(item int) (y float32) {
	for i := range item {
		y += l.HeightOf(i) + theme.Padding()
	}
	return y
}

// IsNearView reports whether an item shows, or would after one more row of scrolling.
func (l *List) IsNearView(item int) bool {
	top, height := l.topOf(item)-l.GetScrollOffset(), l.HeightOf(item)+theme.Padding()
	return top > -2*height && top < l.Size().Height+height
}

// BringIntoView scrolls as little as it must to show an item.
func (l *List) BringIntoView(item int) {
	top := l.topOf(item)
	bottom := top + l.HeightOf(item)
	if item > 0 && l.IsHeading(item-1) {
		top = l.topOf(item - 1)
	}
	l.ScrollToOffset(min(top, max(l.GetScrollOffset(), bottom-l.Size().Height)))
}

// pastHeading returns the item, or for a heading the next item in the cursor's direction.
func (l *List) pastHeading(item int) int {
	switch {
	case !l.IsHeading(item):
		return item
	case item > 0 && item < l.item:
		return item - 1
	}
	return item + 1
}

func (l *List) moveTo(item, stop int) {
	l.item, l.stop = l.pastHeading(max(0, min(item, l.Length()-1))), stop
	l.BringIntoView(l.item)
	l.Refresh()
}

// step moves to the next or the previous stop, and reports false at either end of the list.
func (l *List) step(by int) bool {
	count := len(l.current.Stops())
	for place := l.item*count + l.stop + by; place >= 0 && place < l.Length()*count; place += by {
		l.moveTo(place/count, place%count)
		if l.stop == place%count { // A hidden stop sends the cursor to stop 0.
			return true
		}
	}
	return false
}

// FocusGained brings the cursor to the rows in view, since a click or the wheel may have moved on.
func (l *List) FocusGained() {
	l.focused = true
	offset := l.GetScrollOffset()
	top := l.topOf(l.item)
	if l.Length() > 0 && (top+l.HeightOf(l.item) < offset || top > offset+l.Size().Height) {
		l.item, l.stop = 0, 0
		for top = 0; top < offset && l.item < l.Length()-1; l.item++ {
			top += l.HeightOf(l.item) + theme.Padding()
		}
	}
	l.item = l.pastHeading(l.item)
	l.Refresh()
}

func (l *List) FocusLost() {
	l.focused = false
	l.Refresh()
}

func (l *List) AcceptsTab() bool { return l.Length() > 0 }

func (l *List) TypedKey(key *fyne.KeyEvent) {
	if l.Length() == 0 || key.Name == fyne.KeyEscape {
		l.input.navigate(key)
		return
	}
	// The cursor comes into view first, so that no key acts on a row that is out of sight.
	l.moveTo(l.item, l.stop)
	page := max(1, int(l.Size().Height/l.HeightOf(l.item))-1)
	moves := map[fyne.KeyName]int{
		fyne.KeyUp: -1, fyne.KeyDown: 1,
		fyne.KeyPageUp: -page, fyne.KeyPageDown: page,
		fyne.KeyHome: -l.Length(), fyne.KeyEnd: l.Length(),
	}
	switch by, moving := moves[key.Name]; {
	case moving:
		l.moveTo(l.item+by, l.stop)
	case key.Name == fyne.KeyRight:
		l.step(1)
	case key.Name == fyne.KeyLeft:
		l.step(-1)
	case key.Name == fyne.KeyTab:
		l.tab()
	case isPressKey(key) && l.stop == 0:
		l.open(l.item)
	case isPressKey(key):
		_, stop := l.Cursor()
		stop.(*RowButton).Tapped(nil)
	}
}

// tab goes through the stops of rows that have buttons. Other lists are one stop.
func (l *List) tab() {
	by, leave := 1, l.input.canvas.FocusNext
	if shiftIsDown() {
		by, leave = -1, l.input.canvas.FocusPrevious
	}
	if len(l.current.Stops()) == 1 {
		leave()
	} else if !l.step(by) {
		l.item, l.stop = 0, 0
		leave()
	}
}

func (l *List) TypedShortcut(shortcut fyne.Shortcut) {
	if _, copies := shortcut.(*fyne.ShortcutCopy); copies && l.OnCopy != nil && l.Length() > 0 {
		l.moveTo(l.item, l.stop)
		l.OnCopy(l.item)
		return
	}
	l.input.handleShortcut(shortcut)
}
