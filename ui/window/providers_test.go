//go:build !nogui

package window

import (
	"slices"
	"strings"
	"testing"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/test"

	"tokentray/app/control"
	"tokentray/auth"
	"tokentray/ui/kit"
)

func TestTheSearchRanksNamesFirstAndForgivesATypo(t *testing.T) {
	all := []control.Provider{
		{ID: "dropbox", Name: "Dropbox", Description: "Files and folders."},
		{ID: "box", Name: "Box", Description: "Your files."},
		{ID: "google", Name: "Google", Description: "YouTube and more."},
		{ID: "kick", Name: "Kick", Description: "Chat.", Group: auth.GroupStreaming},
		{ID: "pulsoid", Name: "Pulsoid", Description: "Live heart rate."},
		{ID: "streamlabs", Name: "Streamlabs", Description: "Alerts."},
		{ID: "twitch", Name: "Twitch", Description: "Chat."},
		{ID: "x", Name: "X", Description: "Posts (Twitter)."},
	}
	for search, want := range map[string]string{
		"box": "box dropbox", "X": "x dropbox box", "twit": "twitch x", "stream": "streamlabs kick",
		"youtube": "google", "heart rate": "pulsoid", "stream labs": "streamlabs", "www.Twitch.tv": "twitch",
		"twtich": "twitch", "twich": "twitch", "kcik": "kick", "pulsiod": "pulsoid", "plus": "pulsoid",
		"yuotube": "google", "steamlab": "streamlabs", "zzzz": "", "fox": "", "kick files": "",
	} {
		var ids []string
		for _, item := range searchItems(providerItems(all), search) {
			ids = append(ids, item.provider.ID)
		}
		if got := strings.Join(ids, " "); got != want {
			t.Errorf("%q finds %q, want %q", search, got, want)
		}
	}
}

func thePickerHasGroupsThatTheCursorPassesOver(s *session) {
	s.Pages.Push(providersPage(s.ui))
	s.sees("Streaming and music")
	search := s.Canvas.Focused()
	s.keys(fyne.KeyDown)
	rows := s.Canvas.Focused().(*kit.List)
	atCursor := func() string {
		row, _ := rows.Cursor()
		if goal := row.(*providerRow).goal; goal.Visible() {
			return goal.title.Text
		}
		return row.(*providerRow).name.Text
	}
	var down []string
	for ; len(down) == 0 || down[len(down)-1] != atCursor(); s.keys(fyne.KeyDown) {
		down = append(down, atCursor())
	}
	for _, p := range s.presets() {
		if !slices.Contains(down, p.Name) || slices.Contains(down, "") {
			s.Fatalf("%s is not among %q, or a heading is", p.Name, down)
		}
	}
	for _, name := range slices.Backward(down) {
		if atCursor() != name {
			s.Fatalf("Up came to %q, want %q", atCursor(), name)
		}
		s.keys(fyne.KeyUp)
	}
	if !s.shows("Popular") || s.shows("No setup") {
		s.Error("the top of the list shows", s.text())
	}
	test.Type(search, "todiost")
	if !s.shows("Todoist") || !s.shows("No setup") || !s.shows("Try the demo") {
		s.Error("the search shows", s.text())
	}
}
