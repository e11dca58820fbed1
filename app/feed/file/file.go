package file

import (
	"errors"
	"io/fs"
	"strings"
	"sync"

	"tokentray/app/store/disk"
	"tokentray/app/store/vault"
	"tokentray/auth/phrase"
)

const journalPrefix = folder + "/writing-"

// journal holds an edit from before it starts until it is known to be on the disk, or undone.
// Its JSON is part of the stored format.
type journal struct {
	edit
	Target string `json:"target,omitempty"`
	// Copied is set once Before is among the copies.
	Copied bool `json:"copied,omitempty"`
}

// file is one of the person's files. Its lock is held from reading it to writing it.
type file struct {
	sync.Mutex
	files  *Files
	target string
	// identity is the file as it was last read. The mutex of files guards it.
	identity fs.FileInfo
	// ourVersion is the file's after our last write.
	ourVersion Version
	// unfinished is the journal, once the vault has been asked for one.
	unfinished *journal
	asked      bool
	// refused is set if the file could not be opened for the last write.
	refused bool
}

// lock returns the file with its lock held. The target is a path with no links in it.
func (s *Files) lock(target string) *file {
	s.mu.Lock()
	f := s.byTarget[target]
	if f == nil {
		f = &file{files: s, target: target}
		s.byTarget[target] = f
	}
	s.mu.Unlock()
	f.Lock()
	return f
}

// Repair undoes each write that a crash cut short, also in files that no feed reads any more.
// It blocks while a drive does not answer.
func (s *Files) Repair() {
	names, _ := s.store.List(folder) // What is missed now is found at the next start.
	for _, name := range names {
		if !strings.HasPrefix(name, journalPrefix) {
			continue
		}
		if j, _ := vault.Load[journal](s.store, name); j.Target != "" {
			f := s.lock(j.Target)
			_, _ = f.read() // A file that cannot be repaired gets a copy.
			f.Unlock()
		}
	}
}

func (f *file) journalName() string { return journalPrefix + fingerprint(f.target) }

// read never gives a file that a write of ours has torn.
func (f *file) read() (Contents, error) {
	if !f.asked {
		j, err := vault.Load[*journal](f.files.store, f.journalName())
		if err != nil {
			return Contents{}, err
		}
		f.unfinished, f.asked = j, true
	}
	if f.unfinished != nil {
		if whole, err := f.settle(false); !whole {
			return Contents{}, err
		}
	}
	seen, err := f.files.disk.Read(f.target)
	f.files.mu.Lock()
	defer f.files.mu.Unlock()
	f.identity = seen.identity
	return seen, err
}

// write survives a crash at any moment. After any error but [ErrUnsure], the file is as it was.
// inPlace says that none of the person's bytes move, so that the write can go ahead even with a full vault.
func (f *file) write(seen Contents, content []byte, inPlace bool) error {
	disk, j := f.files.disk, &journal{edit: edit{seen.Data, content}, Target: f.target}
	// A file that stays locked or forbidden is tried every few seconds, which must not wear the disk.
	if f.refused {
		opened, err := disk.Open(f.target, seen)
		if err != nil {
			return err
		}
		opened.Close()
	}
	if err := vault.Save(f.files.store, f.journalName(), j); err != nil && !inPlace {
		return errNotKept(err)
	}
	opened, err := disk.Open(f.target, seen)
	if f.refused = err != nil; f.refused {
		f.dropJournal()
		return err
	}
	f.unfinished = j
	if err := syncAndClose(opened, j.apply(opened)); err != nil {
		if _, undoErr := f.settle(true); undoErr != nil || j.Copied {
			return caused{ErrUnsure, err}
		}
		return err
	}
	f.ourVersion = disk.Version(f.target)
	f.dropJournal()
	return nil
}

func syncAndClose(opened OpenFile, writeErr error) error {
	defer opened.Close()
	if writeErr != nil {
		return writeErr
	}
	return opened.Sync()
}

// settle ends an unfinished edit. A torn file goes back to how it was, and with undo so does one that took the whole
// edit. If that fails, or the file has changed since, the old text becomes a copy.
// whole says that the file is fit to read.
func (f *file) settle(undo bool) (whole bool, err error) {
	j := f.unfinished
	seen, err := f.files.disk.Read(f.target)
	whole = err == nil && j.leftWhole(seen.Data)
	switch {
	case err != nil:
	case whole && !undo:
		err = f.overwrite(seen, edit{Before: seen.Data}) // This only syncs.
	case whole:
		err = f.overwrite(seen, j.edit)
	case !j.tore(seen.Data):
		err = f.copyOldText()
	case f.files.isBeingWritten(seen):
		err = ErrBeingWritten
	default:
		err = f.overwrite(seen, j.edit)
	}
	if err == nil {
		f.dropJournal()
		return true, nil
	}
	if !whole {
		_ = f.copyOldText() // The journal has it too, and this is tried again.
	}
	return whole, err
}

func (f *file) overwrite(seen Contents, undone edit) error {
	opened, err := f.files.disk.Open(f.target, seen)
	if err != nil {
		return err
	}
	return syncAndClose(opened, undone.undo(opened, seen.Data))
}

func (f *file) copyOldText() error {
	j := f.unfinished
	if j.Copied {
		return nil
	}
	kept := &record{place: place{Path: f.target, Target: f.target}}
	kept.Copy = &oldText{Content: j.Before}
	if err := f.files.save(NewID(), kept); err != nil {
		return errNotKept(err)
	}
	j.Copied = true
	_ = vault.Save(f.files.store, f.journalName(), j) // At worst the next start makes a second copy.
	return nil
}

func (f *file) dropJournal() {
	f.unfinished = nil
	_ = f.files.store.Delete(f.journalName()) // One that stays is settled at the next start.
}

// readAt reads the file, unless the place's path has come to lead elsewhere.
func (f *file) readAt(p place) (seen Contents, err error) {
	disk := f.files.disk
	switch {
	case p.hasTarget(disk.Resolve(p.Path)):
	case disk.Version(p.Path).exists():
		return seen, ErrElsewhere
	default:
		return seen, ErrMissing
	}
	seen, err = f.read()
	if errors.Is(err, fs.ErrNotExist) {
		err = ErrMissing
	}
	return seen, err
}

// readPlace also gives the place's values, if the file is not too large to be written to.
func (f *file) readPlace(p place) (seen Contents, values []string, err error) {
	if seen, err = f.readAt(p); err == nil {
		err = p.checkSize(seen.Data)
	}
	if err == nil {
		values, err = p.values(seen.Data)
	}
	return seen, values, err
}

// isBeingWritten does not count a program that only keeps its file open.
func (s *Files) isBeingWritten(seen Contents) bool {
	return seen.HasWriter && seen.Version.ageAt(s.clock.Now()).Abs() < longQuiet
}

func errNotKept(cause error) error {
	return phrase.Failure("The file was not changed, because Tokentray could not save a copy of it first.").And(disk.Advice(cause))
}
