package feedport

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"net/http"
	"path"
	"reflect"
	"slices"
	"strings"
	"time"

	"tokentray/app/control"
	"tokentray/app/internal/ownpage"
	"tokentray/app/internal/safefile"
	"tokentray/auth"
	"tokentray/auth/phrase"
)

// load is what a person's own page has done since it was last loaded.
type load struct {
	// started is zero until it is loaded, and overdue is set once it has had time to ask.
	started        time.Time
	asked, overdue bool
	// refusal is about the first file that it did not get.
	refusal phrase.Text
}

// PageState says whether a person's own page has asked for heart rate since it loaded, and why it cannot work, if it cannot.
func (p *Port) PageState(id string) (asked bool, problem phrase.Text) {
	p.mu.Lock()
	defer p.mu.Unlock()
	s := p.feeds[id]
	switch {
	case s == nil:
		return false, nil
	case s.load.overdue && !s.load.asked && s.load.refusal == nil:
		return false, phrase.Of("The overlay has not asked for a heart rate since it loaded. If you used it with settings in its address, paste that address here. If it asks for a token, type anything. An overlay that is broken, or needs its own server or app, cannot work here.")
	}
	return s.load.asked, s.load.refusal
}

func (p *Port) noteLoad(v visit, change func(*load)) {
	p.mu.Lock()
	before := v.served.load
	change(&v.served.load)
	news := !reflect.DeepEqual(before, v.served.load)
	p.mu.Unlock()
	if news {
		p.config.Changed()
	}
}

func (p *Port) startLoad(v visit) {
	started := time.Now()
	p.noteLoad(v, func(l *load) { *l = load{started: started} })
	time.AfterFunc(p.config.Relay.StaleAfter()/6, func() {
		p.noteLoad(v, func(l *load) { l.overdue = l.overdue || l.started.Equal(started) })
	})
}

func (p *Port) servePageFile(w http.ResponseWriter, r *http.Request, v visit) {
	w.Header().Del("X-Content-Type-Options") // From disk, a script runs whatever its file is called.
	w.Header().Set("Referrer-Policy", "same-origin")
	w.Header().Set("Cross-Origin-Resource-Policy", "same-origin")
	// HTML that a script fetches is data, and gets no script of ours.
	isDocument := slices.Contains([]string{"", "document", "iframe", "frame", "embed", "object"}, r.Header.Get("Sec-Fetch-Dest"))
	name := control.FileName(v.Path)
	isEntry := isDocument && (r.URL.Path == "/"+name || r.URL.Path == "/" && name == "index.html")
	if isEntry {
		p.config.Loading(v.ID)
	}
	folder, err := ownpage.FolderOf(v.Path, p.config.Private)
	if err != nil {
		writeBlank(w, http.StatusNotFound)
		return
	}
	if isEntry {
		html, err := folder.ReadPage()
		if err != nil {
			writeBlank(w, http.StatusNotFound)
			return
		}
		p.startLoad(v)
		p.writePage(w, html, v)
		return
	}

	file, info, err := folder.Find(r.URL.Path)
	if err != nil {
		p.refuseFile(w, r, v, err)
		return
	}
	defer file.Close()
	if !isDocument || !ownpage.IsHTML(info.Name()) {
		p.writeFile(w, r, file, info)
	} else if html, err := ownpage.ReadHTML(file); err != nil {
		p.refuseFile(w, r, v, err)
	} else {
		p.writePage(w, html, v)
	}
}

// writeFile streams a picture, a sound, a video, and whatever is larger than a file that a feed can write to.
func (p *Port) writeFile(w http.ResponseWriter, r *http.Request, file io.ReadSeeker, info fs.FileInfo) {
	const largestText = 4 << 20
	contentType := ownpage.ContentType(info.Name())
	if contentType != "" {
		w.Header().Set("Content-Type", contentType)
	}
	if kind, _, _ := strings.Cut(contentType, "/"); info.Size() <= largestText && !slices.Contains([]string{"image", "audio", "video", "font"}, kind) {
		text, err := io.ReadAll(io.LimitReader(file, largestText))
		if err != nil {
			w.WriteHeader(http.StatusInternalServerError)
			return
		}
		file = bytes.NewReader(p.config.Private.WithoutTokens(text))
	}
	_ = http.NewResponseController(w).SetWriteDeadline(time.Time{}) // A video is read as it plays.
	http.ServeContent(w, r, "", info.ModTime(), file)
}

func (p *Port) writePage(w http.ResponseWriter, html []byte, v visit) {
	tag := fmt.Sprintf(`<script src="%s/own-page.js" data-hides="%t" data-token="%s" data-entry="%d"></script>`,
		ours, !v.Page.AlwaysShown, ownpage.StandIn, entrySum(v.Feed))
	html, contentType := ownpage.WithScript(p.config.Private.WithoutTokens(html), tag)
	w.Header().Set("Content-Type", contentType)
	_, _ = w.Write(html) // The client may be gone.
}

func (p *Port) refuseFile(w http.ResponseWriter, r *http.Request, v visit, cause error) {
	named := phrase.With{"File": auth.Printable(strings.TrimPrefix(r.URL.Path, "/"))}
	refusal := phrase.Of("The overlay needs the file “{{.File}}”, which is not in its folder. Put it there, and reload the overlay. It cannot use files from outside its folder.", named)
	switch explained, isExplained := errors.AsType[*control.Error](cause); {
	case isExplained:
		refusal = explained.Message
	case errors.Is(cause, ownpage.ErrPrivate):
		refusal = phrase.Of("The overlay may not read “{{.File}}”, because a feed writes a token to it, it is a link to another folder, or it is hidden. If the overlay needs it, remove that feed and restore the old value, or replace the link with the file.", named)
	case !errors.Is(cause, fs.ErrNotExist):
		refusal = phrase.Of("Could not read the overlay's file “{{.File}}”.", named).And(safefile.Advice(cause))
	case path.Ext(r.URL.Path) == "":
		refusal = phrase.Of("The overlay asked for “{{.File}}”, which is not a file, so it seems to need its own server. It cannot work here. Run it as its guide says.", named)
	}
	// Browsers ask for these by themselves.
	if name := path.Base(r.URL.Path); !strings.Contains(name, "favicon") && path.Ext(name) != ".map" && !strings.HasPrefix(r.URL.Path, "/.well-known/") {
		p.noteLoad(v, func(l *load) {
			if l.refusal == nil {
				l.refusal = refusal
			}
		})
	}
	w.Header().Set("Content-Type", "text/plain; charset=utf-8")
	w.WriteHeader(http.StatusNotFound)
	_, _ = io.WriteString(w, "\n") // With no body, a browser would show viewers an error of its own.
}
