package file

import (
	"bytes"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"tokentray/app/feed/tokenvalue"
)

const (
	// shortQuiet is how long a file must have been left alone before a value goes in.
	shortQuiet = 300 * time.Millisecond
	// longQuiet is the same for a file that has shrunk, or is still open: it may be half written.
	longQuiet = 2 * time.Second
	// coarsestClock is the step in which FAT records times. Within it, a change may leave the version as it was.
	coarsestClock = 2 * time.Second
	// freePutBacks is how often a value is put back at once, before the pauses start to grow.
	freePutBacks = 6
	// The pauses double from firstPause to longestPause. Twice that long with no need to put the value back ends them.
	firstPause, longestPause = 4 * time.Second, time.Minute
)

// Writer keeps a place that has been taken up to date. It is for one goroutine.
// After another [Files.Take] for its id, a new one is needed.
type Writer struct {
	files   *Files
	id      string
	request Request
	created bool
	// record is nil until it has been loaded or adopted.
	record *record
	// unsaved is set while the vault lacks the record's latest value.
	unsaved bool

	// result holds for as long as the value and the file's version stay the same.
	result struct {
		lasts   bool
		values  Values
		version Version
		err     error
	}
	// unchanged is the version that the file has had since a time on our own clock.
	unchanged struct {
		version Version
		since   time.Time
	}
	// delivered is the value that the file last held.
	delivered string
	putBacks  putBacks
}

// Writer returns the writer for the place that the id took, in this run or an earlier one.
// created says that the first release, which kept no record, made the file.
func (s *Files) Writer(id string, request Request, created bool) *Writer {
	w := &Writer{files: s, id: id, request: request, created: created}
	if !s.isTaken(id) { // The request may spell the place less exactly than it was taken.
		s.markTaken(id, &record{place: place{request.Path, request.Path, request.Key}, Reading: request.Reading})
	}
	_ = w.load() // A failure comes again in the first write.
	return w
}

func (w *Writer) load() error {
	r, err := w.files.load(w.id)
	if r == nil {
		return err
	}
	hasSecond := w.request.SecondKey == "" || r.Second != nil && r.Second.isFor(w.request.SecondKey)
	if r.Path != filepath.Clean(w.request.Path) || !r.isFor(w.request.Key) || !hasSecond {
		return ErrCutShort
	}
	w.record = r
	taken := *r
	if w.request.SecondKey == "" { // An earlier release kept the copy of a second key that was given up.
		taken.Second = nil
	}
	w.files.markTaken(w.id, &taken)
	return nil
}

// Write has the place hold the values, and reports whether the first is a new one there. With no second value, that key
// is left alone. It costs one stat while nothing changes.
func (w *Writer) Write(values Values) (isNew bool, err error) {
	version := w.files.disk.Version(w.request.Path)
	if r := w.result; r.lasts && values == r.values && version == r.version && !w.unsaved {
		return false, r.err
	}
	lasts, err := w.write(values)
	w.result.lasts = lasts && version.exists() && version.ageAt(w.files.clock.Now()).Abs() > coarsestClock
	w.result.values, w.result.version, w.result.err = values, version, err
	if isNew = err == nil && values.First != w.delivered; isNew {
		w.delivered = values.First
	}
	return isNew, err
}

// write also reports whether its result holds until the file or the value changes.
func (w *Writer) write(values Values) (lasts bool, err error) {
	s := w.files
	if w.record == nil {
		if err = w.load(); err == nil && w.record == nil {
			w.record, err = s.adopt(w.id, w.request, w.created, values)
		}
		if err != nil {
			return false, err
		}
	}
	r, hasSecond := w.record, w.request.SecondKey != "" && values.Second != ""
	// The vault knows a value before the file does, so that it is recognised after a crash.
	isNew, isNewSecond := r.remember(values.First), hasSecond && r.Second.remember(values.Second)
	if s.updateTarget(w.id, r) || isNew || isNewSecond || w.unsaved {
		w.unsaved = s.save(w.id, r) != nil
	}
	f := s.lock(r.Target)
	defer f.Unlock()
	w.recreateInMemoryFolder(values.First)

	seen, old, err := f.readPlace(r.place)
	if err != nil {
		return seen.Version.exists(), err
	}
	text, err := s.textFor(r, old, values.First, w.request.Prefix)
	if err != nil {
		return true, err
	}
	content := seen.Data
	if hasSecond {
		if content, err = s.withSecond(r.Second, content, values.Second); err != nil {
			return true, caused{ErrSecondKey, err}
		}
	}
	rest, isSecondDue := len(seen.Data)-len(strings.Join(old, "")), !bytes.Equal(content, seen.Data)
	switch {
	case allAre(old, text) && !isSecondDue:
		if !seen.HasWriter {
			r.Rest = rest
		}
		return true, nil
	case r.Reading:
		return false, f.writeReading(seen, text)
	}

	if err := w.awaitQuiet(f, seen, rest < r.Rest || len(seen.Data) == 0); err != nil {
		return false, err
	}
	isPutBack := values.First == w.delivered
	if isPutBack && w.putBacks.mustWait(s.clock.Now()) {
		return false, ErrWrittenBack
	}
	change, err := r.set(content, text)
	if err != nil {
		return true, err
	}
	r.Rest = len(change.Content) - len(text)*len(old)
	err = f.write(seen, change.Content, len(old) == 1 && !isSecondDue && len(change.Content) == len(seen.Data))
	if err == nil && isPutBack {
		w.putBacks.note(s.clock.Now())
	}
	return false, err
}

// textFor returns what is to stand in the old values' place, if nothing is lost by that.
func (s *Files) textFor(r *record, old []string, value string, prefix *string) (string, error) {
	if len(old) == 0 {
		return "", ErrNoKey
	}
	next := *r
	text := next.framed(last(old), value, prefix)
	theirs := slices.DeleteFunc(slices.Clone(old), func(old string) bool { return r.canOverwrite(old, next.Frame) })
	// An earlier release replaced references too. One that is back was put there to keep the token out.
	isReference := func(old string) bool { return !r.wrote(old) && tokenvalue.IsReference(old) }
	if len(theirs) > 0 && !s.areSetAside(r, theirs) || slices.ContainsFunc(old, isReference) {
		return "", ErrForeign
	}
	r.Frame = next.Frame
	return text, nil
}

// withSecond returns the content with the second key up to date.
func (s *Files) withSecond(r *record, content []byte, value string) ([]byte, error) {
	old, err := r.values(content)
	if err != nil {
		return nil, err
	}
	text, err := s.textFor(r, old, value, nil)
	if err != nil || allAre(old, text) {
		return content, err
	}
	change, err := r.set(content, text)
	return change.Content, err
}

func allAre(values []string, text string) bool {
	return all(values, func(value string) bool { return value == text })
}

// areSetAside reports whether each value is in another copy from the same place.
func (s *Files) areSetAside(r *record, values []string) bool {
	copies, _ := s.copies() // What cannot be read does not count as kept.
	var copied []string
	for _, other := range copies {
		for _, part := range other.parts() {
			if part.Target == r.Target && part.Key == r.Key {
				copied = append(copied, part.Copied...)
			}
		}
	}
	return all(values, func(value string) bool { return slices.Contains(copied, fingerprint(value)) })
}

// writeReading keeps no journal and does not wait for the disk, because the next reading is a second away.
func (f *file) writeReading(seen Contents, text string) error {
	opened, err := f.files.disk.Open(f.target, seen)
	if err != nil {
		return err
	}
	defer opened.Close()
	return edit{seen.Data, []byte(text)}.apply(opened)
}

// awaitQuiet fails while another program may be in the middle of writing the file.
// It waits if that is soon over: the write then checks that the content is still the same.
func (w *Writer) awaitQuiet(f *file, seen Contents, shrunk bool) error {
	if seen.Version == f.ourVersion {
		return nil
	}
	if shrunk && seen.HasWriter {
		return ErrHalfWritten
	}
	now := w.files.clock.Now()
	if seen.Version != w.unchanged.version {
		w.unchanged.version, w.unchanged.since = seen.Version, now
	}
	needed := shortQuiet
	if shrunk || seen.HasWriter {
		needed = longQuiet
	}
	// A network drive's clock may be ahead of ours.
	left := needed - max(seen.Version.ageAt(now), now.Sub(w.unchanged.since))
	if left > shortQuiet {
		return ErrBeingWritten
	}
	w.files.clock.Sleep(left)
	return nil
}

// putBacks counts how often a value had to be written again.
// It slows us down against a program that answers each write with one of its own.
type putBacks struct {
	count int
	last  time.Time
}

func (p *putBacks) note(now time.Time) {
	if now.Sub(p.last) > 2*longestPause {
		p.count = 0
	}
	p.count++
	p.last = now
}

func (p *putBacks) mustWait(now time.Time) bool {
	excess := p.count - freePutBacks
	return excess >= 0 && now.Sub(p.last) < min(firstPause<<min(excess, 8), longestPause)
}

// recreateInMemoryFolder brings back a file of ours from a folder that every restart of the computer empties.
func (w *Writer) recreateInMemoryFolder(value string) {
	r, disk := w.record, w.files.disk
	inMemory := strings.HasPrefix(r.Target, "/run/user/") || strings.HasPrefix(r.Target, "/dev/shm/")
	if r.Created && inMemory && disk.Version(r.Target) == (Version{}) && disk.Resolve(r.Path) == r.Target {
		_ = disk.Create(r.Target, []byte(r.framed("", value, nil)), r.mode()) // A failure shows as a missing file.
	}
}
