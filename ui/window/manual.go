//go:build !nogui

package window

import (
	"io"
	"io/fs"
	"net"
	"net/http"
	"strings"
	"sync"
	"time"

	"github.com/yuin/goldmark"
	"github.com/yuin/goldmark/extension"
	"github.com/yuin/goldmark/parser"

	"tokentray/docs"
)

const (
	manualStart = "/using.md"
	manualHead  = `<!doctype html><html lang="en"><meta charset="utf-8"><title>Tokentray</title><style>
:root { color-scheme: light dark; font: 16px/1.5 system-ui, sans-serif }
body { max-width: 52em; margin: 2em auto; padding: 0 1em }
img { max-width: 100% } pre { overflow-x: auto } table { border-collapse: collapse }
td, th { border: 1px solid #8886; padding: .3em .6em; text-align: left }
</style>`
	manualContents = "[Everyday use](using.md) · [My heart rate in OBS](streaming.md) · [My own overlay](own-overlay.md) · " +
		"[A token for my bot](feeds.md) · [Providers](providers.md) · [Commands](commands.md)\n\n"
)

// manualAddress serves the manual for as long as the window is open. A file would not do: a sandboxed browser
// cannot read one in Tokentray's folder.
var manualAddress = sync.OnceValues(func() (string, error) {
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	if err != nil {
		return "", err
	}
	server := &http.Server{Handler: http.HandlerFunc(serveManual), ReadHeaderTimeout: 5 * time.Second}
	go server.Serve(listener) //nolint:errcheck // It ends with the process.
	return "http://" + listener.Addr().String() + manualStart, nil
})

func openManual(u *ui) {
	if address, err := manualAddress(); err != nil {
		u.Toasts.Fault(err)
	} else {
		u.openBrowser(address)
	}
}

func serveManual(w http.ResponseWriter, r *http.Request) {
	page, err := fs.ReadFile(docs.Files, strings.TrimPrefix(r.URL.Path, "/"))
	if err != nil {
		http.NotFound(w, r)
		return
	}
	if !strings.HasSuffix(r.URL.Path, ".md") {
		// A picture's type then comes from its content. A file server would ask the system, and Windows is often wrong.
		_, _ = w.Write(page) // The browser may be gone.
		return
	}
	markdown := goldmark.New(goldmark.WithExtensions(extension.Table), goldmark.WithParserOptions(parser.WithAutoHeadingID()))
	// These fail only when the browser has gone.
	_, _ = io.WriteString(w, manualHead)
	_ = markdown.Convert(append([]byte(manualContents), page...), w)
}
