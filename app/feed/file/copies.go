package file

import (
	"bytes"
	"maps"
	"slices"
	"strings"
)

// Copy says where something was overwritten. Keys has commas between them, and is empty for a whole file.
type Copy struct{ ID, Owner, Path, Keys string }

// Copies lists what is kept, in the order of the ids.
func (s *Files) Copies() (list []Copy, err error) {
	copies, err := s.copies()
	for _, id := range slices.Sorted(maps.Keys(copies)) {
		list = append(list, Copy{id, copies[id].Owner, copies[id].Path, keysOf(copies[id].copiedParts())})
	}
	return list, err
}

func keysOf(parts []*record) string {
	var keys []string
	for _, part := range parts {
		keys = append(keys, part.Key)
	}
	return strings.Join(keys, ", ")
}

// Reveal returns a copy: the whole file, or its keys' values with a line end between them.
func (s *Files) Reveal(id string) ([]byte, error) {
	r, err := s.loadCopy(id)
	if err != nil {
		return nil, err
	}
	var texts [][]byte
	for _, part := range r.copiedParts() {
		texts = append(texts, part.Copy.Content)
	}
	return bytes.Join(texts, []byte("\n")), nil
}

// Discard deletes a copy for good, once its id has been released.
func (s *Files) Discard(id string) error {
	r, err := s.loadCopy(id)
	if err != nil {
		return err
	}
	if s.isTaken(id) {
		return ErrTaken
	}
	return s.forget(id, r)
}
