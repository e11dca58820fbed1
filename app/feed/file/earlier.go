package file

// This file opens what earlier releases stored: feeds with no record, second keys in documents of their own,
// records that lack the key as it was asked for, and copies that were read in a code page.

import (
	"errors"
	"io/fs"
	"path/filepath"
	"runtime"
	"slices"
	"strings"

	"tokentray/app/feed/format"
	"tokentray/app/feed/tokenvalue"
	"tokentray/app/store/disk"
	"tokentray/app/store/vault"
)

// secondMark ends the name of the document in which an earlier release kept a second key.
const secondMark = "-2"

// withSecondKeptApart joins that document to the record, which has it from its next save on.
func (s *Files) withSecondKeptApart(id string, r *record) (*record, error) {
	second, err := vault.Load[*record](s.store, folder+"/"+id+secondMark)
	if err != nil {
		return nil, err
	}
	if second != nil && second.Target == r.Target && !second.overlaps(r.place) {
		r.Second, r.wasApart = second, true
	}
	return r, nil
}

func (s *Files) deleteSecondKeptApart(id string, r *record) {
	if r.wasApart {
		r.wasApart = s.store.Delete(folder+"/"+id+secondMark) != nil // At worst it is a copy too many.
	}
}

// isFor reports whether the record was made for the key. An earlier release stored no AskedKey, so any key fits its record.
func (r *record) isFor(key string) bool {
	return r.AskedKey == key || r.AskedKey == "" && r.Key != "" && key != ""
}

// hasTarget reports whether a path with no links in it is the place's file.
// On Windows, earlier releases followed only symbolic links, and stored a junction or a mapped drive as it was typed.
func (p place) hasTarget(target string) bool {
	if p.Target == target || runtime.GOOS != "windows" {
		return p.Target == target
	}
	folder, name := filepath.Split(p.Target)
	followed, err := filepath.EvalSymlinks(folder)
	isLinkedSince := err == nil && !strings.EqualFold(followed, filepath.Clean(folder))
	return !isLinkedSince && strings.EqualFold(filepath.Join(disk.WithoutLinks(folder), name), target)
}

// updateTarget respells such a target, so that no second feed takes the same place. It reports whether it has.
func (s *Files) updateTarget(id string, r *record) bool {
	if runtime.GOOS != "windows" {
		return false
	}
	target := s.disk.Resolve(r.Path)
	if target == r.Target || !r.hasTarget(target) {
		return false
	}
	r.Target = target
	if r.Second != nil {
		r.Second.Target = target
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	if taken, isTaken := s.taken[id]; isTaken {
		taken.Target = target
		s.taken[id] = taken
	}
	return true
}

// adopt makes the record for a feed from the first release, which kept no copy and no record of what it wrote.
// The feed keeps its place only if the file looks as such a feed would have left it.
func (s *Files) adopt(id string, request Request, created bool, current Values) (*record, error) {
	f, err := s.lockTarget(request.Path)
	if err != nil {
		return nil, err
	}
	defer f.Unlock()
	if created && s.disk.Version(request.Path).IsLink {
		return nil, ErrElsewhere
	}
	seen, err := f.read()
	switch missing := errors.Is(err, fs.ErrNotExist); {
	case missing && request.Key != "":
		return nil, ErrMissing
	case err != nil && !missing:
		return nil, err
	case s.isBeingWritten(seen):
		return nil, ErrBeingWritten
	}
	// The current value and any reading are ours. Other values are set aside, in case they are the person's.
	earlier := &record{place: place{request.Path, f.target, request.Key}, Reading: request.Reading}
	earlier.Created = created
	earlier.remember(current.First)
	if err := earlier.checkSize(seen.Data); err != nil {
		return nil, err
	}
	values, err := earlier.values(seen.Data)
	switch {
	case err != nil:
		return nil, caused{ErrDamaged, err}
	case len(values) == 0:
		return nil, ErrNoKey
	}
	couldBeOurs := earlier.looksLikeAValue(values[0]) && (request.Reading || resembles(values[0], current.First))
	if request.Key == "" && !couldBeOurs {
		return nil, ErrForeign
	}

	p, err := s.plan(id, request, current, f, nil)
	if err != nil {
		return nil, err
	}
	first := &p.steps[0]
	earlier.place = first.record.place
	first.earlier, first.how = earlier, changedAfterACopy
	if all(first.values, earlier.wrote) {
		first.how = stillOurs
	}
	if _, err := s.carryOut(id, f, p); err != nil {
		return nil, err
	}
	return first.record, nil
}

// resembles reports whether a word could be an earlier token, which is about as long as the current one.
func resembles(word, token string) bool {
	_, word = tokenvalue.Split(word)
	difference := max(len(word)-len(token), len(token)-len(word))
	return word == "" || difference <= len(token)/4
}

// copiedInCodePage recognises a value that an earlier release copied as it read in a code page.
func (r *record) copiedInCodePage(value string) bool {
	if r.Copy == nil || r.Copy.Undo.CodePage == 0 {
		return false
	}
	copied := string(r.Copy.Content)
	return slices.Contains(r.Copied, fingerprint(copied)) && format.Same(copied, value)
}
