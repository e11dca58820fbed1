package disk

import (
	"errors"
	"os"
	"time"

	"golang.org/x/sys/unix"
)

// HasWriter reports whether some program has the file open for writing. The file must be open for reading only.
// It cannot tell for another user's file or on most network drives, and then says no.
func HasWriter(file *os.File) bool {
	// A program that we are just starting has a copy of our own descriptors for a moment.
	for pause := time.Millisecond; isOpenForWriting(file); pause *= 2 {
		if pause > 100*time.Millisecond {
			return true
		}
		time.Sleep(pause)
	}
	return false
}

func isOpenForWriting(file *os.File) bool {
	// The kernel grants a read lease only while nobody writes.
	_, err := unix.FcntlInt(file.Fd(), unix.F_SETLEASE, unix.F_RDLCK)
	if err == nil {
		_, _ = unix.FcntlInt(file.Fd(), unix.F_SETLEASE, unix.F_UNLCK) // Closing the file ends it too.
	}
	return errors.Is(err, unix.EAGAIN)
}
