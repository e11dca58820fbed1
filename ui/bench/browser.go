//go:build linux && !nogui

package main

import (
	"context"
	"os"
	"time"

	"github.com/chromedp/cdproto/cdp"
	"github.com/chromedp/cdproto/emulation"
	"github.com/chromedp/chromedp"
)

// browser is a Chromium that draws in software, with one tab.
type browser struct{ tab context.Context }

func (b *bench) openBrowser() browser {
	options := append(chromedp.DefaultExecAllocatorOptions[:], chromedp.DisableGPU, chromedp.WSURLReadTimeout(time.Minute),
		chromedp.Flag("no-sandbox", os.Geteuid() == 0), chromedp.Flag("disable-component-update", true),
		chromedp.Flag("host-resolver-rules", "MAP * ~NOTFOUND, EXCLUDE 127.0.0.1, EXCLUDE *.localhost"))
	allocator, stopProcess := chromedp.NewExecAllocator(context.Background(), options...)
	tab, closeTab := chromedp.NewContext(allocator)
	b.cleanups = append(b.cleanups, stopProcess, closeTab)
	return browser{tab}
}

// open shows a page on a clear background, as OBS does.
func (br browser) open(address string) {
	must(chromedp.Run(br.tab, chromedp.Navigate(address)))
	// An alpha of 0 would be left out of the request, and so mean opaque.
	clear := emulation.SetDefaultBackgroundColorOverrideParams{Color: &cdp.RGBA{A: 0.001}}
	must(chromedp.Call(br.tab, emulation.SetDefaultBackgroundColorOverride, clear))
}

func (br browser) resize(width, height int64) {
	must(chromedp.Run(br.tab, chromedp.EmulateViewport(width, height)))
}

func (br browser) evaluate(script string) string {
	return must(chromedp.Run(br.tab, chromedp.Evaluate[string](script)))
}

// load returns the percentage of a core that all of Chromium's processes use, once the page has settled.
func (br browser) load() float64 {
	const settle, span = 2 * time.Second, 6 * time.Second
	time.Sleep(settle)
	all := []process{{id: chromedp.FromContext(br.tab).Browser.Process().Pid}}
	for i := 0; i < len(all); i++ {
		all = append(all, all[i].children()...)
	}
	return cpuLoad(span, all)[0]
}
