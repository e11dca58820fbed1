//go:build !linux

package disk

import "os"

// HasWriter cannot tell on this system, and says no. On Windows, [OpenUnchanged] fails while a file has a writer.
func HasWriter(*os.File) bool { return false }
