//go:build !nogui

package window

import (
	"path/filepath"
	"slices"
	"strings"

	"fyne.io/fyne/v2/theme"

	"tokentray/app/control"
	"tokentray/auth/phrase"
	"tokentray/ui/kit"
	"tokentray/ui/words"
)

// hiddenFolderMark stands for a chosen file's folder in streaming mode.
const hiddenFolderMark = "…" + string(filepath.Separator)

// fileFeedForm asks where a feed's file is. All kinds that write or run a file use it.
type fileFeedForm struct {
	ui     *ui
	page   *kit.Page
	button *kit.Button
	// above holds any sections that stand above the file.
	above []object
	file  *kit.Field
	// hiddenFolder is what hiddenFolderMark stands for.
	hiddenFolder string
	// replace appears when the keeper finds something in the file already.
	replace *kit.Check

	// onSubmit follows the page's button and the Enter key, once there is a path.
	onSubmit func()
	// onEdited follows each change of the path, and onPicked a file that was chosen or dropped.
	onEdited, onPicked func()
}

// formForNewFile suggests a path, and browses for another folder.
func formForNewFile(u *ui, suggestion string) *fileFeedForm {
	return newFileFeedForm(u, words.T("File"), suggestion, func(f *fileFeedForm) {
		chooseFolder(u, words.T("Use this folder"), func(folder string) {
			f.setPath(filepath.Join(folder, control.FileName(f.file.Entry.Text)))
		})
	})
}

// formForExistingFile browses for a file.
func formForExistingFile(u *ui, suggestion string) *fileFeedForm {
	return newFileFeedForm(u, words.T("File"), suggestion, browseForFile)
}

func browseForFile(f *fileFeedForm) { chooseFile(f.ui, f.pick) }

func newFileFeedForm(u *ui, label, suggestion string, browse func(*fileFeedForm)) *fileFeedForm {
	f := &fileFeedForm{ui: u, onEdited: func() {}, onPicked: func() {}}
	path := u.Controls.Entry(suggestion, "")
	browseButton := u.Controls.Button(words.T("Browse…"), theme.FolderOpenIcon(), func() { browse(f) })
	help := words.T("You can drop a file on this window. ~ is your home folder.")
	f.file = u.Controls.Field(label, help, path, browseButton)
	f.replace = u.Controls.Check(words.T("Overwrite its contents, and keep a copy"), false, func(bool) { f.onEdited() })
	f.replace.Hide()
	path.OnChanged = func(string) {
		f.replace.Display(false) // The consent was for another file.
		f.file.ClearFault()
		f.onEdited()
	}
	path.OnEnter(f.submit)
	return f
}

// build makes the page: the kind's own inputs stand below the file, and its other sections below those.
func (f *fileFeedForm) build(title, action string, inputs []object, sections ...object) *kit.Page {
	f.button = f.ui.Controls.Button(action, nil, f.submit).Primary()
	f.page = &kit.Page{Title: title, Personal: true, Focus: f.file.Entry, Footer: f.button}
	acceptDrops(f.ui, f.page, f.pick)
	inputs = append([]object{f.file.Box, f.replace}, inputs...)
	return f.page.Scrolling(slices.Concat(f.above, []object{kit.Section("", inputs...)}, sections)...)
}

func (f *fileFeedForm) pick(path string) {
	f.setPath(path)
	f.onPicked()
}

func (f *fileFeedForm) setPath(path string) {
	shown := shortPath(path)
	if f.ui.streaming() {
		f.hiddenFolder, shown = filepath.Dir(path), hiddenFolderMark+filepath.Base(path)
	}
	f.file.Entry.SetText(shown)
}

func (f *fileFeedForm) path() string {
	if name, hidden := strings.CutPrefix(f.file.Entry.Text, hiddenFolderMark); hidden {
		return filepath.Join(f.hiddenFolder, name)
	}
	return longPath(f.file.Entry.Text)
}

// hasPath shows a fault if there is none.
func (f *fileFeedForm) hasPath() bool {
	if f.path() == "" {
		f.file.ShowFault(words.T("Choose a file, or type its path."))
	}
	return f.path() != ""
}

func (f *fileFeedForm) submit() {
	if f.hasPath() {
		f.onSubmit()
	}
}

func (f *fileFeedForm) request(a control.Account, kind control.FeedKind) control.FeedRequest {
	return control.FeedRequest{Account: a.ID, Kind: kind, Path: f.path(), Replace: f.replace.Checked}
}

func (f *fileFeedForm) showFault(err error) {
	kit.ShowIf(f.replace, f.replace.Checked || phrase.Explain(err).Field == control.FieldReplace)
	f.file.ShowFault(words.Fault(err))
}

// fileFeedSections is the page of a feed that writes a file.
func fileFeedSections(s *feedScreen, about string, buttons object) []object {
	return []object{kit.Section("", kit.Lines(feedPath(s), kit.Paragraph(about)), buttons, s.status, mendButtons(s))}
}

// feedPath leaves the folders out in streaming mode.
func feedPath(s *feedScreen) object {
	path := kit.Strong("")
	s.follow(func() {
		if s.ui.streaming() {
			kit.SetText(path, control.FileName(s.feed.Path))
		} else {
			kit.SetText(path, shortPath(s.feed.Path))
		}
	})
	return path
}
