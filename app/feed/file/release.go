package file

import (
	"errors"
	"slices"
	"strings"

	"tokentray/app/feed/format"
)

// Outcome says what became of a place that was given up. The zero value is for one that had nothing to put back.
type Outcome struct {
	Path string
	// Keys are those that were put back, with commas between them.
	Keys string
	// Emptied is set if our value was only taken out, and ValueMayStay if it could not be.
	Emptied, ValueMayStay bool
	// IsKept is set if the copy could not go back, and stays.
	IsKept bool
}

// Release gives up the id's place, and deletes a file that we created if it holds nothing of the person's.
// Any other file stays as it is, and so does its copy.
func (s *Files) Release(id string) {
	s.markFree(id)
	r, _ := s.load(id) // With no record, nothing is known to be ours.
	if r != nil {
		s.deleteIfOurs(r)
		s.forgetUnlessCopied(id, r)
	}
}

// Withdraw is [Files.Release] and [Files.Restore]. Where no copy can go back, it still takes our value out.
// The error says why a copy stays, or our value may.
func (s *Files) Withdraw(id string) (Outcome, error) {
	s.markFree(id)
	r, err := s.load(id)
	if r == nil {
		return Outcome{ValueMayStay: err != nil}, err
	}
	defer s.forgetUnlessCopied(id, r)
	if s.deleteIfOurs(r) {
		return Outcome{}, nil
	}
	outcome, err := s.restore(id, r, true)
	if err == nil {
		return outcome, nil
	}
	outcome = Outcome{Path: r.Path, IsKept: len(r.copiedParts()) > 0}
	isOutOfReach := errors.Is(err, ErrMissing) || errors.Is(err, ErrElsewhere) || errors.Is(err, ErrTaken)
	if !isOutOfReach && !r.Reading {
		outcome.Emptied, outcome.ValueMayStay = s.takeOut(id, r)
	}
	if !outcome.IsKept && !outcome.ValueMayStay && !outcome.Emptied {
		return Outcome{}, nil
	}
	return outcome, err
}

// Undo follows a first [Files.Take] that is not wanted after all. The file is then as it was, or the copy stays.
func (s *Files) Undo(id string) {
	s.Release(id)
	if r, err := s.loadCopy(id); err == nil {
		_, _ = s.restore(id, r, false)
	}
}

func (s *Files) forgetUnlessCopied(id string, r *record) {
	if len(r.copiedParts()) == 0 {
		_ = s.forget(id, r) // It holds no value, so it does no harm if it stays.
	}
}

func (s *Files) deleteIfOurs(r *record) (deleted bool) {
	if !r.Created {
		return false
	}
	f := s.lock(r.Target)
	defer f.Unlock()
	seen, values, err := f.readPlace(r.place)
	isOurs := err == nil && all(values, r.wrote) && !r.hasOtherFrame(values[0], r.FirstFrame)
	return isOurs && !seen.HasWriter && !s.takenByOther("", r.place) && s.disk.Remove(r.Target) == nil
}

// takeOut empties a place that holds only our value. A file that is then free of it gets its permissions back.
func (s *Files) takeOut(id string, r *record) (emptied, mayStay bool) {
	f := s.lock(r.Target)
	defer f.Unlock()
	seen, err := f.readAt(r.place)
	if err != nil || s.isBeingWritten(seen) {
		return false, true
	}
	values, err := r.values(seen.Data)
	if err != nil {
		return false, true
	}
	content := seen.Data
	if emptied = r.isIn(content); emptied {
		if content, err = r.emptied(content); err != nil || f.write(seen, content, false) != nil {
			return false, true
		}
	}
	// Another feed's key may rightly have the same token.
	isElsewhere := !s.takenByOther(id, place{Target: r.Target}) && r.isAnywhereIn(content)
	isBeside := !emptied && slices.ContainsFunc(values, func(value string) bool { return value != "" && r.wrote(value) })
	if isElsewhere || isBeside {
		return emptied, true
	}
	if others, err := s.othersIn(id, r.Target); err == nil {
		_ = s.giveAccessBack(r.Target, content, []*record{r}, others) // It stays private at worst.
	}
	return emptied, false
}

// isAnywhereIn looks for a value of ours among the file's words: its key may have been renamed, or become a comment.
func (r *record) isAnywhereIn(content []byte) bool {
	endsAWord := func(c rune) bool { return c <= ' ' || strings.ContainsRune("\"'`=:,;&<>()", c) }
	for word := range strings.FieldsFuncSeq(format.Text(content), endsAWord) {
		if slices.Contains(r.Written, fingerprint(word)) {
			return true
		}
	}
	return false
}
