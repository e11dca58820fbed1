package app

import (
	"bytes"
	"fmt"
	"image"
	"image/color"
	"image/png"
	"io"
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"

	"github.com/chromedp/cdproto/security"
	"github.com/chromedp/chromedp"

	"tokentray/app/control"
)

const obsDefaultCSS = "body { background-color: rgba(0, 0, 0, 0); margin: 0px auto; overflow: hidden; }"

// addCustomCSS does what OBS does once a page has loaded.
func (b browser) addCustomCSS(css string) {
	b.Helper()
	const script = `String(document.head.appendChild(Object.assign(document.createElement("style"), {textContent: %q})))`
	in(b, chromedp.Evaluate[string](fmt.Sprintf(script, css)))
}

func (b browser) seesStyle(selector, property, want string) {
	b.Helper()
	b.sees(fmt.Sprintf(`getComputedStyle(document.querySelector(%q)).getPropertyValue(%q)`, selector, property), want)
}

// openLook shows a rate of 160, which is in the feed's one zone.
func openLook(t *testing.T) (b browser, show func(look string)) {
	r, a := withPulsoid(t)
	feed := must(r, control.AddFeed, control.FeedRequest{Account: a.ID, Kind: control.FeedOverlay})
	t.Cleanup(r.beating(160))
	b = r.openBrowser()
	in(b, chromedp.Steps(chromedp.EmulateViewport(600, 240), chromedp.Navigate(feed.Address)))
	return b, func(look string) {
		style := control.Style{Look: look, Zones: []control.Zone{{From: 150, Color: "#00ff00"}}}
		must(r, control.EditFeed, control.FeedEdit{ID: feed.ID, Style: &style})
		b.sees("document.body.dataset.look", look)
		b.seesStyle("body", "--accent", "#00ff00")
	}
}

// pixelsOf counts those on the screen that have exactly this colour.
func (b browser) pixelsOf(wanted color.RGBA) (count int) {
	b.Helper()
	picture, err := png.Decode(bytes.NewReader(in(b, chromedp.CaptureScreenshot())))
	if err != nil {
		b.Fatal(err)
	}
	for at := (image.Point{}); at.Y < picture.Bounds().Dy(); at.Y++ {
		for at.X = 0; at.X < picture.Bounds().Dx(); at.X++ {
			if color.RGBAModel.Convert(picture.At(at.X, at.Y)) == wanted {
				count++
			}
		}
	}
	return count
}

func TestCustomCSSWinsOverTheFeedsColoursInChromium(t *testing.T) {
	t.Parallel()
	b, show := openLook(t)
	zone := color.RGBA{0, 255, 0, 255}
	accent, text := color.RGBA{250, 200, 0, 255}, color.RGBA{0, 0, 200, 255}
	outline, panel := color.RGBA{90, 0, 90, 255}, color.RGBA{0, 60, 60, 255}
	show(control.LookHeart)
	b.eventually("the heart has the zone's colour", func() bool { return b.pixelsOf(zone) > 1000 })

	b.addCustomCSS(obsDefaultCSS +
		`:root { --color: #fac800; --text-color: #0000c8 } body { --outline-color: #5a005a; --panel-color: #003c3c }`)
	for look, colors := range map[string][]color.RGBA{
		control.LookHeart: {accent, text, outline}, control.LookGraph: {accent, text, panel}, control.LookNumber: {text, outline},
	} {
		show(look)
		for _, wanted := range colors {
			b.eventually(fmt.Sprint(look, " shows ", wanted), func() bool { return b.pixelsOf(wanted) > 300 })
		}
		b.eventually(look+" has none of the zone's colour", func() bool { return b.pixelsOf(zone) == 0 })
	}
}

func TestCustomCSSSetsFontsAndHidesPartsInChromium(t *testing.T) {
	t.Parallel()
	b, show := openLook(t)
	show(control.LookHeart)
	const boxes = `JSON.stringify([...document.querySelectorAll("#heart, #heart text")].map(e => e.getBoundingClientRect()))`
	before := in(b, chromedp.Evaluate[string](boxes))
	b.addCustomCSS(obsDefaultCSS)
	b.sees(boxes, before)

	b.addCustomCSS(`:root { --font: "My Font"; --font-weight: 400; --text-scale: .5 }`)
	b.seesStyle("#heart .bpm", "font-family", `"My Font", system-ui, sans-serif`)
	b.seesStyle("#heart .bpm", "font-weight", "400")
	b.seesStyle("#heart .bpm", "font-size", "80px")

	b.addCustomCSS(`.bpm { color: red; font-size: 50px } .caption, .range, .heart { display: none }`)
	for _, look := range looks {
		show(look)
		b.sees(visibleText, "160")
		b.seesStyle("#"+look+" .bpm", "fill", "rgb(255, 0, 0)")
		b.seesStyle("#"+look+" .bpm", "font-size", "50px")
		b.sees(`document.getAnimations().some(a => a.effect.target.matches(".heart") && a.playState === "running")`, "false")
	}
}

func TestCustomCSSCanImportAFontInChromium(t *testing.T) {
	t.Parallel()
	asked := make(chan struct{}, 1)
	fonts := httptest.NewTLSServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if referrer := r.Referer(); strings.Contains(referrer, "key") {
			t.Errorf("the font's server was told of %s", referrer)
		}
		if r.URL.Path == "/font.woff2" && len(asked) == 0 {
			asked <- struct{}{}
		}
		w.Header().Set("Content-Type", "text/css")
		_, _ = io.WriteString(w, `@font-face { font-family: Imported; src: url(font.woff2) }`)
	}))
	defer fonts.Close()
	b, show := openLook(t)
	show(control.LookNumber)
	trust := security.SetIgnoreCertificateErrorsParams{Ignore: true}
	if _, err := chromedp.Call(b.ctx, security.SetIgnoreCertificateErrors, trust); err != nil {
		t.Fatal(err)
	}
	b.addCustomCSS(`@import url("` + fonts.URL + `/css"); :root { --font: Imported }`)
	b.eventually("the font is asked for", func() bool { return len(asked) > 0 })
}
