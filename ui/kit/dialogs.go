//go:build !nogui

package kit

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/layout"
	"fyne.io/fyne/v2/theme"
)

// Dialogs shows one dialog at a time, over the dimmed window.
type Dialogs struct {
	frame *Frame
	open  *dialog
}

// IsOpen reports whether a dialog shows.
func (s *Dialogs) IsOpen() bool { return s.open != nil }

// Show replaces any open dialog. The returned function closes this one, if it is still open.
func (s *Dialogs) Show(title string, content Object, focus fyne.Focusable, buttons ...Object) (dismiss func()) {
	s.Close()
	c := s.frame.Canvas
	d := newDialog(title, content, buttons)
	d.opener, d.openerPage = c.Focused(), s.frame.Pages.Top()
	c.Unfocus()
	s.open = d
	s.frame.Input.GuardDoubleClick()
	c.Overlays().Add(d.overlay)
	d.overlay.Resize(c.Size())
	c.Focus(focus)
	return func() {
		if s.open == d {
			s.Close()
		}
	}
}

// Close closes the open dialog, if there is one, and gives the focus back.
func (s *Dialogs) Close() {
	d, c := s.open, s.frame.Canvas
	if d == nil {
		return
	}
	s.open = nil
	s.frame.Input.GuardDoubleClick()
	c.Overlays().Remove(d.overlay)
	if d.opener != nil && d.openerPage == s.frame.Pages.Top() {
		c.Focus(d.opener)
	}
}

// CancelButton makes a button that closes the open dialog.
func (s *Dialogs) CancelButton() *Button {
	return s.frame.Controls.Button(s.frame.wording.Cancel(), nil, s.Close)
}

// dialog is a rounded card that follows the window's size, and scrolls if it must.
type dialog struct {
	overlay, card *fyne.Container
	scroll        *container.Scroll
	footer        Object
	// opener had the focus before the dialog opened.
	opener     fyne.Focusable
	openerPage *Page
}

const dialogPadding = 14

func newDialog(title string, content Object, buttons []Object) *dialog {
	heading := Strong(title)
	heading.SizeName = theme.SizeNameSubHeadingText
	atRight := container.New(layout.NewCustomPaddedHBoxLayout(8), append([]Object{layout.NewSpacer()}, buttons...)...)
	d := &dialog{
		scroll: container.NewVScroll(Inset(0, 12, Spaced(-8, heading, content))),
		footer: Padded(10, 4, 20, 20, atRight),
	}
	inside := Inset(dialogPadding, 0, container.NewBorder(nil, d.footer, nil, nil, d.scroll))
	d.card = container.NewStack(NewPanel(theme.ColorNameOverlayBackground), inside)
	d.overlay = container.New(d, canvas.NewRectangle(rgba(0x00000066)), d.card)
	return d
}

// MinSize implements [fyne.Layout].
func (*dialog) MinSize([]Object) fyne.Size { return fyne.Size{} }

// Layout implements [fyne.Layout].
func (d *dialog) Layout(objects []Object, size fyne.Size) {
	const margin, widest = 16, 420
	dimmer := objects[0]
	dimmer.Resize(size)
	for range 2 { // The text's height follows from its width.
		needs := d.scroll.Content.MinSize().Height + theme.Padding() + d.footer.MinSize().Height + 2*dialogPadding
		d.card.Resize(fyne.NewSize(widest, needs+1).Min(size.SubtractWidthHeight(2*margin, 2*margin)))
	}
	spare := size.Subtract(d.card.Size())
	d.card.Move(fyne.NewPos(float32(int(spare.Width/2)), float32(int(spare.Height/2))))
}
