// Package page reads an overlay that somebody else wrote, from the person's own folder. It never writes there.
//
// Start at [Folder.Open] for what such a page may read, at [Mask] for what is taken out of that, and at
// [Document.WithScript] for the one thing that is added.
package page

import (
	"cmp"
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"tokentray/app/control"
	"tokentray/app/store/disk"
	"tokentray/auth/phrase"
)

// The reasons why a page does not get a file.
var (
	ErrPrivate    = errors.New("the file is private")
	ErrShared     = errors.New("the folder is kept for other things too")
	ErrOtherKind  = errors.New("web pages do not use such files")
	ErrSecretName = errors.New("the file is named as one with secrets")
	// ErrTokenFile is for a text file from which a page reads its token. [StandIn] serves it as well.
	ErrTokenFile = errors.New("the file is named as a token")
)

// Private is what no page may read.
type Private struct {
	// Folder is Tokentray's own.
	Folder string
	// HoldsToken takes a path with no links in it.
	HoldsToken func(path string, info fs.FileInfo) bool
	// Secrets returns all that Tokentray holds.
	Secrets func() []string
}

// Folder is the folder of one page.
type Folder struct {
	// path has no links in it.
	path    string
	page    string
	private Private
	// isShared is set for a folder such as Downloads, of which the page gets only itself.
	isShared bool
}

// FolderOf returns the folder of an HTML file, unless that is gone or holds too much to be given to a page.
func FolderOf(page string, private Private) (Folder, error) {
	if !filepath.IsAbs(page) {
		return Folder{}, phrase.Failure("The file's path is incomplete. Enter its full path, with the folder.")
	}
	if err := disk.CheckNames(page); err != nil {
		return Folder{}, err
	}
	path, err := disk.RealPath(filepath.Dir(page))
	if errors.Is(err, fs.ErrNotExist) {
		return Folder{}, phrase.Failure("The overlay's folder was moved or deleted. Put it back, or choose the HTML file in its new location.")
	}
	if err != nil {
		return Folder{}, errUnreadable(err)
	}
	private.Folder = disk.WithoutLinks(private.Folder)
	home, _ := os.UserHomeDir() // With none, there is none to refuse.
	switch {
	case filepath.Dir(path) == path, home != "" && isWithin(disk.WithoutLinks(home), path):
		return Folder{}, phrase.Failure("That overlay is in your home folder or at the top of a drive. Move it into a folder of its own, and choose it there.")
	case isWithin(path, private.Folder):
		return Folder{}, phrase.Failure("That file is in Tokentray's folder, which overlays may not read. Choose an overlay in a folder of its own.")
	}
	return Folder{path, filepath.Base(page), private, isShared(filepath.Dir(page), path, home)}, nil
}

// isWithin ignores capitals, as Windows and macOS do.
func isWithin(path, folder string) bool {
	const separator = string(filepath.Separator)
	return strings.HasPrefix(strings.ToLower(path)+separator, strings.ToLower(strings.TrimSuffix(folder, separator))+separator)
}

// Open opens a regular file, whose name has forward slashes. It gives [ErrPrivate] for a dotfile, a file with a token,
// Tokentray's own folder, and whatever a link leads out to. Both the name and where it leads must pass [checkName].
func (f Folder) Open(name string) (*os.File, fs.FileInfo, error) {
	if f.isShared && name != f.page {
		return nil, nil, ErrShared
	}
	local, err := filepath.Localize(name)
	if err != nil || isHidden(local) {
		return nil, nil, ErrPrivate
	}
	// A link, or a short name on Windows, can stand for any of those.
	real, err := disk.RealPath(filepath.Join(f.path, local))
	if err != nil {
		return nil, nil, err
	}
	inside, err := filepath.Rel(f.path, real)
	if err != nil || isHidden(inside) || isWithin(real, f.private.Folder) {
		return nil, nil, ErrPrivate
	}
	checked, err := os.Lstat(real)
	if err != nil || !disk.IsFile(checked) {
		return nil, nil, cmp.Or(err, fs.ErrNotExist)
	}
	file, err := disk.OpenInside(f.path, inside)
	if err != nil {
		return nil, nil, err
	}
	info, err := file.Stat()
	if err != nil || !os.SameFile(checked, info) || f.private.HoldsToken(real, info) {
		file.Close()
		return nil, nil, cmp.Or(err, ErrPrivate)
	}
	if err := cmp.Or(checkName(name), checkName(filepath.ToSlash(inside))); err != nil {
		file.Close()
		return nil, nil, err
	}
	return file, info, nil
}

// isHidden is true of a path that starts with “..”, too.
func isHidden(path string) bool {
	return strings.Contains("/"+filepath.ToSlash(path), "/.")
}

// OpenPage opens the page's own HTML file. Its errors are fit to show.
func (f Folder) OpenPage() (Document, error) {
	if !control.IsHTML(f.page) {
		return Document{}, phrase.Failure("That is not a web page. Choose the overlay's HTML file, whose name ends in .html. If it is in a zip file, extract it first.")
	}
	file, info, err := f.Open(f.page)
	switch {
	case errors.Is(err, fs.ErrNotExist):
		return Document{}, phrase.Failure("The overlay's HTML file is missing. Put it back, or choose it in its new location.")
	case errors.Is(err, ErrPrivate), errors.Is(err, ErrOtherKind):
		return Document{}, phrase.Failure("That file cannot be shown, because a feed writes a token to it, it is a link to another folder, or its name starts with a dot. Remove that feed and restore the old value (the overlay no longer needs a token), or choose the real file.")
	case err != nil:
		return Document{}, errUnreadable(err)
	}
	document, err := DocumentOf(file, info)
	if err != nil {
		file.Close()
	}
	return document, err
}

// outline is empty for a page that cannot be read.
func (f Folder) outline() outline {
	document, err := f.OpenPage()
	if err == nil {
		document.Close()
	}
	return document.outline
}

func errUnreadable(cause error) error {
	return phrase.Failure("Could not read the file.").And(disk.Advice(cause))
}

// Find is [Folder.Open] for a request's path. A folder gives its index.html. A page that was built for a web site
// may expect the site's own folder in front, as in /project/assets/app.js, and is served without that.
func (f Folder) Find(path string) (*os.File, fs.FileInfo, error) {
	name := strings.TrimPrefix(path, "/")
	if name == "" || strings.HasSuffix(name, "/") {
		name += "index.html"
	}
	file, info, err := f.Open(name)
	if !errors.Is(err, fs.ErrNotExist) || !strings.Contains(name, "/") {
		return file, info, err
	}
	linked, prefix := f.outline().folders, ""
	for {
		first, rest, more := strings.Cut(name, "/")
		name, prefix = rest, prefix+first+"/"
		if !more || !linked[prefix] {
			return nil, nil, err
		}
		if file, info, err := f.Open(name); !errors.Is(err, fs.ErrNotExist) {
			return file, info, err
		}
	}
}
