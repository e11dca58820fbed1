package app

import (
	"testing"

	"github.com/chromedp/chromedp"

	"tokentray/app/control"
)

func TestOnlyTheLookOnShowIsAnimatedInChromium(t *testing.T) {
	t.Parallel()
	const animations = `document.getAnimations().filter(a => a.playState === "running")
		.map(a => a.effect.target.closest(".look").id + " " + (a.animationName ?? "beat")).sort()`
	r, a := withPulsoid(t, quicklyStale)
	feed := must(r, control.AddFeed, control.FeedRequest{Account: a.ID, Kind: control.FeedOverlay})
	b := r.openBrowser()
	in(b, chromedp.Navigate(feed.Address))
	b.sees(animations, "")
	for look, want := range map[string]string{
		control.LookHeart: "heart beat", control.LookGraph: "graph beat,graph slide", control.LookNumber: "",
	} {
		must(r, control.EditFeed, control.FeedEdit{ID: feed.ID, Style: &control.Style{Look: look}})
		stop := r.beating(80)
		b.sees(`document.body.dataset.look + ": " + `+animations, look+": "+want)
		stop()
		b.sees(`document.body.dataset.look + ": " + `+animations, "undefined: ")
	}
}
