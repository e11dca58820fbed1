package file

import (
	"bytes"
	"io/fs"
	"maps"
	"math/rand/v2"
	"slices"
	"strings"
	"syscall"
	"time"

	"tokentray/app/store/disk"
)

// machine is a disk, a vault and a clock in memory. Every call on the first two is a step, at which a fault can strike.
type machine struct {
	files     map[string]memoryFile
	links     map[string]string
	documents map[string][]byte
	now       time.Time

	fault fault
	// at is the step from which the fault counts, and steps is how many there have been.
	at, steps int
	// meanwhile is what the person does at that step, for the fault savedMeanwhile.
	meanwhile func()
	editing   bool
}

// memoryFile's slices are replaced, never changed, so copies of a machine can share them.
type memoryFile struct {
	data     []byte
	modified time.Time
	// unsynced has the earlier contents whose pages may still be on the disk.
	unsynced  [][]byte
	hasWriter bool
}

type fault int

const (
	noFault fault = iota
	failsOnce
	// failsButLands does the work, and reports a failure.
	failsButLands
	// killed fails every step from there on, and the program must start again.
	killed
	diskFull
	syncFails
	savedMeanwhile
	faultCount
)

func newMachine() *machine {
	return &machine{files: map[string]memoryFile{}, links: map[string]string{}, documents: map[string][]byte{}, now: time.Unix(1e9, 0)}
}

func (m *machine) clone() *machine {
	return &machine{files: maps.Clone(m.files), links: maps.Clone(m.links), documents: maps.Clone(m.documents), now: m.now}
}

type stepKind int

const (
	plainStep stepKind = iota
	needsSpace
	syncing
	// removing follows a read at once. No system lets the two be one step.
	removing
)

// step reports whether the step takes effect, and its error.
func (m *machine) step(kind stepKind) (lands bool, err error) {
	m.steps++
	switch first := m.steps == m.at; {
	case m.steps < m.at:
	case m.fault == savedMeanwhile && first && !m.editing && kind != removing:
		m.meanwhile()
	case m.fault == failsButLands && first:
		return true, syscall.EIO
	case m.fault == failsOnce && first, m.fault == killed, m.fault == syncFails && kind == syncing:
		return false, syscall.EIO
	case m.fault == diskFull && kind == needsSpace:
		return false, syscall.ENOSPC
	}
	return true, nil
}

// cutPower leaves each page of an unsynced file as it was at any moment since the last sync.
func (m *machine) cutPower(random *rand.Rand) {
	const pageSize = 8
	for _, path := range slices.Sorted(maps.Keys(m.files)) {
		f := m.files[path]
		versions := append(slices.Clone(f.unsynced), f.data)
		left := make([]byte, len(versions[random.IntN(len(versions))]))
		for page := 0; page < len(left); page += pageSize {
			for _, from := range [][]byte{versions[0], versions[random.IntN(len(versions))]} {
				copy(left[page:min(page+pageSize, len(left))], from[min(page, len(from)):])
			}
		}
		m.files[path] = memoryFile{data: left, modified: f.modified}
	}
}

func (m *machine) Now() time.Time        { return m.now }
func (m *machine) Sleep(d time.Duration) { m.now = m.now.Add(max(d, 0)) }

// save is a write by somebody else.
func (m *machine) save(path, content string) {
	m.now = m.now.Add(time.Millisecond)
	m.files[m.Resolve(path)] = memoryFile{data: []byte(content), modified: m.now}
}

func (m *machine) content(path string) string { return string(m.files[m.Resolve(path)].data) }

func (m *machine) Resolve(path string) string {
	if _, exists := m.files[m.links[path]]; exists {
		return m.links[path]
	}
	return path
}

func (m *machine) Version(path string) (v Version) {
	if f, exists := m.files[m.Resolve(path)]; exists {
		v = Version{Size: int64(len(f.data)), Modified: f.modified.UnixNano()}
	}
	v.IsLink = m.links[path] != ""
	return v
}

func (m *machine) Read(path string) (Contents, error) {
	if _, err := m.step(plainStep); err != nil {
		return Contents{}, err
	}
	f, exists := m.files[m.Resolve(path)]
	if !exists {
		return Contents{}, fs.ErrNotExist
	}
	return Contents{Data: f.data, Version: m.Version(path), HasWriter: f.hasWriter}, nil
}

func (m *machine) Open(path string, as Contents) (OpenFile, error) {
	if _, err := m.step(plainStep); err != nil {
		return nil, err
	}
	if f, exists := m.files[path]; !exists || !bytes.Equal(f.data, as.Data) {
		return nil, disk.ErrChanged
	}
	m.editing = true
	return openMemoryFile{m, path}, nil
}

func (m *machine) Create(path string, data []byte, _ fs.FileMode) error {
	_, err := m.step(needsSpace)
	if m.Version(path) != (Version{}) {
		return fs.ErrExist
	}
	if err == nil {
		m.save(path, string(data))
	}
	return err
}

func (m *machine) Remove(path string) error {
	lands, err := m.step(removing)
	if lands {
		delete(m.files, path)
	}
	return err
}

func (m *machine) MakePrivate(string) (string, error) {
	_, err := m.step(plainStep)
	return "644", err
}

func (m *machine) RestoreAccess(string, string) error {
	_, err := m.step(plainStep)
	return err
}

type openMemoryFile struct {
	*machine
	path string
}

func (o openMemoryFile) become(data []byte) {
	f := o.files[o.path]
	o.now = o.now.Add(time.Millisecond)
	f.data, f.modified, f.unsynced = data, o.now, append(slices.Clone(f.unsynced), f.data)
	o.files[o.path] = f
}

func (o openMemoryFile) WriteAt(part []byte, offset int64) (int, error) {
	old, kind := o.files[o.path].data, plainStep
	if int(offset)+len(part) > len(old) {
		kind = needsSpace
	}
	lands, err := o.step(kind)
	switch {
	case lands:
	case o.fault == killed && o.steps > o.at:
		return 0, err
	default:
		part = part[:len(part)*2/3]
	}
	o.become(overlay(old, part, int(offset)))
	return len(part), err
}

func overlay(old, part []byte, offset int) []byte {
	data := make([]byte, max(len(old), offset+len(part)))
	copy(data, old)
	copy(data[offset:], part)
	return data
}

func (o openMemoryFile) Truncate(size int64) error {
	lands, err := o.step(plainStep)
	if lands {
		o.become(o.files[o.path].data[:size])
	}
	return err
}

func (o openMemoryFile) Sync() error {
	lands, err := o.step(syncing)
	if f := o.files[o.path]; lands {
		f.unsynced = nil
		o.files[o.path] = f
	}
	return err
}

func (o openMemoryFile) Close() error {
	o.editing = false
	return nil
}

// memoryVault is the machine's vault.
type memoryVault struct{ *machine }

func (v memoryVault) Read(name string) ([]byte, error) {
	if _, err := v.step(plainStep); err != nil {
		return nil, err
	}
	if document, found := v.documents[name]; found {
		return document, nil
	}
	return nil, fs.ErrNotExist
}

func (v memoryVault) Write(name string, document []byte) error {
	lands, err := v.step(needsSpace)
	if lands {
		v.documents[name] = document
	}
	return err
}

func (v memoryVault) Delete(name string) error {
	lands, err := v.step(plainStep)
	if lands {
		delete(v.documents, name)
	}
	return err
}

func (v memoryVault) List(folder string) ([]string, error) {
	names := slices.Sorted(maps.Keys(v.documents))
	return slices.DeleteFunc(names, func(name string) bool { return !strings.HasPrefix(name, folder+"/") }), nil
}

// start is a start of the program.
func (m *machine) start() *Files {
	files := New(memoryVault{m}, m, m)
	files.Repair()
	return files
}
