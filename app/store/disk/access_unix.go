//go:build unix

package disk

import (
	"errors"
	"io/fs"
	"os"
	"strconv"
	"syscall"

	"golang.org/x/sys/unix"
)

// createNew never follows a link.
func createNew(path string, mode fs.FileMode) (*os.File, error) {
	return os.OpenFile(path, os.O_WRONLY|os.O_CREATE|os.O_EXCL, mode)
}

// openExclusive keeps out other Tokentrays, and feeds that reach the file by another name.
func openExclusive(path string) (*os.File, error) {
	file, err := os.OpenFile(path, os.O_RDWR|unix.O_NOFOLLOW|unix.O_NONBLOCK, 0)
	if err != nil {
		return nil, err
	}
	// Any other error means that the file system has no locks.
	if err := unix.Flock(int(file.Fd()), unix.LOCK_EX|unix.LOCK_NB); errors.Is(err, unix.EWOULDBLOCK) {
		file.Close()
		return nil, ErrBusy
	}
	return file, nil
}

// MakePrivate makes a file that everyone can read owner-only, and returns what [RestoreAccess] needs, if anything.
// It leaves a file that was shared on purpose: by its group, its ACL, another name or another owner.
func MakePrivate(path string) (previous string, err error) {
	info, err := os.Stat(path)
	if err != nil {
		return "", err
	}
	stat := info.Sys().(*syscall.Stat_t)
	_, noACL := unix.Getxattr(path, "system.posix_acl_access", nil)
	mode := info.Mode().Perm()
	if mode&0o004 == 0 || noACL == nil || stat.Nlink > 1 || int(stat.Uid) != os.Geteuid() {
		return "", nil
	}
	return strconv.FormatUint(uint64(mode), 8), os.Chmod(path, mode&0o700)
}

// RestoreAccess undoes [MakePrivate], unless the file has been given other permissions since.
func RestoreAccess(path, previous string) error {
	mode, err := strconv.ParseUint(previous, 8, 9)
	if err != nil {
		return err
	}
	if info, err := os.Stat(path); err != nil || info.Mode().Perm() != fs.FileMode(mode)&0o700 {
		return err
	}
	return os.Chmod(path, fs.FileMode(mode))
}
