package ui

import (
	"os"
	"testing"

	"github.com/pelletier/go-toml/v2"
)

func TestTheManifestsDetailsAreWhatATOMLParserReads(t *testing.T) {
	text, err := os.ReadFile("../FyneApp.toml")
	if err != nil {
		t.Fatal(err)
	}
	var want struct {
		Details struct{ Name, ID, Version string }
	}
	if err := toml.Unmarshal(text, &want); err != nil {
		t.Fatal(err)
	}
	for key, value := range map[string]string{"Name": want.Details.Name, "ID": want.Details.ID, "Version": want.Details.Version} {
		if got := manifest(text).detail(key); got != value || got == "" {
			t.Errorf("%s is %q, want %q", key, got, value)
		}
	}
}
