//go:build !nogui

// Package kit is what the window is built from: widgets, the theme, keyboard handling, and the frame around the pages.
// It knows nothing of the keeper or of accounts, and has no sentences of its own.
//
// Start at [Frame]. All but [Tasks] is for Fyne's goroutine only.
package kit

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/layout"
)

// MinWidth is the least width of the window. Every page must fit it.
const MinWidth = 360

// Wording supplies the translated words that the frame shows by itself.
type Wording struct {
	// Cancel labels the button that closes a dialog.
	Cancel func() string
	// Fault says an error to a person.
	Fault func(error) string
}

// Frame holds the parts of one window.
type Frame struct {
	Canvas   fyne.Canvas
	Controls Controls
	Input    *Input
	Pages    *Pages
	Dialogs  *Dialogs
	Toasts   *Toasts
	Banners  *Banners
	Tasks    *Tasks

	window  fyne.Window
	wording Wording
}

// NewFrame takes over the window's keys. The window stays empty until [Frame.Install].
func NewFrame(window fyne.Window, tasks *Tasks, wording Wording) *Frame {
	f := &Frame{Canvas: window.Canvas(), Tasks: tasks, window: window, wording: wording}
	f.Input = newInput(f.Canvas, f.frontScroller, f.escape)
	f.Controls = Controls{input: f.Input, relayout: f.Relayout}
	f.Pages = &Pages{frame: f, box: container.NewStack()}
	f.Dialogs = &Dialogs{frame: f}
	f.Toasts = &Toasts{frame: f, box: container.NewStack()}
	f.Banners = &Banners{box: Spaced(0), relayout: f.Relayout}
	f.Toasts.box.Hide()
	f.Banners.box.Hide()
	return f
}

// Install makes the frame the window's content. [Pages.SetRoot] must follow before the window takes input.
func (f *Frame) Install() {
	minSize := container.NewGridWrap(fyne.NewSquareSize(MinWidth), layout.NewSpacer())
	f.window.SetContent(container.NewStack(minSize, container.NewBorder(f.Banners.box, nil, nil, nil, f.Pages.box)))
}

// Relayout must follow each change of shape. It runs twice, because wrapped text learns its height from its width.
func (f *Frame) Relayout() {
	for range 2 {
		f.window.Content().Refresh()
		if f.Dialogs.IsOpen() {
			f.Dialogs.open.overlay.Refresh()
		}
	}
}

// frontScroller returns the scroller of the open dialog, or else of the top page, which may have none.
func (f *Frame) frontScroller() *container.Scroll {
	if f.Dialogs.IsOpen() {
		return f.Dialogs.open.scroll
	}
	return f.Pages.Top().Scroll
}

func (f *Frame) escape() {
	if f.Dialogs.IsOpen() {
		f.Dialogs.Close()
	} else {
		f.Pages.Back()
	}
}
