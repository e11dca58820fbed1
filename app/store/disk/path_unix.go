//go:build unix

package disk

import (
	"os"
	"path/filepath"
)

// RealPath follows every link in the path of a file or folder that exists.
func RealPath(path string) (string, error) { return filepath.EvalSymlinks(path) }

// OpenInside opens a file of a folder, and never one outside, even if a link has been put in its way.
// Neither the folder nor the name has links in it.
func OpenInside(folder, name string) (*os.File, error) { return os.OpenInRoot(folder, name) }
