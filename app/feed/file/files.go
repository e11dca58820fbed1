// Package file keeps a changing value in a file that belongs to the person, and loses nothing of theirs.
//
// Start at [Files.Take], which keeps a copy of what a place holds and writes the first value. A [Writer] writes the
// later ones, and [Files.Withdraw] gives the place up and puts the copy back.
//
// The rule is that a value that we did not write is overwritten only while a copy of it is in the vault.
// simulation_test.go holds the package to that.
package file

import (
	"crypto/rand"
	"errors"
	"io/fs"
	"os"
	"strings"
	"sync"

	"tokentray/app/store/vault"
)

// The errors that a caller puts into its own words. Any other is a [phrase.Error], or the system's.
var (
	ErrNotAbsolute = errors.New("the path is not a whole one")
	ErrTaken       = errors.New("the place is taken")
	ErrMissing     = errors.New("the file is gone")
	ErrElsewhere   = errors.New("the path leads to another file")
	ErrNoKey       = errors.New("the key is gone")
	ErrForeign     = errors.New("the place holds a value that is not ours")
	// ErrOtherText is for a whole file that holds more than a value, unless the request has Replace.
	ErrOtherText = errors.New("the file holds other text")
	// ErrBeingWritten passes by itself. ErrHalfWritten lasts until the other program closes the file.
	ErrBeingWritten = errors.New("another program is writing the file")
	ErrHalfWritten  = errors.New("another program has written part of the file")
	ErrWrittenBack  = errors.New("another program keeps saving an old value")
	ErrNothingKept  = errors.New("nothing is kept under that id")
	// ErrCutShort is for a place that is not the one that the id last took.
	ErrCutShort = errors.New("a move to another place was cut short")
	// ErrSecondKey comes with an error that is about the second key.
	ErrSecondKey = errors.New("at the second key")
	// ErrDamaged comes with the reason why a file that an early release wrote cannot be read.
	ErrDamaged = errors.New("the file may be damaged")
	// ErrUnsure comes with the failure of a write that could not be undone for certain. The copy stays.
	ErrUnsure = errors.New("the file may have changed")
)

// caused is one of those errors, which unwraps to its cause.
type caused struct{ kind, cause error }

func (c caused) Error() string        { return c.kind.Error() + ": " + c.cause.Error() }
func (c caused) Is(target error) bool { return target == c.kind }
func (c caused) Unwrap() error        { return c.cause }

// Request names a place, and says how values are written there.
type Request struct {
	// Key is one key of a settings file. With none, the value is the whole file.
	Path, Key string
	// SecondKey is another key of that file, for a value that is no secret. One write changes both.
	SecondKey string
	// Prefix goes before each value. If it is nil, what stands around the value in the file stays.
	Prefix *string
	// Reading is set for a number of up to three digits that changes all the time, and is no secret.
	Reading bool
	// Replace lets [Files.Take] overwrite a whole file that holds something else.
	Replace bool
	// Pasted is set if the value came from the person, so that it is theirs where they have put it.
	Pasted bool
	// Owner is listed with the copy.
	Owner string
}

// Values are what is written: First at the request's Key, and Second at its SecondKey.
type Values struct{ First, Second string }

// Files is the places that are taken, and the copies that are kept. Each place has an id, from [NewID].
type Files struct {
	store vault.Store
	disk  FileSystem
	clock Clock

	// mu is never held across I/O.
	mu sync.Mutex
	// byTarget has an entry for each file that has been used: two places can share one.
	byTarget map[string]*file
	taken    map[string]takenPlace
}

// New returns the files whose records are in the store. Call [Files.Repair] soon.
func New(store vault.Store, disk FileSystem, clock Clock) *Files {
	return &Files{store: store, disk: disk, clock: clock, byTarget: map[string]*file{}, taken: map[string]takenPlace{}}
}

// IDLength is the length of every id.
const IDLength = 6

// NewID returns a random id.
func NewID() string { return strings.ToLower(rand.Text()[:IDLength]) }

// IsID reports whether the text could have come from [NewID], and so is safe in a file's name.
func IsID(id string) bool {
	return len(id) == IDLength && strings.Trim(id, "abcdefghijklmnopqrstuvwxyz0123456789") == ""
}

type takenPlace struct {
	place
	secondKey string
	isSecret  bool
}

// HoldsSecret reports whether a file is one in which a place for a secret is taken, by whatever name. It does no I/O.
// The path has no links in it.
func (s *Files) HoldsSecret(path string, info fs.FileInfo) bool {
	s.mu.Lock()
	defer s.mu.Unlock()
	for _, p := range s.taken {
		f := s.byTarget[p.Target]
		isSameFile := f != nil && f.identity != nil && os.SameFile(f.identity, info)
		if p.isSecret && (strings.EqualFold(p.Target, path) || isSameFile) {
			return true
		}
	}
	return false
}

func (s *Files) markTaken(id string, r *record) {
	taken := takenPlace{place: r.place, isSecret: !r.Reading}
	if r.Second != nil {
		taken.secondKey = r.Second.Key
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	s.taken[id] = taken
}

func (s *Files) markFree(id string) {
	s.mu.Lock()
	defer s.mu.Unlock()
	delete(s.taken, id)
}

func (s *Files) isTaken(id string) bool {
	s.mu.Lock()
	defer s.mu.Unlock()
	_, taken := s.taken[id]
	return taken
}

func (s *Files) takenByOther(id string, p place) bool {
	s.mu.Lock()
	defer s.mu.Unlock()
	for holder, other := range s.taken {
		isSecond := other.secondKey != "" && other.Target == p.Target && other.secondKey == p.Key
		if holder != id && (other.overlaps(p) || isSecond) {
			return true
		}
	}
	return false
}
