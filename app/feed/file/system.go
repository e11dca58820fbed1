package file

import (
	"io"
	"io/fs"
	"os"
	"strconv"
	"time"

	"tokentray/app/store/disk"
	"tokentray/auth/phrase"
)

// MaxSize is the size of the largest file that is read.
const MaxSize = 4 << 20

// FileSystem is all that is done to a person's files.
type FileSystem interface {
	// Resolve follows the links in a path, whose file need not exist.
	Resolve(path string) string
	// Version gives a version with no time for a file that cannot be reached.
	Version(path string) Version
	Read(path string) (Contents, error)
	// Open opens a file for an edit in place. It gives [disk.ErrChanged] unless the file is still as it was read.
	Open(path string, as Contents) (OpenFile, error)
	// Create fails if the file exists.
	Create(path string, data []byte, mode fs.FileMode) error
	Remove(path string) error
	// MakePrivate returns what RestoreAccess needs, if it changed anything.
	MakePrivate(path string) (previous string, err error)
	RestoreAccess(path, previous string) error
}

// OpenFile is a file that is being edited.
type OpenFile interface {
	io.WriterAt
	io.Closer
	Truncate(size int64) error
	Sync() error
}

// Clock tells the time, and waits.
type Clock interface {
	Now() time.Time
	Sleep(time.Duration)
}

// Version changes when a file does.
type Version struct {
	Size int64
	// Modified is in nanoseconds since 1970.
	Modified int64
	Mode     fs.FileMode
	IsLink   bool
}

func (v Version) exists() bool { return v.Modified != 0 || v.Size != 0 || v.Mode != 0 }

func (v Version) ageAt(now time.Time) time.Duration { return now.Sub(time.Unix(0, v.Modified)) }

// Contents is what a file held at one moment.
type Contents struct {
	Data    []byte
	Version Version
	// HasWriter is set if another program had it open for writing.
	HasWriter bool

	identity fs.FileInfo
}

// System is this computer's [FileSystem] and [Clock].
type System struct{}

func (System) Now() time.Time        { return time.Now() }
func (System) Sleep(d time.Duration) { time.Sleep(d) }

func (System) Resolve(path string) string { return disk.WithoutLinks(path) }

func (System) Version(path string) Version {
	info, err := os.Lstat(path)
	isLink := err == nil && info.Mode()&fs.ModeSymlink != 0
	if isLink {
		info, err = os.Stat(path)
	}
	var v Version
	if err == nil {
		v = versionOf(info)
	}
	v.IsLink = isLink
	return v
}

func versionOf(info fs.FileInfo) Version {
	// OneDrive makes a file irregular when it has synced it, which is no edit.
	return Version{Size: info.Size(), Modified: info.ModTime().UnixNano(), Mode: info.Mode() &^ fs.ModeIrregular}
}

func (System) Read(path string) (Contents, error) {
	info, err := os.Stat(path)
	if err != nil {
		return Contents{}, err
	}
	if !disk.IsFile(info) {
		return Contents{}, phrase.Failure("That is a folder or a device, not a file. Add a file name to the path.")
	}
	file, err := os.Open(path)
	if err != nil {
		return Contents{}, err
	}
	defer file.Close()
	hasWriter := disk.HasWriter(file)
	data, err := io.ReadAll(io.LimitReader(file, MaxSize+1))
	if err != nil {
		return Contents{}, err
	}
	if len(data) > MaxSize {
		return Contents{}, phrase.Failure("That file is larger than {{.Size}} MB. Choose another.",
			phrase.With{"Size": strconv.Itoa(MaxSize >> 20)})
	}
	if info, err = file.Stat(); err != nil {
		return Contents{}, err
	}
	return Contents{Data: data, Version: versionOf(info), HasWriter: hasWriter, identity: info}, nil
}

func (System) Open(path string, as Contents) (OpenFile, error) {
	file, err := disk.OpenUnchanged(path, as.identity, as.Data)
	if err != nil {
		return nil, err
	}
	return file, nil
}

func (System) Create(path string, data []byte, mode fs.FileMode) error {
	return disk.Create(path, data, mode)
}

func (System) Remove(path string) error                { return os.Remove(path) }
func (System) MakePrivate(path string) (string, error) { return disk.MakePrivate(path) }
func (System) RestoreAccess(path, previous string) error {
	return disk.RestoreAccess(path, previous)
}
