//go:build !nogui

package desktop

import (
	"context"
	"sync"
	"time"

	"golang.org/x/sys/windows"
)

// closeWindowsWhenDone closes this thread's dialogs once ctx has ended. It goes on, because one may still be opening.
func closeWindowsWhenDone(ctx context.Context) (stop func()) {
	thread, stopped := uintptr(windows.GetCurrentThreadId()), make(chan struct{})
	release := context.AfterFunc(ctx, func() {
		for {
			select {
			case <-stopped:
				return
			case <-time.After(50 * time.Millisecond):
				call(user32, "EnumThreadWindows", thread, closeIfVisible(), 0)
			}
		}
	})
	return func() {
		release()
		close(stopped)
	}
}

// closeIfVisible is made once, because a callback is never freed.
var closeIfVisible = sync.OnceValue(func() uintptr {
	return windows.NewCallback(func(window, _ uintptr) (goOn uintptr) {
		if windows.IsWindowVisible(windows.HWND(window)) {
			call(user32, "PostMessageW", window, wmClose, 0, 0)
		}
		return 1
	})
})
