package disk

import (
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"golang.org/x/sys/windows"
)

// RealPath follows every link in the path of a file or folder that exists.
// It asks an open handle, because filepath.EvalSymlinks fails beneath a junction or a mounted volume.
func RealPath(path string) (string, error) {
	name, err := windows.UTF16PtrFromString(withLongPathPrefix(path))
	if err != nil {
		return "", err
	}
	// A handle with no access is in nobody's way, and OneDrive downloads nothing for it. The flag admits folders.
	handle, err := windows.CreateFile(name, 0, 0, nil, windows.OPEN_EXISTING, windows.FILE_FLAG_BACKUP_SEMANTICS, 0)
	if err != nil {
		return "", &fs.PathError{Op: "open", Path: path, Err: err}
	}
	defer windows.Close(handle)
	if final, isKnown := finalPath(handle); isKnown {
		return final, nil
	}
	return filepath.EvalSymlinks(path)
}

// OpenInside opens a file of a folder, and never one outside, even if a link has been put in its way.
// Neither the folder nor the name has links in it.
//
// os.Root tells Windows to refuse every reparse point, and a file that OneDrive syncs is one.
func OpenInside(folder, name string) (*os.File, error) {
	path := filepath.Join(folder, name)
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	if final, isKnown := finalPath(windows.Handle(file.Fd())); isKnown && !strings.EqualFold(final, path) {
		file.Close()
		return nil, ErrChanged
	}
	return file, nil
}

// finalPath is not known on drives that bypass Windows' mount manager, as those of ImDisk and rclone do.
func finalPath(handle windows.Handle) (path string, isKnown bool) {
	buffer := make([]uint16, windows.MAX_PATH)
	length, err := windows.GetFinalPathNameByHandle(handle, &buffer[0], windows.MAX_PATH, 0)
	if length >= windows.MAX_PATH { // That is the room that it needs.
		buffer = make([]uint16, length+1)
		_, err = windows.GetFinalPathNameByHandle(handle, &buffer[0], length+1, 0)
	}
	path = strings.Replace(windows.UTF16ToString(buffer), `\\?\UNC\`, `\\`, 1)
	return strings.TrimPrefix(path, `\\?\`), err == nil && path != ""
}
