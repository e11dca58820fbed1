//go:build !windows

package host

// PassForeground does nothing: no other system has such a right to pass on.
func PassForeground() {}
