//go:build !nogui

package window

import (
	"context"
	"io/fs"
	"os"
	"path/filepath"

	"tokentray/app/store/disk"
	"tokentray/ui/desktop"
	"tokentray/ui/kit"
	"tokentray/ui/words"
)

// chooser is the page behind the system's file dialog. It takes a path that is typed or dropped,
// which is all that a desktop with no dialog has.
type chooser struct {
	ui     *ui
	choice desktop.Choice
	picked func(path string)
	// notFound is shown for a path that is not what the choice asks for.
	notFound string

	page *kit.Page
	path *kit.Field
}

func chooseFile(u *ui, picked func(path string)) {
	c := &chooser{ui: u, picked: picked, notFound: words.T("Choose a file, or type its path.")}
	c.choice = desktop.Choice{Title: words.T("Choose a file")}
	help := words.T("You can drop a file on this window. ~ is your home folder.")
	c.path = u.Controls.Field(words.T("File"), help, u.Controls.Entry("", ""))
	askBeforeFolders(u, func() { c.open(words.T("Use this file")) })
}

// chooseFolder takes the label of the button that picks the folder.
func chooseFolder(u *ui, action string, picked func(path string)) {
	c := &chooser{ui: u, picked: picked, notFound: words.T("Could not open that folder. Check the path, or choose another.")}
	c.choice = desktop.Choice{Title: words.T("Choose a folder"), Folder: true, Action: action}
	help := words.T("You can paste a full path. ~ is your home folder.")
	c.path = u.Controls.Field(words.T("Folder"), help, u.Controls.Entry("~", ""))
	c.path.Entry.SelectAll()
	askBeforeFolders(u, func() { c.open(action) })
}

// chooseAndRead hands over the chosen file's name, and up to one byte more than limit of it.
func chooseAndRead(u *ui, limit int64, use func(name string, content []byte)) {
	chooseFile(u, func(path string) {
		readChosen(u, path, limit, func(content []byte) { use(filepath.Base(path), content) })
	})
}

func readChosen(u *ui, path string, limit int64, use func(content []byte)) {
	var content []byte
	u.Tasks.Run(func() (err error) {
		content, err = disk.ReadUpTo(path, limit)
		return err
	}, func(err error) {
		if err != nil {
			u.Toasts.Show(words.T("Could not read that file. Check its permissions, or choose another."), kit.Bad)
			return
		}
		use(content)
	})
}

func askBeforeFolders(u *ui, show func()) {
	if !u.streaming() {
		show()
		return
	}
	u.Dialogs.Ask(kit.Question{
		Title:  words.T("Show your folders?"),
		Text:   words.T("Streaming mode cannot hide the names of your files and folders, which may include your own name."),
		Action: words.T("Show folders"),
		Then:   show,
	})
}

// open shows the page, and the system's dialog over it.
func (c *chooser) open(action string) {
	u := c.ui
	ctx, closeDialog := context.WithCancel(u.Tasks.Context())
	submit := func() { c.pick(longPath(c.path.Entry.Text)) }
	c.path.Entry.OnEnter(submit)
	c.page = &kit.Page{Title: c.choice.Title, Focus: c.path.Entry, Personal: true, OnLeave: closeDialog}
	c.page.Footer = u.Controls.Button(action, nil, submit).Primary()
	acceptDrops(u, c.page, c.pick)
	aboutDialog := kit.Paragraph(words.T("Choose in the window that has opened. If you do not see one, choose here instead."))
	u.Pages.Push(c.page.Scrolling(kit.Section("", aboutDialog, c.path.Box)))

	c.choice.Parent = nativeHandle(u.window)
	var path string
	u.Tasks.Run(func() (err error) {
		path, err = u.desktop.Choose(ctx, c.choice)
		return err
	}, func(err error) {
		aboutDialog.Hide()
		u.Relayout()
		switch {
		case err != nil: // The page stays, for a path that is typed or dropped.
		case path == "":
			u.Pages.Leave(c.page)
		default:
			c.pick(path)
		}
	})
}

func (c *chooser) pick(path string) {
	var info fs.FileInfo
	c.ui.Tasks.Run(func() (err error) {
		info, err = os.Stat(path)
		return err
	}, func(err error) {
		exists := err == nil && filepath.IsAbs(path)
		switch {
		case c.ui.Pages.Top() != c.page: // The person has gone on.
		case exists && c.isWanted(info):
			c.ui.Pages.Back()
			c.picked(path)
		case path != "" && !exists && !c.choice.Folder:
			c.path.ShowFault(words.T("The file or its folder does not exist. Check the path."))
		default:
			c.path.ShowFault(c.notFound)
		}
	})
}

// isWanted takes no pipe or device for a file, since reading one may never end.
func (c *chooser) isWanted(info fs.FileInfo) bool {
	if c.choice.Folder {
		return info.IsDir()
	}
	return disk.IsFile(info)
}
