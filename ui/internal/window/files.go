//go:build !nogui

package window

import (
	"os"
	"path/filepath"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/dialog"

	"tokentray/auth"
	"tokentray/ui/internal/words"
)

func (u *ui) showFileDialog(d *dialog.FileDialog) {
	show := func() {
		u.frame.dismiss = d.Hide
		d.SetOnClosed(func() { u.frame.dismiss = nil })
		d.SetView(dialog.ListView)
		d.Show()
		d.Resize(u.window.Canvas().Size())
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

// chooseFile hands over the chosen file, and closes it afterwards.
func (u *ui) chooseFile(use func(fyne.URIReadCloser)) {
	u.showFileDialog(dialog.NewFileOpen(func(file fyne.URIReadCloser, err error) {
		if u.report("", err); file != nil {
			defer file.Close()
			use(file)
		}
	}, u.window))
}

// shortPath writes the home folder as ~, since its name is often the person's own.
func shortPath(path string) string {
	path = filepath.FromSlash(path)
	if home, err := os.UserHomeDir(); err == nil {
		if rest, inside := strings.CutPrefix(path, home+string(filepath.Separator)); inside {
			return filepath.Join("~", rest)
		}
	}
	return path
}

// longPath undoes shortPath, and the quotes of Explorer's “Copy as path”.
func longPath(typed string) string {
	path := auth.Clean(typed)
	if home, err := os.UserHomeDir(); err == nil && (strings.HasPrefix(path, "~/") || strings.HasPrefix(path, `~\`)) {
		return filepath.Join(home, path[2:])
	}
	return path
}
