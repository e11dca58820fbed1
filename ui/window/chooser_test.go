//go:build !nogui

package window

import (
	"context"
	"errors"
	"path/filepath"
	"slices"

	"fyne.io/fyne/v2"

	"tokentray/ui/desktop"
	"tokentray/ui/kit"
)

// Choose makes the person's desktop one with no file dialog.
func (person) Choose(context.Context, desktop.Choice) (string, error) {
	return "", errors.ErrUnsupported
}

// withDialog is a desktop whose file dialog is that function.
type withDialog struct {
	desktopServices
	choose func(context.Context) (string, error)
}

func (w withDialog) Choose(ctx context.Context, _ desktop.Choice) (string, error) {
	return w.choose(ctx)
}

func (s *session) enterPath(path string) {
	s.Canvas.Focused().(*kit.Entry).SetText(path)
	s.keys(fyne.KeyReturn)
}

func theSystemsDialogChoosesUntilItsPageIsLeft(s *session) {
	defer func() { s.desktop = s.person }()
	file := filepath.Join(s.TempDir(), ".env")
	s.writeFile(file, "")
	var picked []string
	open := func(choose func(context.Context) (string, error)) {
		s.desktop = withDialog{s.person, choose}
		chooseFile(s.ui, func(path string) { picked = append(picked, path) })
	}
	closed := func() bool { return s.Pages.Depth() == 1 }

	for _, path := range []string{file, ""} {
		open(func(context.Context) (string, error) { return path, nil })
		s.until("the dialog closes", closed)
	}

	open(func(ctx context.Context) (string, error) {
		<-ctx.Done()
		s.queue <- func() { picked = append(picked, "closed") }
		return file, nil
	})
	s.sees("Choose in the window that has opened")
	s.Pages.Back()
	s.until("the dialog is closed", func() bool { return len(picked) > 1 })
	if !slices.Equal(picked, []string{file, "closed"}) || !closed() {
		s.Errorf("got %q, or a page stays", picked)
	}
}

func aTypedPathChoosesWhereThereIsNoDialog(s *session) {
	folder := s.TempDir()
	for _, want := range []string{".env", "-2.env"} {
		if name, err := writeNew(folder, "", ".env", []byte(want)); name != want {
			s.Fatalf("got %q and %v, want %q", name, err, want)
		}
	}
	file := filepath.Join(folder, ".env")
	var got string
	chooseAndRead(s.ui, 100, func(name string, content []byte) { got = name + ":" + string(content) })
	s.until("the page stops speaking of a dialog", func() bool { return !s.shows("window that has opened") })
	s.enterPath(file + "x")
	s.sees("does not exist")
	s.enterPath(folder)
	s.sees("Choose a file, or type its path.")
	s.enterPath(`"` + file + `"`)
	s.until("the file is read", func() bool { return got == ".env:.env" })

	chooseFolder(s.ui, "Save here", func(path string) { got = path })
	s.enterPath(file)
	s.sees("Could not open that folder")
	s.enterPath(folder)
	s.until("the folder is chosen", func() bool { return got == folder })
	if s.Pages.Depth() != 1 {
		s.Error("the chooser stays")
	}
}
