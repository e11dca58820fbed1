package feed

import (
	"bytes"
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"time"

	"tokentray/app/control"
	"tokentray/app/internal/safefile"
	"tokentray/auth"
	"tokentray/auth/phrase"
)

const (
	maxFileSize = 4 << 20
	// writePatience bounds how long a refresh waits for a slow disk.
	writePatience = time.Second
)

// prepareFile checks that the file is free to take, and writes it once.
func (h *Hub) prepareFile(r *record, request control.FeedRequest) error {
	r.Path, r.Entry = filepath.Clean(request.Path), auth.Clean(request.Entry)
	if !filepath.IsAbs(r.Path) {
		return control.Failure("The file needs its whole path, with the folder. Choose one.")
	}
	sharing := h.selectFeeds(func(f *feed) bool {
		return f.Path != "" && target(f.Path) == target(r.Path) && (f.Entry == r.Entry || f.Entry == "" || r.Entry == "")
	})
	if len(sharing) > 0 {
		return control.Failure("Another feed writes there already. Choose another file, or remove that feed.")
	}
	h.writing.Lock()
	defer h.writing.Unlock()
	old, _, err := readFile(r.Path)
	switch missing := errors.Is(err, fs.ErrNotExist); {
	case missing && r.Entry != "":
		return control.Failure("That file does not exist, so it has no key to set. Check the path, or leave the key out to get a file with only the token.")
	case missing:
		r.Created = true
	case err != nil:
		return fileFault(err)
	case r.Entry == "" && !request.Replace && !r.mayOverwrite(old):
		return control.Failure("That file holds other things, which would be lost. Name the one key to set in it, or choose another file.").At(control.FieldReplace)
	}
	if r.Kind == control.FeedBPMFile {
		return r.writeRate("")
	}
	token, err := h.accounts.Current(r.Account)
	if err != nil {
		return err
	}
	return r.writeToken(token)
}

// mayOverwrite reports whether a file is empty, or holds only an earlier value of the feed's kind, such as a token pasted by hand.
func (r *record) mayOverwrite(content []byte) bool {
	text, _ := decodeFile(content)
	word := strings.TrimRight(strings.TrimSpace(text), "=")
	if r.Kind == control.FeedBPMFile {
		return len(word) <= 3 && strings.Trim(word, "0123456789") == ""
	}
	return !strings.ContainsFunc(word, func(c rune) bool { return c <= ' ' || c > '~' || strings.ContainsRune("={[<,;", c) })
}

// target follows links, so that the file is replaced and the link stays.
func target(path string) string {
	if resolved, err := filepath.EvalSymlinks(path); err == nil {
		return resolved
	}
	return path
}

func readFile(path string) ([]byte, fs.FileMode, error) {
	info, err := os.Stat(path)
	switch {
	case err != nil:
		return nil, 0, err
	case !info.Mode().IsRegular():
		return nil, 0, control.Failure("That is a folder or a device, not a file. Add a file name to the path.")
	case info.Size() > maxFileSize:
		return nil, 0, control.Failure("That file is larger than {{.Size}} MB. Choose another.", phrase.With{"Size": strconv.Itoa(maxFileSize >> 20)})
	}
	content, err := os.ReadFile(path)
	return content, info.Mode().Perm(), err
}

func fileFault(err error) error {
	if _, explained := errors.AsType[*control.Error](err); err == nil || explained {
		return err
	}
	return control.Failure("The file could not be written.").And(safefile.Advice(err))
}

func (r *record) writeToken(token string) error {
	old, mode, err := readFile(r.Path)
	content := []byte(token)
	switch {
	case r.Entry == "" && (err == nil || errors.Is(err, fs.ErrNotExist)):
		if err = nil; mode&0o077 != 0 {
			old = nil // Others can read it, so it must be replaced even if it is up to date.
		}
		mode = 0o600
	case err == nil:
		content, err = setEntry(old, filepath.Ext(r.Path), r.Entry, token)
	}
	if err != nil || bytes.Equal(old, content) {
		return fileFault(err)
	}
	return fileFault(safefile.Write(target(r.Path), content, mode))
}

func (r *record) writeRate(text string) error {
	return fileFault(safefile.WriteUnsynced(target(r.Path), []byte(text), 0o644))
}

// AccountChanged brings the account's token files up to date.
func (h *Hub) AccountChanged(id string) {
	ofAccount := func(f *feed) bool { return f.Account == id && f.Kind == control.FeedFile }
	if len(h.selectFeeds(ofAccount)) == 0 {
		return
	}
	written := make(chan struct{})
	go func() {
		defer close(written)
		h.writeTokens(ofAccount)
	}()
	select {
	case <-written:
	case <-time.After(writePatience):
	}
}

func (h *Hub) writeTokens(wanted func(*feed) bool) {
	h.writing.Lock()
	defer h.writing.Unlock()
	for _, f := range h.selectFeeds(func(f *feed) bool { return f.Kind == control.FeedFile && wanted(f) }) {
		token, err := h.accounts.Current(f.Account)
		if err == nil {
			err = f.writeToken(token)
		}
		h.report(f, control.Explain(err).Message)
	}
}

// followPulse writes each new heart rate, and leaves the file empty when Tokentray stops.
func (h *Hub) followPulse(f *feed) {
	listener := h.relay.Listen(f.Account)
	defer listener.Close()
	written := "unknown"
	write := func(text string) {
		h.writing.Lock()
		defer h.writing.Unlock()
		removed := len(h.selectFeeds(func(other *feed) bool { return other == f })) == 0
		if removed || text == written {
			return
		}
		err := f.writeRate(text)
		if err == nil {
			written = text
		}
		h.report(f, control.Explain(err).Message)
	}
	for {
		select {
		case <-f.ctx.Done():
			write("")
			return
		case <-listener.C:
		case <-time.After(retryEvery):
		}
		if bpm := h.relay.Latest(f.Account).BPM; bpm > 0 {
			write(strconv.Itoa(bpm))
		} else {
			write("")
		}
	}
}
