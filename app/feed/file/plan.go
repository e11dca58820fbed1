package file

import (
	"errors"
	"io/fs"
	"path/filepath"
	"slices"
	"strings"

	"tokentray/app/feed/format"
	"tokentray/app/feed/tokenvalue"
	"tokentray/app/store/disk"
	"tokentray/auth/phrase"
)

// plan is how a request's keys would be taken.
type plan struct {
	seen      Contents
	isMissing bool
	steps     []step
}

// step is how one key would be taken, after the step before it.
type step struct {
	// record has the place's original as it is now, and earlier is the id's record for this key so far, or nil.
	record, earlier *record
	values          []string
	change          format.Change
	how             situation
}

func (p plan) content() []byte { return p.steps[len(p.steps)-1].change.Content }

// lockTarget locks the file that the path leads to.
func (s *Files) lockTarget(path string) (*file, error) {
	if !filepath.IsAbs(path) {
		return nil, ErrNotAbsolute
	}
	target := s.disk.Resolve(filepath.Clean(path))
	if err := disk.CheckNames(path, target); err != nil {
		return nil, err
	}
	return s.lock(target), nil
}

// plan makes every check, and changes nothing. earlier is the id's record so far, or nil.
func (s *Files) plan(id string, request Request, values Values, f *file, earlier *record) (plan, error) {
	request.Path = filepath.Clean(request.Path)
	seen, err := f.read()
	p := plan{seen: seen, isMissing: errors.Is(err, fs.ErrNotExist)}
	switch {
	case p.isMissing && request.Key != "":
		return p, phrase.Failure("That file does not exist. Check the path, or leave the key out to create a file with only the token.")
	case p.isMissing && s.disk.Version(request.Path).IsLink:
		return p, phrase.Failure("That is a link to a file that does not exist. Delete the link, or choose another file.")
	case err != nil && !p.isMissing:
		return p, err
	}
	first, err := s.planKey(id, request, values.First, f.target, seen.Data, earlier)
	if err != nil {
		return p, err
	}
	if p.isMissing {
		first.record.Created, first.record.Copy, first.record.Copied = true, nil, nil
	}
	p.steps = []step{first}
	if request.SecondKey == "" {
		return p, nil
	}

	if earlier != nil {
		earlier = earlier.Second
	}
	// Where the file has this value already, it is the person's.
	request = Request{Path: request.Path, Key: request.SecondKey, Owner: request.Owner, Pasted: true}
	second, err := s.planKey(id, request, values.Second, f.target, first.change.Content, earlier)
	if err != nil {
		return p, err
	}
	if second.record.Key == first.record.Key {
		return p, phrase.Failure("The token and the client ID cannot share a key. Choose another key for the client ID.")
	}
	first.record.Rest += len(second.change.Content) - len(first.change.Content)
	p.steps = append(p.steps, second)
	return p, nil
}

func (s *Files) planKey(id string, request Request, value, target string, content []byte, earlier *record) (p step, err error) {
	r := &record{
		place: place{request.Path, target, request.Key}, AskedKey: request.Key,
		Owner: request.Owner, Reading: request.Reading,
	}
	p.record, p.earlier = r, earlier
	if earlier != nil {
		r.Written = slices.Clone(earlier.Written)
	}
	if earlier != nil && earlier.Path == r.Path {
		r.Frame = earlier.Frame
	}
	if err := r.checkSize(content); err != nil {
		return p, err
	}
	if p.values, err = r.values(content); err != nil {
		return p, err
	}
	text := r.framed(last(p.values), value, request.Prefix)
	if r.Key == "" && strings.HasPrefix(r.Before, "{") { // A whole file of JSON has keys to choose from.
		r.Frame, text = tokenvalue.Frame{}, value
	}
	hasOtherFrame := func(old string) bool { return r.hasOtherFrame(old, r.Frame) }
	if len(p.values) > 1 && slices.ContainsFunc(p.values, hasOtherFrame) {
		return p, phrase.Failure("That key is set twice, with different text around the token, so the file was not changed. Delete one of the two.")
	}
	if p.change, err = r.set(content, text); err != nil {
		return p, err
	}
	if err := r.checkSize(p.change.Content); err != nil {
		return p, err
	}
	r.Key, r.Rest = p.change.Path, len(p.change.Content)-len(text)*max(1, len(p.values))
	if earlier != nil && format.Same(earlier.Key, r.Key) {
		r.Key = earlier.Key
	}
	if s.takenByOther(id, r.place) {
		return p, ErrTaken
	}
	isValue := r.Key != "" || r.looksLikeAValue(p.values[0])
	if !isValue && !request.Replace && (earlier == nil || !earlier.knows(p.values[0])) {
		return p, ErrOtherText
	}

	r.remember(value)
	r.FirstFrame = r.Frame
	isOurs := !request.Pasted && !r.Reading && r.isIn(content)
	r.Copy = &oldText{Content: content, Made: s.clock.Now().Round(0), Ours: isOurs}
	if r.Key != "" {
		r.Copy.Content, r.Copy.Undo = []byte(strings.Join(p.values, "\n")), p.change.Undo
	}
	for _, old := range p.values {
		if (isValue || r.HoldsSettings()) && !r.canOverwrite(old, r.Frame) {
			r.Copied = append(r.Copied, fingerprint(old))
		}
	}
	p.how = s.situationOf(p)
	return p, nil
}

// Preview is the line that one key would have, with every value masked.
type Preview struct {
	// Key is the full path, or empty for a file that holds only the value.
	Key  string
	Line int
	// Before and After stand around the value. Prefix is the end of Before that belongs to the value.
	Before, Prefix, After string
	// Adds is set if the key, or the file, is not there yet.
	Adds bool
}

// Preview makes the checks of [Files.Take], and says what it would write at each key. The id may be empty.
func (s *Files) Preview(id string, request Request, values Values) (lines []Preview, err error) {
	f, err := s.lockTarget(request.Path)
	if err != nil {
		return nil, err
	}
	defer f.Unlock()
	var earlier *record
	if IsID(id) {
		earlier, _ = s.load(id) // Taking it would say what is wrong.
	}
	p, err := s.plan(id, request, values, f, earlier)
	if err != nil {
		return nil, err
	}
	for _, step := range p.steps {
		frame, change := step.record.Masked(), step.change
		lines = append(lines, Preview{
			Key: change.Path, Line: change.Line, Adds: step.record.Created || change.Added,
			Before: change.Before + frame.Before, Prefix: frame.Before, After: frame.After + change.After,
		})
	}
	return lines, nil
}
