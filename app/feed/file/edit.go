package file

import "bytes"

// edit is a change that is made inside a file. Its JSON is part of the stored format.
//
// The file is never replaced, so it keeps its owner, permissions, ACL, attributes, hard links and bind mounts.
// A bind mount in another container cannot be seen from here, so there is no telling when replacing would be safe.
// The price is that a crash can tear a write of several pages.
type edit struct {
	Before []byte `json:"before"`
	After  []byte `json:"after"`
}

// apply writes the bytes that differ in one call, so that a reader or a crash all but always finds a whole file.
func (e edit) apply(file OpenFile) error { return rewrite(file, e.Before, e.padded(), len(e.After)) }

// undo takes the file from what it holds to Before. It pads nothing, so that [edit.tore] knows its halfway states too.
func (e edit) undo(file OpenFile, holds []byte) error {
	return rewrite(file, holds, e.Before, len(e.Before))
}

// rewrite writes the part of wanted that differs from old, and then cuts the file to the size if it is longer.
func rewrite(file OpenFile, old, wanted []byte, size int) error {
	start, end := 0, len(wanted)
	for start < min(end, len(old)) && wanted[start] == old[start] {
		start++
	}
	for end > start && end <= len(old) && wanted[end-1] == old[end-1] {
		end--
	}
	_, err := file.WriteAt(wanted[start:end], int64(start))
	if err == nil && size < max(len(old), len(wanted)) {
		return file.Truncate(int64(size))
	}
	return err
}

// padded is After with line ends up to the length of Before, so that the file is valid until it is cut short.
func (e edit) padded() []byte {
	lineEnd := "\n"
	if zero := bytes.IndexByte(e.After, 0); zero >= 0 { // UTF-16
		lineEnd = [2]string{"\x00\n", "\n\x00"}[zero%2]
	}
	padded := bytes.Clone(e.After)
	for len(padded) < len(e.Before) {
		padded = append(padded, lineEnd[len(padded)%len(lineEnd)])
	}
	return padded
}

// leftWhole reports whether the content is the old or the new.
func (e edit) leftWhole(content []byte) bool {
	return bytes.Equal(content, e.Before) || bytes.Equal(content, e.After)
}

// tore reports whether content is what the edit leaves when it is interrupted: old in some places, new in others.
func (e edit) tore(content []byte) bool {
	padded := e.padded()
	if e.leftWhole(content) || len(content) < min(len(e.Before), len(e.After)) || len(content) > len(padded) {
		return false
	}
	for i, c := range content {
		var old byte // After a power cut, a file that was growing ends in zeros.
		if i < len(e.Before) {
			old = e.Before[i]
		}
		if c != old && c != padded[i] {
			return false
		}
	}
	return true
}
