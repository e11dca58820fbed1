package app

import (
	"context"
	"flag"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"sync"
	"time"

	"github.com/chromedp/chromedp"

	"tokentray/app/standin"
)

// “make interop” runs the tests whose names end in InChromium three times, with these.
var (
	oldEngine = flag.String("engine", "", "the path of an earlier OBS's Chromium, in place of this computer's under the rules of OBS 33")
	needs33   = flag.Bool("obs33", false, "fail if this computer's Chromium is too old for the rules of OBS 33")
)

type browser struct {
	*rig
	ctx context.Context
	// localFiles has the path of each file that http://absolute serves, by its name.
	localFiles *sync.Map
}

// openBrowser starts a Chromium that behaves as OBS's does, and can reach nothing outside this computer.
func (r *rig) openBrowser() browser {
	b := browser{rig: r, localFiles: new(sync.Map)}
	absolute := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if path, found := b.localFiles.Load(r.URL.Path[1:]); found {
			w.Header().Set("Content-Type", "text/html")
			_, _ = w.Write([]byte(contentOf(path.(string))))
		}
	}))
	r.Cleanup(absolute.Close)
	local, path := absolute.Listener.Addr().String(), *oldEngine
	options := append(chromedp.DefaultExecAllocatorOptions[:], chromedp.DisableGPU, chromedp.WSURLReadTimeout(time.Minute),
		chromedp.Flag("no-sandbox", os.Geteuid() == 0 || path != ""),
		chromedp.Flag("disable-component-update", true), chromedp.Flag("disable-quic", true),
		chromedp.Flag("host-resolver-rules", "MAP absolute "+local+", MAP * ~NOTFOUND, EXCLUDE 127.0.0.1, EXCLUDE *.localhost"))
	if path == "" {
		// On GitHub's Ubuntu, only Chrome may start its sandbox.
		path = standin.NeedTool(r.T, "google-chrome", "chromium", "chromium-browser")
		// In OBS 33 a local file counts as a public site, which may reach this computer only by WebSocket.
		options = append(options, chromedp.Flag("ip-address-space-overrides", local+"=public"),
			chromedp.Flag("disable-features", "LocalNetworkAccessChecksWebSockets,Translate"))
	}
	ctx, stopProcess := chromedp.NewExecAllocator(context.Background(), append(options, chromedp.ExecPath(path))...)
	ctx, closeTab := chromedp.NewContext(ctx)
	r.Cleanup(func() { closeTab(); stopProcess() })
	b.ctx = ctx
	return b
}

// asLocalFile returns the address at which OBS shows a file.
func (b browser) asLocalFile(path string) string {
	b.localFiles.Store(filepath.Base(path), path)
	return "http://absolute/" + filepath.Base(path)
}

// leaveFor opens a page that may itself leave before it has loaded.
func (b browser) leaveFor(address string) {
	in(b, chromedp.Navigate("about:blank"))
	_, _ = chromedp.Run(b.ctx, chromedp.Navigate(address))
}

func in[T any](b browser, action chromedp.Action[T]) T {
	b.Helper()
	result, err := chromedp.Run(b.ctx, action)
	if err != nil {
		b.Fatal(err)
	}
	return result
}

// sees waits out the navigations during which a page cannot be asked.
func (b browser) sees(script, want string) {
	b.Helper()
	var got string
	var err error
	defer func() {
		if got != want || err != nil {
			b.Logf("the page gave %q and %v", got, err)
		}
	}()
	b.eventually("the page shows "+want, func() bool {
		got, err = chromedp.Run(b.ctx, chromedp.Evaluate[string]("String("+script+")"))
		return got == want && err == nil
	})
}
