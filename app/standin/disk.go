package standin

import (
	"io/fs"
	"maps"
	"slices"
	"strings"
	"sync"
)

// Disk stands in for a vault, in memory. The zero value is empty.
type Disk struct {
	mu    sync.Mutex
	files map[string][]byte
}

func (d *Disk) Read(name string) ([]byte, error) {
	d.mu.Lock()
	defer d.mu.Unlock()
	if document, found := d.files[name]; found {
		return document, nil
	}
	return nil, fs.ErrNotExist
}

func (d *Disk) Write(name string, document []byte) error {
	d.mu.Lock()
	defer d.mu.Unlock()
	if d.files == nil {
		d.files = map[string][]byte{}
	}
	d.files[name] = document
	return nil
}

func (d *Disk) Delete(name string) error {
	d.mu.Lock()
	defer d.mu.Unlock()
	delete(d.files, name)
	return nil
}

func (d *Disk) List(folder string) ([]string, error) {
	d.mu.Lock()
	defer d.mu.Unlock()
	isElsewhere := func(name string) bool { return !strings.HasPrefix(name, folder+"/") }
	return slices.DeleteFunc(slices.Sorted(maps.Keys(d.files)), isElsewhere), nil
}

func (*Disk) Reserve(string)       {}
func (*Disk) SetFlag(string, bool) {}
func (*Disk) HasFlag(string) bool  { return false }
