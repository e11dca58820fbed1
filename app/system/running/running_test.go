package running

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func TestStreamingSoftwareIsKnownAsEachSystemNamesIt(t *testing.T) {
	for _, name := range []string{
		"obs", "OBS", "obs64.exe", "OBS64.EXE", ".obs-wrapped", "Streamlabs Desktop", "Streamlabs Desk", "Streamlabs Deskt", "Streamlabs OBS.exe",
		"Streamlabs OBS.", "Twitch Studio", "TwitchStudio.exe", "XSplit.Core.exe", "PRISMLiveStudio", "PRISMLiveStudio.", "vMix64.exe",
	} {
		if !streaming.include(name) {
			t.Errorf("%q is not known", name)
		}
	}
	for _, name := range []string{"", "ob", "obsidian", "Obsidian.exe", "jobs", "obs-cli", "Streamlabs", "Twitch", "Streamlabs Chatbot.exe"} {
		if streaming.include(name) {
			t.Errorf("%q counts as streaming software", name)
		}
	}
}

func TestTheSystemsListHasThisProcess(t *testing.T) {
	self := strings.TrimSuffix(strings.ToLower(filepath.Base(os.Args[0])), ".exe")
	if !new(list).has(programs{self}, afresh) || new(list).has(programs{"no such program"}, afresh) {
		t.Errorf("the list lacks %q, or has everything", self)
	}
}
