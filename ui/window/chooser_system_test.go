//go:build !nogui

package window

import (
	"context"

	"tokentray/ui/desktop"
)

// withDialog is a desktop whose file dialog is that function.
type withDialog struct {
	browser
	choose func(context.Context) (string, error)
}

func (w withDialog) Choose(ctx context.Context, _ desktop.Choice) (string, error) {
	return w.choose(ctx)
}

func theSystemsDialogChoosesAndOursStandsIn(s *session) {
	defer func() { s.browser = s.person }()
	var picked []string
	open := func(choose func(context.Context) (string, error)) {
		s.browser = withDialog{s.person, choose}
		chooseFile(s.ui, func(path string) { picked = append(picked, path) })
	}
	closed := func() bool { return s.Pages.Depth() == 1 }

	for _, path := range []string{"/bot/.env", ""} {
		open(func(context.Context) (string, error) { return path, nil })
		s.until("the dialog closes", closed)
	}

	open(func(context.Context) (string, error) { return "", desktop.ErrNoDialog })
	s.sees("You can paste a full path")
	s.Pages.Back()

	open(func(ctx context.Context) (string, error) {
		<-ctx.Done()
		s.queue <- func() { picked = append(picked, "closed") }
		return "/too/late", nil
	})
	s.press("Choose here instead")
	s.sees("You can paste a full path")
	s.until("the dialog is closed", func() bool { return len(picked) > 1 })
	s.Pages.Back()
	if len(picked) != 2 || picked[0] != "/bot/.env" || picked[1] != "closed" || !closed() {
		s.Errorf("got %q, or a page stays", picked)
	}
}
