//go:build !nogui

package window

import (
	"path/filepath"

	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"tokentray/app/store/disk"
	"tokentray/ui/kit"
	"tokentray/ui/words"
)

// chooser is the screen for picking a file or a folder, where the system has no dialog for that.
// Fyne's own dialog takes neither Enter nor Escape, and hides .env files.
type chooser struct {
	ui   *ui
	page *kit.Page
	// wantsFolder is set when a folder is picked, and not a file. action is then the label of the button that picks it.
	wantsFolder bool
	action      string
	picked      func(path string)

	path  *kit.Field
	rows  *kit.List
	items []folderItem
	// visits counts the paths asked for, so that a slow folder's listing is dropped once another was asked for.
	visits int
}

func chooseFile(u *ui, picked func(path string)) {
	newChooser(u, words.T("Choose a file"), picked).open()
}

// chooseFolder takes the label of the button that picks the folder.
func chooseFolder(u *ui, action string, picked func(path string)) {
	c := newChooser(u, words.T("Choose a folder"), picked)
	c.wantsFolder, c.action = true, action
	c.page.Footer = u.Controls.Button(action, nil, func() { c.visit(longPath(c.path.Entry.Text), true) }).Primary()
	c.open()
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

func newChooser(u *ui, title string, picked func(path string)) *chooser {
	c := &chooser{ui: u, picked: picked}
	c.rows = u.Controls.List(kit.Rows{
		Count:  func() int { return len(c.items) },
		Create: newFileRow,
		Show:   func(i int, r kit.Row) { r.(*fileRow).show(c.items[i]) },
		Open:   func(i int) { c.visit(c.items[i].path, false) },
	})
	typed := u.Controls.Entry("~", "")
	typed.Results = c.rows
	typed.OnEnter(func() { c.visit(longPath(typed.Text), false) })
	c.path = u.Controls.Field(words.T("Folder"), words.T("You can paste a full path. ~ is your home folder."), typed)
	body := kit.TopAndRest(kit.Inset(0, 6, c.path.Box), kit.Inset(0, 14, c.rows))
	c.page = &kit.Page{Title: title, Body: body, Focus: typed, Personal: true}
	acceptDrops(u, c.page, func(path string) { c.visit(path, false) })
	return c
}

// open shows the system's dialog, or else this screen. In streaming mode it asks first.
func (c *chooser) open() { askBeforeFolders(c.ui, c.showSystemDialog) }

func askBeforeFolders(u *ui, show func()) {
	if !u.streaming() {
		show()
		return
	}
	u.Dialogs.Ask(kit.Question{
		Title:  words.T("Show your folders?"),
		Text:   words.T("Streaming mode cannot hide the names of your files and folders, which may include your own name."),
		Action: words.T("Show folders"),
		Answer: func(done func(error)) {
			done(nil)
			show()
		},
	})
}

func (c *chooser) showHomeFolder() {
	c.ui.Pages.Push(c.page)
	c.visit(longPath("~"), false)
}

// visit picks a file, or shows a folder unless it is to be picked.
func (c *chooser) visit(path string, pickFolder bool) {
	c.visits++
	visit := c.visits
	var items []folderItem
	var isFile bool
	c.ui.Tasks.Run(func() (err error) {
		isFile = !c.wantsFolder && isRegularFile(path)
		if !isFile {
			items, err = listFolder(path, !c.wantsFolder)
		}
		return err
	}, func(err error) {
		switch {
		case visit != c.visits || c.ui.Pages.Top() != c.page: // The person has gone on.
		case err != nil || pickFolder && path == allDrives:
			c.path.ShowFault(words.T("Could not open that folder. Check the path, or choose another."))
		case isFile || pickFolder:
			c.ui.Pages.Back()
			c.picked(path)
		default:
			c.showFolder(path, items)
		}
	})
}

func (c *chooser) showFolder(path string, items []folderItem) {
	c.items = items
	c.ui.Input.GuardDoubleClick()
	c.path.Entry.SetText(shortPath(path))
	c.path.Entry.SelectAll()
	c.path.ClearFault()
	c.rows.Restart()
}

type fileRow struct {
	kit.PlainRow
	icon *widget.Icon
	name *widget.Label
}

func newFileRow() kit.Row {
	r := &fileRow{icon: widget.NewIcon(nil), name: kit.OneLine(kit.Paragraph(""))}
	r.Content = kit.LeftAndRest(kit.Inset(0, 3, r.icon), r.name)
	r.ExtendBaseWidget(r)
	return r
}

func (r *fileRow) show(item folderItem) {
	name, icon := item.name, theme.FileIcon()
	switch {
	case name == "..":
		name, icon = words.T("Up one folder"), theme.MoveUpIcon()
	case item.isFolder:
		icon = theme.FolderIcon()
	}
	r.icon.SetResource(icon)
	kit.SetText(r.name, name)
}
