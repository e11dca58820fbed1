//go:build !windows

package foreground

// Pass does nothing: no other system has such a right to pass on.
func Pass() {}
