//go:build !nogui

package window

import (
	"io/fs"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"

	"tokentray/auth/phrase"
)

type folderItem struct {
	name, path string
	isFolder   bool
}

// allDrives is the folder above C:\ and its like, on Windows.
const allDrives = ""

// listFolder returns the way up, then the folders, then the files.
func listFolder(path string, withFiles bool) (items []folderItem, err error) {
	onWindows := runtime.GOOS == "windows"
	if path == allDrives && onWindows {
		return listDrives(), nil
	}
	if !filepath.IsAbs(path) {
		return nil, fs.ErrInvalid
	}
	entries, err := os.ReadDir(path)
	var folders, files []folderItem
	for _, entry := range entries {
		item := folderItem{phrase.Printable(entry.Name()), filepath.Join(path, entry.Name()), entry.IsDir()}
		if !entry.IsDir() && !entry.Type().IsRegular() { // A link, most likely.
			target, statErr := os.Stat(item.path)
			item.isFolder = statErr == nil && target.IsDir()
		}
		switch {
		case item.isFolder && !strings.HasPrefix(item.name, "."):
			folders = append(folders, item)
		case !item.isFolder && withFiles:
			files = append(files, item)
		}
	}
	for _, group := range [][]folderItem{folders, files} {
		slices.SortFunc(group, func(a, b folderItem) int {
			return strings.Compare(strings.ToLower(a.name), strings.ToLower(b.name))
		})
		items = append(items, group...)
	}
	up := folderItem{"..", filepath.Dir(filepath.Clean(path)), true}
	if up.path == filepath.Clean(path) { // This is a root.
		if !onWindows {
			return items, err
		}
		up.path = allDrives
	}
	return append([]folderItem{up}, items...), err
}

func listDrives() (drives []folderItem) {
	for letter := 'C'; letter <= 'Z'; letter++ {
		root := string(letter) + `:\`
		if _, err := os.Stat(root); err == nil {
			drives = append(drives, folderItem{root, root, true})
		}
	}
	return drives
}
