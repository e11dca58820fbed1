// Package disk writes files so that a reader, or a crash, finds the old content or the new.
//
// Start at [Write] for Tokentray's own files, and at [OpenUnchanged] for a person's.
package disk

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"runtime"
	"syscall"
	"time"

	"tokentray/auth/phrase"
)

// Pending returns the name under which the new content of path waits to take its place.
func Pending(path string) string { return path + ".tokentray-new" }

// Write replaces the file, and returns once that would survive a power cut.
// Two writes to one path must not overlap.
func Write(path string, data []byte, mode fs.FileMode) error {
	err := replace(path, data, mode)
	if err != nil {
		os.Remove(Pending(path))
	}
	return err
}

// WriteRecoverable is [Write] for a reader that looks under [Pending] too.
// If only the renaming fails, the content stays there.
func WriteRecoverable(path string, data []byte) error { return replace(path, data, 0o600) }

func replace(path string, data []byte, mode fs.FileMode) error {
	pending := Pending(path)
	// Creating it afresh means that a link planted under that name is never followed.
	file, err := createNew(pending, 0o600)
	if errors.Is(err, fs.ErrExist) && os.Remove(pending) == nil {
		file, err = createNew(pending, 0o600)
	}
	if err != nil {
		return err
	}
	_, err = file.Write(data)
	if mode != 0o600 {
		_ = file.Chmod(mode) // Some file systems have no modes.
	}
	if err == nil {
		err = file.Sync()
	}
	if closeErr := file.Close(); err == nil {
		err = closeErr
	}
	if err != nil {
		os.Remove(pending)
		return err
	}
	if err := rename(pending, path); err != nil {
		return err
	}
	syncFolder(filepath.Dir(path))
	return nil
}

// rename waits out the moment for which OBS or a virus scanner holds a file open on Windows.
func rename(from, to string) error {
	err := os.Rename(from, to)
	for pause := 5 * time.Millisecond; err != nil && runtime.GOOS == "windows" && pause < time.Second; pause *= 2 {
		time.Sleep(pause)
		err = os.Rename(from, to)
	}
	return err
}

func syncFolder(path string) {
	if folder, err := os.Open(path); err == nil {
		_ = folder.Sync() // Windows and some network file systems cannot.
		folder.Close()
	}
}

// IsDiskFull reports whether a write failed for want of room.
func IsDiskFull(err error) bool {
	const handleDiskFull, diskFull = syscall.Errno(39), syscall.Errno(112) // Windows' own numbers.
	if runtime.GOOS == "windows" && (errors.Is(err, handleDiskFull) || errors.Is(err, diskFull)) {
		return true
	}
	return errors.Is(err, syscall.ENOSPC) || errors.Is(err, syscall.EDQUOT)
}

// Advice puts a file error in plain words, with the next step and without the path.
func Advice(err error) phrase.Text {
	switch {
	case errors.Is(err, ErrBusy), errors.Is(err, ErrChanged):
		return phrase.Of("Another program is using it. Wait a moment, or close that program.")
	case IsDiskFull(err):
		return phrase.Of("The disk is full. Free some space.")
	case errors.Is(err, fs.ErrPermission), errors.Is(err, syscall.EROFS):
		return phrase.Of("The folder is read-only, or access is denied. Check its permissions.")
	case errors.Is(err, fs.ErrNotExist):
		return phrase.Of("The file or its folder does not exist. Check the path.")
	}
	for errors.Unwrap(err) != nil {
		err = errors.Unwrap(err)
	}
	return phrase.Of("The system reported: {{.Reason}}. Check the folder.", phrase.With{"Reason": err.Error()})
}
