package keeper

import (
	"fmt"
	"slices"
	"testing"
)

func TestOnlyTheLatestAccessTokensAreRemembered(t *testing.T) {
	var r record
	for i := range 100 {
		r.noteIssued(fmt.Sprintf("%02048d", i))
		r.noteIssued(fmt.Sprintf("%02048d", i))
	}
	var want []string
	for i := 96; i < 100; i++ {
		want = append(want, fmt.Sprintf("%02048d", i))
	}
	if !slices.Equal(r.Issued, want) {
		t.Errorf("it remembers %d tokens, and should have the last four", len(r.Issued))
	}
}
