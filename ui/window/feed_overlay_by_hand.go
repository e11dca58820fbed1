//go:build !nogui

package window

// The ways to add an overlay that need no WebSocket server: for Streamlabs, and for an OBS whose server stays off.

import (
	"cmp"
	"net/url"
	"path/filepath"
	"strconv"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/theme"

	"tokentray/app/control"
	"tokentray/app/store/disk"
	"tokentray/ui/kit"
	"tokentray/ui/words"
)

func byHandPage(u *ui, f control.Feed) *kit.Page {
	p := &kit.Page{Title: words.T("Streamlabs or manual setup"), Stays: true}
	finishGoal(u, p)
	return p.Scrolling(
		kit.Section(words.T("Drag a file"), loaderParts(u, f)...),
		kit.Section(words.T("Or paste the address"), addressParts(u, f)...),
	)
}

func byHandSection(s *feedScreen) object {
	return kit.Section(words.T("Streamlabs or manual setup"), append(loaderParts(s.ui, s.feed), addressParts(s.ui, s.feed)...)...)
}

func previewButton(u *ui, f control.Feed) object {
	return u.Controls.Button(words.T("Preview"), theme.VisibilityIcon(), func() { openPreview(u, f) })
}

func openPreview(u *ui, f control.Feed) { fetch(u, control.PreviewOverlay, f.ID, u.openBrowser) }

func loaderParts(u *ui, f control.Feed) []object {
	// Snapshots leave the path out.
	withLoader := func(use func(path string)) func() {
		return func() {
			fetch(u, control.GetFeed, f.ID, func(whole control.Feed) {
				if err := disk.CheckNames(whole.Loader); err != nil {
					u.Toasts.Report("", err)
					return
				}
				use(whole.Loader)
			})
		}
	}
	open := withLoader(func(path string) { askBeforeFolders(u, func() { openFolderOf(u, path) }) })
	about := words.T("Drag the file {{.File}} onto your scene, and drag a corner to resize it. You can start Tokentray before or after your streaming program.",
		words.With{"File": control.LoaderName(f.ID)})
	return []object{kit.Inset(-6, 0, kit.Hint(about)), kit.Buttons(
		u.Controls.Button(words.T("Open folder"), theme.FolderOpenIcon(), open),
		u.Controls.Button(words.T("Copy path"), nil, withLoader(u.copyText)),
	)}
}

func addressParts(u *ui, f control.Feed) []object {
	width, height := f.Style.Size()
	about := words.T("Add a Browser source, paste the address as its URL, and set its size to {{.Width}} by {{.Height}}. With this method, start Tokentray first.",
		words.With{"Width": strconv.Itoa(cmp.Or(f.Page.Width, width)), "Height": strconv.Itoa(cmp.Or(f.Page.Height, height))})
	copyButton := u.Controls.Button(words.T("Copy address"), theme.ContentCopyIcon(), func() { copyFeed(u, f) })
	return []object{kit.Inset(-6, 0, kit.Hint(about)), kit.Buttons(copyButton)}
}

func openFolderOf(u *ui, path string) {
	// As an opaque address the path reaches the system's opener as it is.
	u.Tasks.Run(func() error { return fyne.CurrentApp().OpenURL(&url.URL{Opaque: filepath.Dir(path)}) }, func(err error) {
		if err != nil {
			u.Toasts.Show(words.T("Could not open the folder. Copy the path instead."), kit.Bad)
		}
	})
}
