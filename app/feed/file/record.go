package file

import (
	"crypto/sha256"
	"encoding/hex"
	"path"
	"slices"
	"strings"
	"time"

	"tokentray/app/feed/format"
	"tokentray/app/feed/tokenvalue"
	"tokentray/app/store/vault"
)

const (
	// folder holds a document for each record, named by its id, and the journals.
	folder = "files"
	// maxRemembered is how many earlier values are recognised: six weeks of hourly ones.
	maxRemembered = 1000
)

// place is where a value goes.
type place struct {
	// Path is as the person gave it, and Target is where its links led then.
	Path   string `json:"path"`
	Target string `json:"target"`
	// Key is a key's full path. With none, the value is the whole file.
	Key string `json:"key,omitempty"`
}

func (p place) overlaps(other place) bool {
	return p.Target == other.Target && (format.Same(p.Key, other.Key) || p.Key == "" || other.Key == "")
}

// values returns all that set would overwrite: a key can be assigned several times, or not at all.
func (p place) values(content []byte) ([]string, error) {
	if p.Key != "" {
		return format.Values(p.Path, content, p.Key)
	}
	// Notepad and PowerShell add a byte-order mark and a line end.
	return []string{strings.TrimSpace(format.Text(content))}, nil
}

// checkSize refuses a settings file that is too large to take a value. Restoring a copy does not call it.
func (p place) checkSize(content []byte) error {
	if p.Key == "" {
		return nil
	}
	return format.CheckSize(content)
}

func (p place) set(content []byte, value string) (format.Change, error) {
	if p.Key != "" {
		return format.Set(p.Path, content, p.Key, value)
	}
	return format.Change{Content: []byte(value), Line: 1}, nil
}

// record is what is known of a place. One that holds a copy outlives the release. Its JSON is part of the stored format.
type record struct {
	place
	// AskedKey is Key as the request spelled it.
	AskedKey string `json:"asked_key,omitempty"`
	Owner    string `json:"account"`
	Reading  bool   `json:"heart_rate,omitempty"`
	// Frame is what stood around the value when it was last written.
	tokenvalue.Frame
	// Written has a fingerprint of each value that we wrote.
	Written []string `json:"tokens,omitempty"`
	// Rest is the size of the file without the value. A smaller file may be half written.
	Rest int `json:"rest,omitempty"`
	original
	// Second is for another key of the file, which changes with this one.
	Second *record `json:"second,omitempty"`
	// wasApart is set if Second is still in a document of its own: see earlier.go.
	wasApart bool
}

// parts returns the record, and that of its second key if it has one.
func (r *record) parts() []*record {
	if r.Second == nil {
		return []*record{r}
	}
	return []*record{r, r.Second}
}

// copiedParts returns the parts that hold a copy.
func (r *record) copiedParts() []*record {
	return slices.DeleteFunc(r.parts(), func(part *record) bool { return part.Copy == nil })
}

// original is how a place was before we wrote there.
type original struct {
	Created bool     `json:"created,omitempty"`
	Copy    *oldText `json:"replaced,omitempty"`
	// FirstFrame is the one in which we first wrote.
	FirstFrame tokenvalue.Frame `json:"first_frame,omitzero"`
	// Copied has a fingerprint of each value in the copy that the file's own program may save again.
	Copied []string `json:"stale,omitempty"`
}

// oldText is a copy of what a place held.
type oldText struct {
	// Content is the whole file, or the key's values with a line end between them.
	Content []byte      `json:"content"`
	Undo    format.Undo `json:"undo,omitzero"`
	// Access is set if the file was made owner-only.
	Access string `json:"access,omitempty"`
	// Ours is set if the place held a value of ours already.
	Ours bool      `json:"ours,omitempty"`
	Made time.Time `json:"made,omitzero"`
}

// load returns nil if there is no such record.
func (s *Files) load(id string) (*record, error) {
	r, err := vault.Load[*record](s.store, folder+"/"+id)
	if r == nil || r.Second != nil {
		return r, err
	}
	return s.withSecondKeptApart(id, r)
}

func (s *Files) save(id string, r *record) error {
	if err := vault.Save(s.store, folder+"/"+id, r); err != nil {
		return err
	}
	s.deleteSecondKeptApart(id, r)
	return nil
}

func (s *Files) forget(id string, r *record) error {
	s.deleteSecondKeptApart(id, r)
	return s.store.Delete(folder + "/" + id)
}

// copies returns the records that hold a copy and can be read, by id.
func (s *Files) copies() (map[string]*record, error) {
	names, err := s.store.List(folder)
	found := map[string]*record{}
	for _, name := range names {
		if r, err := s.loadCopy(path.Base(name)); err == nil {
			found[path.Base(name)] = r
		}
	}
	for id, r := range found {
		if r.wasApart {
			delete(found, id+secondMark)
		}
	}
	return found, err
}

func (s *Files) loadCopy(id string) (r *record, err error) {
	if IsID(strings.TrimSuffix(id, secondMark)) {
		r, err = s.load(id)
	}
	if err == nil && (r == nil || len(r.copiedParts()) == 0) {
		err = ErrNothingKept
	}
	return r, err
}

func fingerprint(value string) string {
	sum := sha256.Sum256([]byte(value))
	return hex.EncodeToString(sum[:10])
}

// remember reports whether the value is a new one.
func (r *record) remember(value string) bool {
	_, bare := tokenvalue.Split(value) // A pasted token can come with a prefix.
	mark := fingerprint(bare)
	if r.Reading || slices.Contains(r.Written, mark) {
		return false
	}
	r.Written = append(r.Written[max(0, len(r.Written)+1-maxRemembered):], mark)
	return true
}

// wrote reports whether the value is ours, in whatever frame. An empty file counts, since it holds nothing.
func (r *record) wrote(value string) bool {
	if r.Reading {
		return isReading(value)
	}
	_, bare := r.Split(value)
	isWritten := func(form string) bool { return slices.Contains(r.Written, fingerprint(form)) }
	isEmptyFile := r.Key == "" && value == ""
	return isEmptyFile || isWritten(value) || isWritten(bare) || isWritten(strings.TrimPrefix(value, r.Before))
}

// isIn reports whether the place holds our value and nothing else.
func (r *record) isIn(content []byte) bool {
	values, _ := r.values(content) // What cannot be read has no values.
	return len(values) > 0 && all(values, r.wrote) && (r.Reading || last(values) != "")
}

// knows reports whether the value is ours, or in this record's copy.
func (r *record) knows(value string) bool {
	return r.wrote(value) || slices.Contains(r.Copied, fingerprint(value)) || r.copiedInCodePage(value)
}

func all(values []string, holds func(string) bool) bool {
	return !slices.ContainsFunc(values, func(value string) bool { return !holds(value) })
}

// last returns the assignment that most readers go by, or "" for none.
func last(values []string) string {
	if len(values) == 0 {
		return ""
	}
	return values[len(values)-1]
}
