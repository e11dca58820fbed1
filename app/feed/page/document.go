package page

import (
	"bytes"
	"io"
	"io/fs"
	"os"
	"strconv"
	"sync"

	"tokentray/auth/phrase"
)

// maxHTMLSize is the largest page, which is read into memory once for its outline.
const maxHTMLSize = 16 << 20

// Document is an open HTML file.
type Document struct {
	*os.File
	outline
	size int64
}

// outlines has a *knownOutline for each file's path, so that a page is read whole only when it has changed,
// however often it is loaded and however many of its files are missing.
var outlines sync.Map

type knownOutline struct {
	mu      sync.Mutex
	of      fs.FileInfo
	outline outline
}

// DocumentOf takes what [Folder.Open] gave. Its errors are fit to show.
func DocumentOf(file *os.File, info fs.FileInfo) (Document, error) {
	if info.Size() > maxHTMLSize {
		return Document{}, phrase.Failure("The overlay's HTML file is larger than {{.Size}} MB. Keep its pictures and videos in separate files beside it.",
			phrase.With{"Size": strconv.Itoa(maxHTMLSize >> 20)})
	}
	stored, _ := outlines.LoadOrStore(file.Name(), &knownOutline{})
	known := stored.(*knownOutline)
	known.mu.Lock()
	defer known.mu.Unlock()
	isSame := os.SameFile(known.of, info) && known.of.Size() == info.Size() && known.of.ModTime().Equal(info.ModTime())
	if !isSame {
		html := make([]byte, info.Size())
		read, err := file.ReadAt(html, 0)
		if err != nil && err != io.EOF { // An editor may be saving it.
			return Document{}, errUnreadable(err)
		}
		known.of, known.outline = info, outlineOf(html[:read])
	}
	return Document{file, known.outline, info.Size()}, nil
}

// WithScript returns the page with its secrets hidden, and with a tag before all its own.
func (d Document) WithScript(tag string, mask *Mask) io.Reader {
	masked, width := &maskedFile{mask: mask, file: d.File}, len(d.encoding.encode(" "))
	var parts []io.Reader
	var from int64
	insert := func(at int, text string) {
		to := int64(at * width)
		parts = append(parts, io.NewSectionReader(masked, from, to-from), bytes.NewReader(d.encoding.encode(text)))
		from = to
	}
	insert(d.scriptAt, tag)
	for _, at := range d.policiesAt {
		// The script must reach Tokentray. Of two rules with one name, the first counts.
		insert(at, "connect-src * data: blob:; ")
	}
	return io.MultiReader(append(parts, io.NewSectionReader(masked, from, d.size-from))...)
}
