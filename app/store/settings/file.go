package settings

import (
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"sync"

	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"

	"tokentray/app/store/disk"
	"tokentray/auth/phrase"
)

// Values is the content of the file.
type Values struct {
	Format int `json:"format"`
	Settings
	// ToldOfTray is set once the person has heard that closing the window does not quit.
	ToldOfTray bool `json:"told_of_tray"`
	// ChoseLogin is set once the person has said whether to start at login,
	// and ToldOfLogin once a command has mentioned that.
	ChoseLogin  bool `json:"chose_login,omitempty"`
	ToldOfLogin bool `json:"told_of_login,omitempty"`
}

// Defaults returns the values of a new folder.
func Defaults() Values {
	return Values{Format: 1, Settings: Settings{
		ClearSeconds: 60, Notifications: true, Theme: "system", Streaming: StreamingAuto, Language: "system",
	}}
}

// inFile hides the two settings that are kept elsewhere, by the system and with the feeds. They stay zero in [Values].
type inFile struct {
	*Values
	StartAtLogin json.RawMessage `json:"start_at_login,omitempty"`
	FeedPort     json.RawMessage `json:"feed_port,omitempty"`
}

// File is the settings of one folder.
type File struct {
	path string

	mu     sync.Mutex
	values Values
	// content is the file as it was last read or written, and faults what is wrong in it.
	content string
	faults  phrase.Text
}

// Open reads the settings. [File.Problems] says which could not be read.
func Open(home string) *File {
	f := &File{path: filepath.Join(home, "settings.json"), values: Defaults()}
	if err := f.reread(); err != nil {
		f.faults = phrase.Of("Could not read settings.json.").And(disk.Advice(err))
		f.values.Streaming = StreamingOn // The person may be on air, and counting on it.
	}
	return f
}

// edited takes up an edit of the file, and reports whether there was one.
func (f *File) edited() bool {
	f.mu.Lock()
	defer f.mu.Unlock()
	before := f.content
	return f.reread() == nil && f.content != before
}

func (f *File) reread() error {
	data, err := os.ReadFile(f.path)
	switch {
	case errors.Is(err, fs.ErrNotExist), err == nil && len(data) == 0: // An editor may be saving it.
		f.content, f.faults = "", nil
	case err != nil:
		return err
	case string(data) != f.content:
		f.content = string(data)
		text, _, _ := transform.String(unicode.BOMOverride(transform.Nop), f.content) // It replaces what it cannot read.
		f.values, f.faults = read(text)
	}
	return nil
}

// Get returns the present values.
func (f *File) Get() Values {
	f.mu.Lock()
	defer f.mu.Unlock()
	return f.values
}

// Problems says what is wrong in the file.
func (f *File) Problems() []phrase.Text {
	f.mu.Lock()
	defer f.mu.Unlock()
	if f.faults == nil {
		return nil
	}
	return []phrase.Text{f.faults.And(phrase.Of("The settings that could be read are in use. If you change one, a new file is written, and this one is kept as {{.File}}.",
		phrase.With{"File": filepath.Base(f.sparePath())}))}
}

// sparePath is never that of an earlier copy.
func (f *File) sparePath() string {
	path := f.path + ".old"
	for n := 2; ; n++ {
		if _, err := os.Lstat(path); err != nil {
			return path
		}
		path = fmt.Sprint(f.path, ".old", n)
	}
}

// set saves those of the person's settings that the file keeps, or changes nothing.
func (f *File) set(to Settings) error {
	f.mu.Lock()
	defer f.mu.Unlock()
	next := f.values
	next.Settings = to
	next.StartAtLogin, next.FeedPort = false, 0
	if err := next.check(); err != nil || next == f.values && f.faults == nil {
		return err
	}
	return f.save(next)
}

// Note remembers what the person has been told or asked.
// That is no reason to replace a file which they have yet to correct.
func (f *File) Note(change func(*Values)) error {
	f.mu.Lock()
	defer f.mu.Unlock()
	_ = f.reread() // A file that cannot be read has no edit to take up.
	next := f.values
	if change(&next); next == f.values || f.faults != nil {
		f.values = next
		return nil
	}
	return f.save(next)
}

func (f *File) save(next Values) error {
	data, err := json.MarshalIndent(inFile{Values: &next}, "", "  ")
	spare := ""
	if err == nil && f.faults != nil {
		spare = f.sparePath()
		err = os.Rename(f.path, spare)
	}
	if err == nil {
		if err = disk.Write(f.path, data, 0o600); err != nil && spare != "" {
			err = errors.Join(err, os.Rename(spare, f.path))
		}
	}
	if err != nil {
		return phrase.Failure("Could not save the settings.").And(disk.Advice(err))
	}
	f.values, f.content, f.faults = next, string(data), nil
	return nil
}
