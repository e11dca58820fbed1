package port

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"net/http"
	"path"
	"slices"
	"time"

	"tokentray/app/control"
	"tokentray/app/feed/page"
	"tokentray/app/store/disk"
	"tokentray/auth/phrase"
)

func (p *Port) servePageFile(w http.ResponseWriter, r *http.Request, v visit) {
	w.Header().Del("X-Content-Type-Options") // From disk, a script runs even if it is called config.txt.
	w.Header().Set("Referrer-Policy", "same-origin")
	w.Header().Set("Cross-Origin-Resource-Policy", "same-origin")
	// HTML that a script fetches is data, and gets no script of ours.
	isDocument := isForFrame(r) || slices.Contains([]string{"", "document"}, r.Header.Get("Sec-Fetch-Dest"))
	name := control.FileName(v.Path)
	isEntry := isDocument && (r.URL.Path == "/"+name || r.URL.Path == "/" && name == "index.html")
	if isEntry {
		p.config.Loading(v.ID)
	}
	folder, err := page.FolderOf(v.Path, p.config.Private)
	if err != nil {
		writeBlank(w, http.StatusNotFound)
		return
	}
	if isEntry {
		document, err := folder.OpenPage()
		if err != nil {
			writeBlank(w, http.StatusNotFound)
			return
		}
		defer document.Close()
		p.startLoad(v)
		p.writePage(w, document, v)
		return
	}

	file, info, err := folder.Find(r.URL.Path)
	if errors.Is(err, page.ErrTokenFile) {
		w.Header().Set("Content-Type", "text/plain")
		_, _ = io.WriteString(w, page.StandIn) // The client may be gone.
		return
	}
	if err != nil {
		p.refuseFile(w, r, v, folder, err)
		return
	}
	defer file.Close()
	if page.IsCode(info.Name()) {
		p.noteCode(v, r.URL.Path)
	}
	if !isDocument || !control.IsHTML(info.Name()) {
		p.writeFile(w, r, file, info)
	} else if document, err := page.DocumentOf(file, info); err != nil {
		p.refuseFile(w, r, v, folder, err)
	} else {
		p.writePage(w, document, v)
	}
}

func (p *Port) writeFile(w http.ResponseWriter, r *http.Request, file io.ReaderAt, info fs.FileInfo) {
	w.Header().Set("Content-Type", page.ContentType(info.Name()))
	_ = http.NewResponseController(w).SetWriteDeadline(time.Time{}) // A video is read as it plays.
	http.ServeContent(w, r, "", info.ModTime(), p.masks.For(p.config.Private.Secrets()).Over(file, info.Size()))
}

func (p *Port) writePage(w http.ResponseWriter, document page.Document, v visit) {
	tag := fmt.Sprintf(`<script src="%s/own-page.js" data-hides="%t" data-token="%s" data-entry="%d"></script>`,
		ours, !v.Page.AlwaysShown, page.StandIn, entrySum(v.Feed))
	w.Header().Set("Content-Type", document.ContentType)
	_, _ = io.Copy(w, document.WithScript(tag, p.masks.For(p.config.Private.Secrets()))) // The client may be gone.
}

func (p *Port) refuseFile(w http.ResponseWriter, r *http.Request, v visit, folder page.Folder, cause error) {
	named := fileNamed(r.URL.Path)
	refusal := phrase.Of("The overlay needs the file “{{.File}}”, which is not in its folder. Put it there, and reload the overlay. It cannot use files from outside its folder.", named)
	switch explained, isExplained := errors.AsType[*phrase.Error](cause); {
	case isExplained:
		refusal = explained.Message
	case errors.Is(cause, page.ErrPrivate):
		refusal = phrase.Of("The overlay may not read “{{.File}}”, because a feed writes a token to it, it is a link to another folder, or it is hidden. If the overlay needs it, remove that feed and restore the old value, or replace the link with the file.", named)
	case errors.Is(cause, page.ErrShared):
		refusal = phrase.Of("The overlay needs the file “{{.File}}”. In a folder that holds other things too, such as Downloads, it gets only its own file. Move it and its files into a folder of its own, and choose it there.", named)
	case errors.Is(cause, page.ErrOtherKind):
		refusal = phrase.Of("The overlay may not read “{{.File}}”. It gets only the kinds of file that web pages use, such as scripts, pictures, fonts, sounds, JSON and text.", named)
	case errors.Is(cause, page.ErrSecretName):
		refusal = phrase.Of("The overlay may not read “{{.File}}”, because files with such names hold passwords or tokens. If this one does not, rename it, and change its name in the overlay too.", named)
	case !errors.Is(cause, fs.ErrNotExist):
		refusal = phrase.Of("Could not read the overlay's file “{{.File}}”.", named).And(disk.Advice(cause))
	case path.Ext(r.URL.Path) == "":
		refusal = phrase.Of("The overlay asked for “{{.File}}”, which is not a file, so it seems to need its own server. It cannot work here. Run it as its guide says.", named)
	}
	if page.IsSource(r.URL.Path) {
		p.noteLoad(v, func(l *load) { l.source = cmp.Or(l.source, r.URL.Path) })
	}
	if !folder.IsIcon(r.URL.Path) {
		p.noteRefusal(v, refusal)
	}
	w.Header().Set("Content-Type", "text/plain; charset=utf-8")
	w.WriteHeader(http.StatusNotFound)
	_, _ = io.WriteString(w, "\n") // With no body, a browser would show viewers an error of its own.
}
