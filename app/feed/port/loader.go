package port

import (
	"errors"
	"io"
	"net/http"
	"os"
	"path/filepath"

	"github.com/coder/websocket"

	"tokentray/app/control"
	"tokentray/app/store/disk"
	"tokentray/app/system/markup"
	"tokentray/auth/phrase"
)

// Loader returns the path of an overlay's local HTML file, which goes to the overlay once that answers.
// Unlike an address, it always loads.
func (p *Port) Loader(id string) string {
	return filepath.Join(p.config.Folder, control.LoaderName(id))
}

// writeLoaders leaves the folder with the right loader for each overlay, and no other.
func (p *Port) writeLoaders(feeds []Feed) {
	var failures []error
	wanted := map[string]bool{}
	for _, f := range feeds {
		if f.IsOverlay() {
			wanted[control.LoaderName(f.ID)] = true
			failures = append(failures, writeLoader(p.Loader(f.ID), p.Address(f.Door)))
		}
	}
	entries, _ := os.ReadDir(p.config.Folder) // There may never have been an overlay.
	for _, entry := range entries {
		if isLoader, _ := filepath.Match(control.LoaderName("??????"), entry.Name()); isLoader && !wanted[entry.Name()] {
			_ = os.Remove(filepath.Join(p.config.Folder, entry.Name())) // Its key opens nothing any more.
		}
	}
	var problem phrase.Text
	if err := errors.Join(failures...); err != nil {
		problem = phrase.Of("Could not write an overlay's local page.").And(disk.Advice(err))
	}
	p.mu.Lock()
	p.loaderProblem = problem
	p.mu.Unlock()
}

func writeLoader(path, address string) error {
	content := string(markup.Fill("loader.html", map[string]markup.Markup{"Address": markup.Text(address)}))
	if old, err := os.ReadFile(path); err == nil && string(old) == content {
		return nil
	}
	if err := os.MkdirAll(filepath.Dir(path), 0o700); err != nil {
		return err
	}
	return disk.Write(path, []byte(content), 0o600)
}

// serveReady tells a loader that it is Tokentray that has the port. It takes no key, since OBS logs failed requests.
// Our overlay asks by a plain request, as do copies of the loaders that earlier releases wrote.
func serveReady(w http.ResponseWriter, r *http.Request) {
	const answer = "tokentray"
	if r.Header.Get("Upgrade") == "" {
		allowWebPages(w)
		_, _ = io.WriteString(w, answer) // The client may be gone.
		return
	}
	conn, err := websocket.Accept(w, r, &websocket.AcceptOptions{InsecureSkipVerify: true}) // Any origin may know.
	if err == nil {
		_ = send(r.Context(), conn, []byte(answer))
		_ = conn.Close(websocket.StatusNormalClosure, "")
	}
}
