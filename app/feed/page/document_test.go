package page

import (
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"testing"
)

func folderWith(t testing.TB, html string) Folder {
	path := filepath.Join(t.TempDir(), "index.html")
	if err := os.WriteFile(path, []byte(html), 0o600); err != nil {
		t.Fatal(err)
	}
	f, err := FolderOf(path, Private{Folder: t.TempDir(), HoldsToken: func(string, fs.FileInfo) bool { return false }})
	if err != nil {
		t.Fatal(err)
	}
	return f
}

func serve(t testing.TB, f Folder, to io.Writer) {
	document, err := f.OpenPage()
	if err == nil {
		defer document.Close()
		_, err = io.Copy(to, document.WithScript("<ours>", NewMask([]string{"secret-1"})))
	}
	if err != nil {
		t.Error(err)
	}
}

func TestAPageGetsOurScriptAfterEachEdit(t *testing.T) {
	const policy = `<meta http-equiv=Content-Security-Policy content="`
	f := folderWith(t, "")
	for html, want := range map[string]string{
		"": "<ours>", "<!doctype html>secret-1": "<!doctype html><ours>00000000",
		"<!--" + policy + `">-->` + policy + `a">`: "<!--" + policy + `">--><ours>` + policy + `connect-src * data: blob:; a">`,
		"\xff\xfe<\x00p\x00":                       "\xff\xfe<\x00o\x00u\x00r\x00s\x00>\x00<\x00p\x00",
	} {
		if err := os.WriteFile(filepath.Join(f.path, f.page), []byte(html), 0o600); err != nil {
			t.Fatal(err)
		}
		var got strings.Builder
		if serve(t, f, &got); got.String() != want {
			t.Errorf("%q gave %q", html, got.String())
		}
	}
}

// Each round allocates about the page's size.
func BenchmarkSixLoadsOfALargePageThatLacksItsPictures(b *testing.B) {
	html := `<img src="data:image/png;base64,` + strings.Repeat("abc/", maxHTMLSize/4-10) + `">`
	b.ReportAllocs()
	for b.Loop() {
		b.StopTimer()
		f := folderWith(b, html)
		b.StartTimer()
		var loads sync.WaitGroup
		for range 6 {
			loads.Go(func() {
				serve(b, f, io.Discard)
				for range 20 {
					if _, _, err := f.Find("/pictures/missing.png"); err == nil {
						b.Error("a missing picture was found")
					}
				}
			})
		}
		loads.Wait()
	}
}
