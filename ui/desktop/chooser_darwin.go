//go:build !nogui

package desktop

import "context"

// closeWindowsWhenDone leaves the dialog open: the library gives no way to reach it.
func closeWindowsWhenDone(context.Context) (stop func()) { return func() {} }
