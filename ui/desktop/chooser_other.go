//go:build !linux && !nogui

package desktop

import (
	"context"
	"errors"
	"runtime"

	"github.com/sqweek/dialog"
)

// Choose shows the system's file dialog, and waits until it closes or ctx ends. Cancel gives an empty path.
func (d *Desktop) Choose(ctx context.Context, choice Choice) (path string, err error) {
	// Windows tells a failure from Cancel only on the thread that showed the dialog.
	runtime.LockOSThread()
	defer runtime.UnlockOSThread()
	defer closeWindowsWhenDone(ctx)() // It shows the person's folders, which must go when streaming mode comes on.
	if choice.Folder {
		path, err = dialog.Directory().Title(choice.Title).Browse()
	} else {
		path, err = dialog.File().Title(choice.Title).Load()
	}
	if errors.Is(err, dialog.ErrCancelled) {
		return "", nil
	}
	return path, err
}
