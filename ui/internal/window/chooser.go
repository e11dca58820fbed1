//go:build !nogui

package window

import (
	"os"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"tokentray/ui/internal/words"
)

// chooser is a page for picking a file or a folder. Fyne's own dialog takes neither Enter nor Escape, and hides .env files.
type chooser struct {
	*ui
	page *page
	// wantsFolder is set when a folder is picked, and not a file.
	wantsFolder bool
	picked      func(path string)

	path  *field
	rows  *list
	items []folderItem
	// visits lets a slow folder tell that the person has gone on.
	visits int
}

func (u *ui) chooseFile(picked func(path string)) {
	u.showChooser(&chooser{page: &page{title: words.T("Choose a file")}, picked: picked})
}

func (u *ui) chooseFolder(action string, picked func(path string)) {
	c := &chooser{page: &page{title: words.T("Choose a folder")}, wantsFolder: true, picked: picked}
	c.page.footer = u.button(action, nil, func() { c.visit(longPath(c.path.entry.Text), true) }).primary()
	u.showChooser(c)
}

func (u *ui) showChooser(c *chooser) {
	c.ui, c.path = u, newField(words.T("Folder"), words.T("~ is your home folder. You can paste a whole path."), u.entry("~", ""))
	c.rows = u.list(func() int { return len(c.items) }, newFileRow,
		func(i int, r row) { r.(*fileRow).show(c.items[i]) },
		func(i int) { c.visit(c.items[i].path, false) })
	c.path.entry.results, c.path.entry.OnSubmitted = c.rows, func(typed string) { c.visit(longPath(typed), false) }
	c.page.body, c.page.focus, c.page.personal = topAndRest(inset(0, 6, c.path.box), inset(0, 14, c.rows)), c.path.entry, true
	show := func() {
		u.push(c.page)
		c.visit(longPath("~"), false)
	}
	if !u.snapshot.Settings.Streaming {
		show()
		return
	}
	u.pose(question{
		title: words.T("Show your folders?"), action: words.T("Show them"),
		text: words.T("Streaming mode cannot hide the names of your files and folders, and your own name may be among them."),
		answer: func(done func(error)) {
			done(nil)
			show()
		},
	})
}

// visit picks a file, or shows a folder unless it is to be picked.
func (c *chooser) visit(path string, pickFolder bool) {
	c.visits++
	visit := c.visits
	var items []folderItem
	var isFile bool
	c.work(func() (err error) {
		if info, missing := os.Stat(path); missing == nil && info.Mode().IsRegular() && !c.wantsFolder {
			isFile = true
			return nil
		}
		items, err = listFolder(path, !c.wantsFolder)
		return err
	}, func(err error) {
		switch {
		case visit != c.visits || c.top() != c.page:
		case err != nil || pickFolder && path == allDrives:
			c.blame(c.path, words.T("That folder cannot be opened. Check the path, or choose another."))
		case isFile || pickFolder:
			c.back()
			c.picked(path)
		default:
			c.items, c.frame.changedAt = items, time.Now()
			c.path.entry.SetText(shortPath(path))
			c.path.entry.TypedShortcut(&fyne.ShortcutSelectAll{})
			c.absolve(c.path)
			c.rows.restart()
		}
	})
}

type fileRow struct {
	plainRow
	icon *widget.Icon
	name *widget.Label
}

func newFileRow() row {
	r := &fileRow{icon: widget.NewIcon(nil), name: oneLine(paragraph(""))}
	r.content = leftAndRest(inset(0, 3, r.icon), r.name)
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
	say(r.name, name)
}
