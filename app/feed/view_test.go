package feed

import (
	"encoding/json"
	"strings"
	"testing"

	"tokentray/app/control"
)

func TestASummaryHasNoAddressQueryOrLoader(t *testing.T) {
	w := newWorld(t)
	w.takeFreePort()
	w.write("index.html", "<p>")
	options := control.Page{Query: "?who=private", Width: 521}
	added := w.add(control.FeedRequest{Kind: control.FeedPage, Path: w.path("index.html"), Page: options})
	_, feedKey, _ := strings.Cut(added.Address, "key=")
	summaries, _ := json.Marshal(w.hub.Summaries())
	for text, want := range map[string]bool{feedKey: false, "private": false, "overlays": false, `"width":521`: true} {
		if strings.Contains(string(summaries), text) != want {
			t.Errorf("%q is in %s: %t", text, summaries, !want)
		}
	}
}
