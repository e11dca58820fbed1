package file

import (
	"bytes"
	"cmp"
	"maps"
	"slices"
	"strings"
	"time"

	"tokentray/app/feed/format"
)

// Restore puts a copy back and deletes it, provided that the place is free and holds nothing else of the person's.
func (s *Files) Restore(id string) (Outcome, error) {
	r, err := s.loadCopy(id)
	if err != nil {
		return Outcome{}, err
	}
	return s.restore(id, r, true)
}

// restore makes one write. A copy may be of a value of ours, which an earlier id left there: with pastOurs, that id's
// copy then goes back too, and if there is none the place is emptied.
func (s *Files) restore(id string, r *record, pastOurs bool) (Outcome, error) {
	f := s.lock(r.Target)
	defer f.Unlock()
	if s.isTaken(id) || s.takenByOther(id, r.place) {
		return Outcome{}, ErrTaken
	}
	seen, err := f.readAt(r.place)
	if err != nil {
		return Outcome{}, err
	}
	if s.isBeingWritten(seen) {
		return Outcome{}, ErrBeingWritten
	}
	others, err := s.othersIn(id, r.Target)
	if err != nil {
		return Outcome{}, err
	}
	u := &undoing{files: s, content: seen.Data, others: others}
	if err := u.putBack(id, r); err != nil {
		return Outcome{}, err
	}
	outcome := Outcome{Path: r.Path, Keys: keysOf(u.parts)}
	if pastOurs {
		if outcome.Emptied, err = u.goPastOurs(); err != nil {
			return Outcome{}, err
		}
	}
	if err := f.write(seen, u.content, false); err != nil {
		return Outcome{}, err
	}
	if err := s.giveAccessBack(r.Target, u.content, u.parts, u.others); err != nil {
		return Outcome{}, err
	}
	if r.Copy == nil && len(u.done) == 1 && bytes.Equal(seen.Data, u.content) {
		outcome = Outcome{}
	}
	u.forget()
	return outcome, nil
}

// undoing is a file's content, as copies go back into it.
type undoing struct {
	files   *Files
	content []byte
	// others are the file's copies that have not gone back, by id.
	others map[string]*record
	// done has the records that have gone back, and parts each key of theirs that has.
	done  []undone
	parts []*record
}

type undone struct {
	id     string
	record *record
	// keepsSecond is set if the second key has since been given another value or owner.
	keepsSecond bool
}

// putBack changes nothing if it fails. The second key goes back only with the first.
func (u *undoing) putBack(id string, r *record) error {
	content, parts := u.content, []*record{r}
	if r.Second != nil && !u.files.takenByOther(id, r.Second.place) {
		if restored, err := r.Second.restored(content); err == nil {
			content, parts = restored, r.parts()
		}
	}
	content, err := r.restored(content)
	if err != nil {
		return err
	}
	u.content, u.parts = content, append(u.parts, parts...)
	u.done = append(u.done, undone{id, r, len(parts) < len(r.parts())})
	delete(u.others, id)
	return nil
}

func (u *undoing) goPastOurs() (emptied bool, err error) {
	made := func(id string) time.Time { return cmp.Or(u.others[id].Copy, &oldText{}).Made }
	newestFirst := func(a, b string) int { return cmp.Or(made(b).Compare(made(a)), cmp.Compare(a, b)) }
	for _, id := range slices.SortedFunc(maps.Keys(u.others), newestFirst) {
		earlier := u.others[id]
		isSamePlace := slices.ContainsFunc(u.parts, func(part *record) bool { return part.overlaps(earlier.place) })
		if isSamePlace && !u.files.takenByOther("", earlier.place) && earlier.isIn(u.content) {
			_ = u.putBack(id, earlier) // It stays kept.
		}
	}
	for _, part := range u.parts {
		if (part.Copy == nil || part.Copy.Ours) && part.isIn(u.content) && err == nil {
			emptied = !part.Reading
			u.content, err = part.emptied(u.content)
		}
	}
	return emptied, err
}

// forget deletes the copies that have gone back. The file is restored by then, so a failure is only a copy too many.
func (u *undoing) forget() {
	for _, d := range u.done {
		if d.keepsSecond {
			d.record.Second.wasApart = d.record.wasApart
			_ = u.files.save(d.id, d.record.Second)
		} else {
			_ = u.files.forget(d.id, d.record)
		}
	}
}

// othersIn returns the other ids' copies from a file.
func (s *Files) othersIn(id, target string) (map[string]*record, error) {
	copies, err := s.copies()
	maps.DeleteFunc(copies, func(other string, r *record) bool { return other == id || r.Target != target })
	return copies, err
}

// giveAccessBack gives a file the permissions that the records have noted, unless it holds another secret of ours.
func (s *Files) giveAccessBack(target string, content []byte, records []*record, others map[string]*record) error {
	if s.takenByOther("", place{Target: target}) {
		return nil
	}
	for _, other := range others {
		if other.Copy != nil && other.Copy.Access != "" && other.isIn(content) {
			return nil
		}
	}
	var access string
	for _, r := range records {
		access = cmp.Or(access, cmp.Or(r.Copy, &oldText{}).Access)
	}
	return s.restoreAccess(target, access)
}

// restored returns the content with the copy back in it.
// Within an address that the person has changed since, only the token goes back.
func (r *record) restored(content []byte) ([]byte, error) {
	values, err := r.values(content)
	switch {
	case err != nil:
		return nil, err
	case r.Copy != nil && bytes.Equal(content, r.Copy.Content):
		return content, nil
	case !all(values, r.knows):
		return nil, ErrForeign
	case r.Copy == nil:
		return content, nil
	}
	kept := strings.TrimSpace(format.Text(r.Copy.Content))
	changed := slices.ContainsFunc(values, func(value string) bool { return r.hasOtherFrame(value, r.FirstFrame) })
	switch {
	case !changed && r.Key == "":
		return r.Copy.Content, nil
	case !changed:
		return format.Restore(r.Path, content, r.Key, r.Copy.Undo)
	case len(values) > 1 || strings.Contains(kept, "\n"):
		return nil, ErrForeign
	}
	now, _ := r.Split(values[0])
	_, oldToken := r.FirstFrame.Split(kept)
	change, err := r.set(content, now.Before+oldToken+now.After)
	return change.Content, err
}

// emptied returns the content without our value. An address or other settings around it stay.
func (r *record) emptied(content []byte) ([]byte, error) {
	values, err := r.values(content)
	if err != nil {
		return nil, err
	}
	frame, _ := r.Split(last(values))
	if slices.ContainsFunc(values, func(value string) bool {
		other, _ := r.Split(value)
		return other.HoldsSettings() && other != frame
	}) {
		return nil, ErrForeign
	}
	change, err := r.set(content, frame.Before+frame.After)
	return change.Content, err
}
