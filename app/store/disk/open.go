package disk

import (
	"bytes"
	"errors"
	"io"
	"io/fs"
	"os"
	"time"
)

var (
	// ErrChanged means that the file is no longer the one that was read. Nothing was written.
	ErrChanged = errors.New("the file has changed")
	// ErrBusy means that another program keeps the file to itself. Nothing was written.
	ErrBusy = errors.New("the file is in use")
)

// OpenUnchanged opens the file that info describes for an edit in place, provided that it still holds the content.
func OpenUnchanged(path string, info fs.FileInfo, content []byte) (*os.File, error) {
	file, err := openToEdit(path, info)
	if err != nil {
		return nil, err
	}
	if err := checkUnchanged(file, info, content); err != nil {
		file.Close()
		return nil, err
	}
	return file, nil
}

func checkUnchanged(file *os.File, info fs.FileInfo, content []byte) error {
	opened, err := file.Stat()
	if err != nil {
		return err
	}
	holds, err := io.ReadAll(io.LimitReader(file, int64(len(content))+1))
	if err == nil && (!os.SameFile(info, opened) || !bytes.Equal(holds, content)) {
		return ErrChanged
	}
	return err
}

// openToEdit waits out the moment for which OBS, a virus scanner or another Tokentray holds the file.
func openToEdit(path string, info fs.FileInfo) (*os.File, error) {
	file, err := openExclusive(path)
	if mode := info.Mode(); errors.Is(err, fs.ErrPermission) && mode&0o200 == 0 && os.Chmod(path, mode|0o200) == nil {
		// People make a file read-only to keep its own program from saving an old token.
		defer os.Chmod(path, mode) //nolint:errcheck // It has just worked.
		file, err = openExclusive(path)
	}
	for pause := 5 * time.Millisecond; errors.Is(err, ErrBusy) && pause < time.Second/2; pause *= 2 {
		time.Sleep(pause)
		file, err = openExclusive(path)
	}
	return file, err
}

// Create writes a file that must not exist yet. With mode 0600 it is owner-only on Windows too.
func Create(path string, data []byte, mode fs.FileMode) error {
	file, err := createNew(path, mode)
	if err != nil {
		return err
	}
	_, err = file.Write(data)
	if err := errors.Join(err, file.Sync(), file.Close()); err != nil {
		os.Remove(path)
		return err
	}
	return nil
}

// ReadUpTo reads one byte more than limit at most, which is enough to tell that a file is too large.
func ReadUpTo(path string, limit int64) ([]byte, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	return io.ReadAll(io.LimitReader(file, limit+1))
}
