//go:build !nogui

package window

import (
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/layout"
	"fyne.io/fyne/v2/theme"
)

// sheet is a rounded dialog over the dimmed window. It follows the window's size, and scrolls if it must.
type sheet struct {
	overlay, card *fyne.Container
	scroll        *container.Scroll
	footer        object
	// opener had the focus, on that page.
	opener fyne.Focusable
	page   *page
}

// showSheet replaces any open dialog. The returned function closes this one.
func (u *ui) showSheet(title string, content, footer object, focus fyne.Focusable) (dismiss func()) {
	u.closeSheet()
	c, heading := u.window.Canvas(), strong(title)
	heading.SizeName = theme.SizeNameSubHeadingText
	s := &sheet{scroll: container.NewVScroll(inset(0, 12, spaced(-8, heading, content))), footer: container.New(layout.NewCustomPaddedLayout(10, 4, 20, 20), footer), page: u.top(), opener: c.Focused()}
	s.card = container.NewStack(newPanel(theme.ColorNameOverlayBackground), inset(sheetPadding, 0, container.NewBorder(nil, s.footer, nil, nil, s.scroll)))
	s.overlay = container.New(s, canvas.NewRectangle(rgba(0x00000066)), s.card)
	c.Unfocus()
	u.frame.sheet, u.frame.changedAt = s, time.Now()
	c.Overlays().Add(s.overlay)
	s.overlay.Resize(c.Size())
	c.Focus(focus)
	return func() {
		if u.frame.sheet == s {
			u.closeSheet()
		}
	}
}

// closeSheet closes the open dialog, if there is one, and gives the focus back.
func (u *ui) closeSheet() {
	s, c := u.frame.sheet, u.window.Canvas()
	if s == nil {
		return
	}
	u.frame.sheet, u.frame.changedAt = nil, time.Now()
	if c.Overlays().Remove(s.overlay); s.opener != nil && s.page == u.top() {
		c.Focus(s.opener)
	}
}

const sheetPadding = 14

// MinSize implements [fyne.Layout].
func (*sheet) MinSize([]object) fyne.Size { return fyne.Size{} }

// Layout implements [fyne.Layout].
func (s *sheet) Layout(objects []object, size fyne.Size) {
	const margin, widest = 16, 420
	objects[0].Resize(size)
	for range 2 { // The text's height follows from its width.
		needs := s.scroll.Content.MinSize().Height + theme.Padding() + s.footer.MinSize().Height + 2*sheetPadding
		s.card.Resize(fyne.NewSize(widest, needs+1).Min(size.SubtractWidthHeight(2*margin, 2*margin)))
	}
	spare := size.Subtract(s.card.Size())
	s.card.Move(fyne.NewPos(float32(int(spare.Width/2)), float32(int(spare.Height/2))))
}

// atRight is a dialog's row of buttons.
func atRight(keys ...object) object {
	return container.New(layout.NewCustomPaddedHBoxLayout(8), append([]object{layout.NewSpacer()}, keys...)...)
}
