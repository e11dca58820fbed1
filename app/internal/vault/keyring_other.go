//go:build !linux

package vault

// keyringPresent is true: Windows and macOS always have one.
func keyringPresent() bool { return true }
