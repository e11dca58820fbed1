package file

import (
	"bytes"
	"cmp"
	"errors"
	"io/fs"
)

// Take gives a place to the id, and writes the first values. What stood there is in the vault before that.
// An id that has a place already can take that again, as it is now, or move to another and so withdraw from the first.
func (s *Files) Take(id string, request Request, values Values) error {
	earlier, err := s.load(id)
	if err != nil {
		return err
	}
	f, err := s.lockTarget(request.Path)
	if err != nil {
		return err
	}
	var left string
	p, err := s.plan(id, request, values, f, earlier)
	if err == nil {
		left, err = s.carryOut(id, f, p)
	}
	f.Unlock()
	if left != "" {
		_, _ = s.Withdraw(left) // What cannot go back stays kept.
	}
	return err
}

// situation is how the place that is being taken stands to the one that the id had.
type situation int

const (
	firstPlace situation = iota
	anotherPlace
	// In the rest it is the same place.
	stillOurs
	// changedAndNoCopy is when the person has written in a file that we created.
	changedAndNoCopy
	changedAfterACopy
	// assignedAgain is when the key has more or fewer assignments than the copy, which then no longer fits.
	assignedAgain
)

// source says which of two originals is meant: the place's as it is now, or the one in the id's earlier record.
type source int

const (
	neither source = iota
	present
	former
)

// keeps says which original goes back when the id is withdrawn, and which is set aside under a new id.
//
// For example, a feed replaced TOKEN=first, and the person has since typed TOKEN=second and clicked Fix. That is
// changedAfterACopy: removing the feed still brings back "first", the former, and "second", the present, is set aside.
// Had they chosen another key instead, that key's present value would be the feed's to give back, and "first" be set
// aside and then restored.
var keeps = [...]struct{ offered, setAside source }{
	firstPlace:        {present, neither},
	anotherPlace:      {present, former},
	stillOurs:         {former, neither},
	changedAndNoCopy:  {present, neither},
	changedAfterACopy: {former, present},
	assignedAgain:     {present, former},
}

func (s *Files) situationOf(p step) situation {
	earlier := p.earlier
	if earlier == nil {
		return firstPlace
	}
	isOurs := all(p.values, func(value string) bool { return earlier.canOverwrite(value, p.record.Frame) })
	hasMoved := isOurs && last(p.values) != "" && s.disk.Version(earlier.Target) == Version{}
	switch {
	case earlier.Key != p.record.Key, !earlier.hasTarget(p.record.Target) && !hasMoved:
		return anotherPlace
	case isOurs:
		return stillOurs
	case earlier.Copy == nil:
		return changedAndNoCopy
	case earlier.Key != "" && len(p.values) != earlier.Copy.Undo.Places:
		return assignedAgain
	}
	return changedAfterACopy
}

// divide returns the id's next record, and the records that are set aside. Keys that go the same way stay together.
func (p plan) divide() (next *record, asides map[source]*record) {
	asides = map[source]*record{}
	setAside := func(from source, part record) {
		part.Second, part.wasApart = nil, false
		if asides[from] == nil {
			asides[from] = &part
		} else {
			asides[from].Second = &part
		}
	}
	for _, step := range p.steps {
		records := map[source]*record{present: new(*step.record), former: step.earlier}
		step.record.original = records[keeps[step.how].offered].original
		if from := keeps[step.how].setAside; from == former || from == present && records[from].Copy != nil {
			setAside(from, *records[from])
		}
	}
	next, earlier := p.steps[0].record, p.steps[0].earlier
	if len(p.steps) > 1 {
		next.Second = p.steps[1].record
	} else if earlier != nil && earlier.Second != nil {
		setAside(former, *earlier.Second)
	}
	next.wasApart = earlier != nil && earlier.wasApart
	return next, asides
}

// carryOut saves the copies, and then writes. If it fails and the file is as it was, so is the vault.
// left is the new id of a place that the id has left.
func (s *Files) carryOut(id string, f *file, p plan) (left string, err error) {
	if s.isBeingWritten(p.seen) {
		return "", ErrBeingWritten
	}
	r, asides := p.divide()
	asideIDs := map[source]string{}
	for _, from := range []source{present, former} {
		if asides[from] != nil && err == nil {
			asideIDs[from] = NewID()
			err = s.save(asideIDs[from], asides[from])
		}
	}
	var access string
	// A settings file's permissions change only if there is a copy to note them in.
	canGiveAccessBack := r.Key == "" || r.Copy != nil
	if err == nil && !p.isMissing && !r.Reading && canGiveAccessBack {
		access = s.makePrivate(r)
	}
	if err == nil {
		err = s.save(id, r)
	}
	switch {
	case err != nil:
		err = errNotKept(err)
	case p.isMissing:
		err = s.disk.Create(f.target, p.content(), r.mode())
	case !bytes.Equal(p.seen.Data, p.content()):
		err = f.write(p.seen, p.content(), false)
	}
	if err == nil {
		s.markTaken(id, r)
		return asideIDs[former], nil
	}
	if !errors.Is(err, ErrUnsure) {
		s.rollBack(id, p.steps[0].earlier, asideIDs)
		_ = s.restoreAccess(f.target, access) // It stays private at worst.
	}
	return "", err
}

// makePrivate does its best, since some file systems have no permissions. It returns the file's earlier ones, if it
// changed them. Each place in the file notes the permissions, because the last to go gives them back.
func (s *Files) makePrivate(r *record) (previous string) {
	previous, err := s.disk.MakePrivate(r.Target)
	if err != nil {
		return ""
	}
	if r.Copy == nil || r.Copy.Access != "" {
		return previous
	}
	r.Copy = new(*r.Copy)
	r.Copy.Access = previous
	copies, _ := s.copies() // The file stays private at worst.
	for id, other := range copies {
		if other.Target == r.Target && other.Copy != nil && s.isTaken(id) {
			r.Copy.Access = cmp.Or(r.Copy.Access, other.Copy.Access)
		}
	}
	return previous
}

func (s *Files) restoreAccess(target, previous string) error {
	if previous == "" {
		return nil
	}
	return s.disk.RestoreAccess(target, previous)
}

func (r *record) mode() fs.FileMode {
	if r.Reading {
		return 0o644
	}
	return 0o600
}

// rollBack does its best. What it cannot undo leaves a copy too many, never one too few.
func (s *Files) rollBack(id string, earlier *record, asideIDs map[source]string) {
	if earlier == nil {
		_ = s.forget(id, &record{})
	} else if s.save(id, earlier) == nil {
		for _, asideID := range asideIDs {
			_ = s.forget(asideID, &record{})
		}
	}
}
