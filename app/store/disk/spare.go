package disk

import (
	"errors"
	"os"
	"path/filepath"
)

// Spare returns the name of the file that keeps room on the disk for the next content of path.
func Spare(path string) string { return path + ".spare" }

// WriteThroughSpare is [WriteRecoverable] for a full disk. It writes over the spare, which must exist, and the old file
// becomes the next spare. No room is ever given up, because whatever has filled the disk would take it at once.
func WriteThroughSpare(path string, data []byte) error {
	spare, pending := Spare(path), Pending(path)
	err := overwrite(spare, data, 0)
	if IsDiskFull(err) { // APFS and Btrfs never write over a block, so there the room has to be freed first.
		err = overwrite(spare, data, os.O_TRUNC)
	}
	if err != nil {
		return err
	}
	for _, step := range [][2]string{{spare, pending}, {path, spare}, {pending, path}} {
		if err := rename(step[0], step[1]); err != nil {
			return err
		}
	}
	syncFolder(filepath.Dir(path))
	return nil
}

func overwrite(path string, data []byte, flag int) error {
	file, err := os.OpenFile(path, os.O_WRONLY|flag, 0)
	if err != nil {
		return err
	}
	_, err = file.Write(data)
	return errors.Join(err, file.Truncate(int64(len(data))), file.Sync(), file.Close())
}
