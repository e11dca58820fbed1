//go:build linux && !nogui

package main

import (
	"context"
	"math"
	"os"
	"strings"
	"time"

	"tokentray/app/control"
)

const overlayRounds = 5

// The baseline pages have the overlay's font, sizes and heart, and nothing else.
const (
	countsByItself = `let second = 0; setInterval(() => rate.textContent = 85 + second++ % 23, 1000)`

	numberPage = `<!doctype html>
<body style="margin: 0; overflow: hidden; color: white; font: 700 176px/200px 'Segoe UI', system-ui, sans-serif; text-align: center">
<div id="rate"></div>
<script>` + countsByItself + `</script>`

	heartPage = numberPage + `
<style>
  #rate { position: absolute; left: 250px; top: 0; font-size: 160px }
  svg { position: absolute; left: 23px; top: 20px; width: 204px; height: 204px; animation: beat .625s infinite }
  @keyframes beat { from, to { transform: scale(.92) } 50% { transform: scale(1.08) } }
</style>
<svg viewBox="-55 -55 110 110">
  <path fill="#ff4d6d" d="M0 46C-9 38-50 12-50-17A26.5 26.5 0 0 1 0-29 26.5 26.5 0 0 1 50-17C50 12 9 38 0 46Z"/>
</svg>`
)

// overlay compares each look with its baseline. The overlay has a Chromium of its own, so that its graph stays full.
func (b *bench) overlay() {
	client := b.startServing(1, b.provider.heartRateKey())
	feed := call(control.AddFeed, client, control.FeedRequest{Account: "a0", Kind: control.FeedOverlay})
	ours, theirs := b.openBrowser(), b.openBrowser()
	awaitLook := func(look string) {
		await("the overlay shows "+look, func() bool {
			time.Sleep(100 * time.Millisecond)
			return ours.evaluate(`document.querySelector(".shown")?.id ?? ""`) == look
		})
	}
	show := func(look string) {
		call(control.EditFeed, client, control.FeedEdit{ID: feed.ID, Style: &control.Style{Look: look}})
		awaitLook(look)
	}
	baseline := func(page string) func() float64 {
		check(os.WriteFile(b.path("baseline.html"), []byte(page), 0o600))
		return func() float64 {
			theirs.open("file://" + b.path("baseline.html"))
			defer theirs.open("about:blank")
			return theirs.load()
		}
	}
	compare := func(look, page string, width, height int64) (loads []float64) {
		ours.resize(width, height)
		theirs.resize(width, height)
		return medians(overlayRounds, func() float64 {
			show(look)
			defer show(control.LookNumber) // It leaves the processor to the baseline.
			return ours.load()
		}, baseline(page))
	}

	beating, stopBeating := context.WithCancel(context.Background())
	defer stopBeating()
	go b.beatEachSecond(beating)
	ours.open(feed.Address)
	show(control.LookNumber)
	time.Sleep(time.Minute) // The graph fills, and Chromium finishes its start.

	loads := compare(control.LookNumber, numberPage, 400, 200)
	row("Number look, against a number that changes", "%", loads[0], loads[1], 1.5)
	loads = compare(control.LookHeart, heartPage, 600, 240)
	row("Heart look, against that and a beating heart", "%", loads[0], loads[1], 1.25)
	loads = compare(control.LookGraph, heartPage, 600, 240)
	row("Graph look, against the same", "%", loads[0], loads[1], 1.5)

	show(control.LookGraph)
	stopBeating()
	awaitLook("")
	loads = medians(overlayRounds, ours.load, baseline(numberPage))
	report("Blank overlay, against a number that changes", "%", loads[0], loads[1], "under 1x", loads[0] < loads[1])
}

// ownPage compares a page that Tokentray serves with the same page, from disk, on a socket straight to the provider.
// Its heart beats, as in nearly every overlay; the second row leaves that out, and so shows the most that we can add.
func (b *bench) ownPage() {
	client := b.startServing(1, b.provider.heartRateKey())
	browser := b.openBrowser()
	browser.resize(600, 240)
	beating, stopBeating := context.WithCancel(context.Background())
	defer stopBeating()
	go b.beatEachSecond(beating)
	check(os.Mkdir(b.path("page"), 0o700))
	loadAt := func(address string) func() float64 {
		return func() float64 {
			browser.open(address)
			await("the page shows a rate", func() bool {
				time.Sleep(100 * time.Millisecond)
				return browser.evaluate("rate.textContent") != ""
			})
			return browser.load()
		}
	}
	for _, shape := range []struct{ name, page string }{{"with a heart", heartPage}, {"a bare number", numberPage}} {
		const listens = `new WebSocket(new URLSearchParams(location.search).get("ws")).onmessage = (e) => rate.textContent = JSON.parse(e.data).data.heart_rate`
		path := b.path("page/" + shape.name + ".html")
		check(os.WriteFile(path, []byte(strings.Replace(shape.page, countsByItself, listens, 1)), 0o600))
		feed := call(control.AddFeed, client, control.FeedRequest{
			Account: "a0", Kind: control.FeedPage, Path: path, Page: control.Page{Query: "?ws=wss://dev.pulsoid.net/api/v1/data/real_time"},
		})
		loads := medians(2*overlayRounds-1, loadAt(feed.Address), loadAt("file://"+path+"?ws="+b.provider.pulseURL()))
		row("Own page, "+shape.name+", against a direct socket", "%", loads[0], loads[1], 1.1)
	}
}

// beatEachSecond sends a rate that wanders about 96 and is never the same twice running.
func (b *bench) beatEachSecond(ctx context.Context) {
	ticks := time.Tick(time.Second)
	for second := 0; ctx.Err() == nil; second++ {
		b.provider.sendRate(second, 96+2*int(10*math.Sin(float64(second)/8))+second%2)
		<-ticks
	}
}
