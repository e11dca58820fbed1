//go:build !nogui

package window

import (
	"context"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/driver"

	"tokentray/ui/desktop"
	"tokentray/ui/kit"
	"tokentray/ui/words"
)

// fileDialog is a desktop that may have a dialog for choosing a file or a folder.
type fileDialog interface {
	Choose(context.Context, desktop.Choice) (path string, err error)
}

// showSystemDialog keeps a page open meanwhile, so that there is one dialog at a time and going back closes it.
func (c *chooser) showSystemDialog() {
	u := c.ui
	dialog, possible := u.browser.(fileDialog)
	if !possible {
		c.showHomeFolder()
		return
	}
	ctx, closeDialog := context.WithCancel(u.Tasks.Context())
	chooseHere := func() {
		u.Pages.Back()
		c.showHomeFolder()
	}
	waiting := &kit.Page{Title: c.page.Title, Personal: true, OnLeave: closeDialog}
	u.Pages.Push(waiting.Scrolling(
		kit.Paragraph(words.T("Choose in the window that has opened. If you do not see one, choose here instead.")),
		kit.Buttons(u.Controls.Button(words.T("Choose here instead"), nil, chooseHere)),
	))

	choice := desktop.Choice{Title: c.page.Title, Folder: c.wantsFolder, Action: c.action, Parent: nativeHandle(u.window)}
	var path string
	u.Tasks.Run(func() (err error) {
		path, err = dialog.Choose(ctx, choice)
		return err
	}, func(err error) {
		switch {
		case u.Pages.Top() != waiting: // The person has gone on.
		case err != nil:
			chooseHere()
		case path == "":
			u.Pages.Back()
		default:
			u.Pages.Back()
			c.picked(path)
		}
	})
}

// nativeHandle is the window as X11 or Windows knows it, and else 0.
func nativeHandle(w fyne.Window) (handle uintptr) {
	if native, is := w.(driver.NativeWindow); is {
		native.RunNative(func(context any) {
			switch system := context.(type) {
			case driver.X11WindowContext:
				handle = system.WindowHandle
			case driver.WindowsWindowContext:
				handle = system.HWND
			}
		})
	}
	return handle
}
