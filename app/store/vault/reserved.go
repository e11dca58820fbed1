package vault

import (
	"bytes"
	"os"
	"slices"

	"tokentray/app/store/disk"
)

// room is how much a document can grow while the disk is full.
const room = 16 << 10

// Reserved is the vault for documents that must be saved even on a full disk, such as the only copy of a refresh token.
// Each is padded with spaces, and has a spare file of the same size beside it.
type Reserved struct{ *Vault }

// Read implements [Store].
func (r Reserved) Read(name string) ([]byte, error) {
	document, err := r.Vault.Read(name)
	return bytes.TrimRight(document, " "), err
}

// Reserve sets room aside for a document that was written without any. If it cannot, each later save tries again.
func (r Reserved) Reserve(name string) {
	if r.spareSize(name) > 0 {
		return
	}
	if document, err := r.Read(name); err == nil {
		_ = r.Write(name, document)
	}
}

// Write implements [Store].
func (r Reserved) Write(name string, document []byte) error {
	defer r.lock(name)()
	sealed, err := r.sealPadded(document, room)
	if err != nil {
		return err
	}
	path, spareSize := r.path(name), r.spareSize(name)
	err = writeInFolder(path, sealed)
	switch {
	case disk.IsDiskFull(err) && spareSize > 0:
		if sealed, err = r.sealPadded(document, room-(len(sealed)-spareSize)); err == nil {
			err = disk.WriteThroughSpare(path, sealed)
		}
	case err == nil && spareSize < len(sealed)-room/2:
		// Unlike zeros, encrypted text takes its whole size on a disk that compresses.
		_ = disk.Write(disk.Spare(path), sealed, 0o600) // The next save tries again.
	}
	return err
}

func (r Reserved) sealPadded(document []byte, spaces int) ([]byte, error) {
	return encrypt(slices.Concat(document, bytes.Repeat([]byte(" "), max(spaces, 0))), r.key.Recipient())
}

func (r Reserved) spareSize(name string) int {
	info, err := os.Stat(disk.Spare(r.path(name)))
	if err != nil {
		return 0
	}
	return int(info.Size())
}

// Delete implements [Store].
func (r Reserved) Delete(name string) error {
	if err := r.Vault.Delete(name); err != nil {
		return err
	}
	r.SetFlag(name, false)
	_ = os.Remove(disk.Spare(r.path(name))) // It is never read.
	return nil
}

// SetFlag keeps one bit beside a document, as an empty file. It costs far less than a save, and survives a kill, though
// perhaps not a power cut. A flag that cannot be set is no error, so nothing but speed of recovery may depend on it.
func (r Reserved) SetFlag(name string, on bool) {
	if on {
		_ = os.WriteFile(r.flagPath(name), nil, 0o600)
	} else {
		_ = os.Remove(r.flagPath(name))
	}
}

// HasFlag reads what [Reserved.SetFlag] has set.
func (r Reserved) HasFlag(name string) bool {
	_, err := os.Stat(r.flagPath(name))
	return err == nil
}

func (r Reserved) flagPath(name string) string { return r.path(name) + ".flag" }
