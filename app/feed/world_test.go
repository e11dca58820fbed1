package feed

import (
	"cmp"
	"context"
	"errors"
	"io/fs"
	"maps"
	"net/http"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"syscall"
	"testing"
	"time"

	"tokentray/app/control"
	"tokentray/app/feed/file"
	"tokentray/app/feed/obs"
	"tokentray/app/feed/pulse"
	"tokentray/auth"
	"tokentray/auth/phrase"
)

// world is a hub on real files, with a vault in memory and one token for every account.
type world struct {
	*testing.T
	hub    *Hub
	relay  *pulse.Relay
	drive  drive
	folder string
	// home is Tokentray's own folder, and obsFolder is where it looks for OBS's settings.
	home, obsFolder string

	mu        sync.Mutex
	token     string
	details   control.AccountDetails
	provider  *auth.Provider
	documents map[string][]byte
	// failing is the step at which the vault fails: read, write, delete or list, and then a name.
	failing string
}

// drive is the real one, but for a file called asleep, which cannot be read while that lock is held.
type drive struct {
	file.System
	asleep sync.Mutex
}

func (d *drive) Read(path string) (file.Contents, error) {
	if filepath.Base(path) == "asleep" {
		d.asleep.Lock()
		defer d.asleep.Unlock()
	}
	return d.System.Read(path)
}

// Open gives a file called unsyncable that takes writes, and cannot sync them.
func (d *drive) Open(path string, as file.Contents) (file.OpenFile, error) {
	file, err := d.System.Open(path, as)
	if err == nil && filepath.Base(path) == "unsyncable" {
		file = unsyncable{file, path}
	}
	return file, err
}

type unsyncable struct {
	file.OpenFile
	path string
}

func (u unsyncable) Sync() error { return &fs.PathError{Op: "sync", Path: u.path, Err: syscall.EIO} }

func newWorld(t *testing.T) *world {
	t.Parallel()
	return anotherWorld(t)
}

func anotherWorld(t *testing.T) *world {
	w := &world{T: t, folder: t.TempDir(), home: t.TempDir(), obsFolder: t.TempDir(), token: "T1", documents: map[string][]byte{}}
	w.relay = pulse.New(w, http.DefaultTransport, time.Minute, func() {})
	w.start()
	t.Cleanup(func() {
		w.hub.Stop()
		w.relay.Close()
	})
	return w
}

func (w *world) start() {
	findOBS := func() obs.Finder {
		return obs.Finder{Folders: []string{w.obsFolder}, Running: func() bool { return false }}
	}
	w.hub = Start(w, w, w.relay, Surroundings{Folder: w.home, FindOBS: findOBS, Translate: phrase.Text.String, Disk: &w.drive, Clock: w.drive.System}, func() {})
}

func (w *world) Account(id string) (control.Account, error) {
	details, err := w.Details(id)
	return details.Account, err
}

func (w *world) Details(id string) (control.AccountDetails, error) {
	w.mu.Lock()
	defer w.mu.Unlock()
	details := w.details
	details.ID, details.Name, details.HeartRate = id, id, id != "no-pulse"
	return details, nil
}

func (w *world) ProviderOf(string) *auth.Provider {
	w.mu.Lock()
	defer w.mu.Unlock()
	return cmp.Or(w.provider, &auth.Provider{})
}

func (w *world) Token(_ context.Context, id string, _ time.Duration) (string, error) {
	return w.Current(id)
}

func (w *world) Current(string) (string, error) {
	w.mu.Lock()
	defer w.mu.Unlock()
	return w.token, nil
}

func (w *world) Secrets() []string {
	token, _ := w.Current("")
	return []string{token}
}

func (w *world) HeartRateAccess(ctx context.Context, _ string) (address, token string, err error) {
	<-ctx.Done()
	return "", "", ctx.Err()
}

func (w *world) Rejected(context.Context, string, string) error { return errors.ErrUnsupported }

func (w *world) Read(name string) ([]byte, error) {
	w.mu.Lock()
	defer w.mu.Unlock()
	if w.failing == "read "+name {
		return nil, syscall.EIO
	}
	if document, found := w.documents[name]; found {
		return document, nil
	}
	return nil, fs.ErrNotExist
}

func (w *world) Write(name string, document []byte) error {
	w.mu.Lock()
	defer w.mu.Unlock()
	if w.failing == "write "+name {
		return syscall.ENOSPC
	}
	w.documents[name] = document
	return nil
}

func (w *world) Delete(name string) error {
	w.mu.Lock()
	defer w.mu.Unlock()
	if w.failing == "delete "+name {
		return syscall.EIO
	}
	delete(w.documents, name)
	return nil
}

func (w *world) List(folder string) ([]string, error) {
	w.mu.Lock()
	defer w.mu.Unlock()
	if w.failing == "list "+folder {
		return nil, syscall.EIO
	}
	names := slices.Sorted(maps.Keys(w.documents))
	return slices.DeleteFunc(names, func(name string) bool { return !strings.HasPrefix(name, folder+"/") }), nil
}

// change is for the fields that the hub reads.
func (w *world) change(fields func()) {
	w.mu.Lock()
	defer w.mu.Unlock()
	fields()
}

func (w *world) setToken(token string) {
	w.mu.Lock()
	defer w.mu.Unlock()
	w.token = token
}

// rotate returns when every feed has had its turn with the new token.
func (w *world) rotate(token string) {
	w.setToken(token)
	w.hub.TokenChanged("a")
	for _, f := range w.hub.selectFeeds(func(r record) bool { return !r.Unconfirmed && r.kind.describe().storesToken }) {
		<-f.rounds.request()
	}
}

func (w *world) must(err error) {
	w.Helper()
	if err != nil {
		w.Fatal(err)
	}
}

func (w *world) wantError(err error, text string) {
	w.Helper()
	if err == nil || !strings.Contains(err.Error(), text) {
		w.Errorf("got the error %v, want %q in it", err, text)
	}
}

func (w *world) eventually(what string, holds func() bool) {
	w.Helper()
	for deadline := time.Now().Add(time.Minute); !holds(); time.Sleep(10 * time.Millisecond) {
		if time.Now().After(deadline) {
			w.Fatalf("this never came true: %s\n%+v", what, w.hub.List())
		}
	}
}

func (w *world) path(name string) string { return filepath.Join(w.folder, name) }

func (w *world) write(name, content string) {
	w.Helper()
	// Windows refuses while the feed has the file open for an edit.
	w.eventually(name+" can be written", func() bool { return os.WriteFile(w.path(name), []byte(content), 0o644) == nil })
}

const missing = "(no such file)"

func (w *world) content(name string) string {
	content, err := os.ReadFile(w.path(name))
	if err != nil {
		return missing
	}
	return string(content)
}

func (w *world) wantContent(name, want string) {
	w.Helper()
	if got := w.content(name); got != want {
		w.Errorf("%s holds %q, want %q", name, got, want)
	}
}

func (w *world) add(request control.FeedRequest) control.Feed {
	w.Helper()
	if request.Account == "" {
		request.Account = "a"
	}
	added, err := w.hub.Add(w.Context(), request)
	w.must(err)
	return added
}

func (w *world) addFile(name, key string) (id string) {
	w.Helper()
	return w.add(control.FeedRequest{Kind: control.FeedFile, Path: w.path(name), TokenFile: control.TokenFile{Key: key}}).ID
}

func (w *world) edit(changes control.FeedEdit) error {
	_, err := w.hub.Edit(w.Context(), changes)
	return err
}

func (w *world) awaitProblem(id, text string, mend control.FeedMend) {
	w.Helper()
	w.eventually(text, func() bool {
		view, _ := w.hub.Get(id)
		return strings.Contains(view.Problem.String(), text) && view.Mend == mend
	})
}
