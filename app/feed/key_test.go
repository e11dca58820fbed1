package feed

import (
	"regexp"
	"testing"
)

func TestANewKeyPassesAStrictUUIDCheck(t *testing.T) {
	version4 := regexp.MustCompile(`^[0-9a-f]{8}-[0-9a-f]{4}-4[0-9a-f]{3}-[89ab][0-9a-f]{3}-[0-9a-f]{12}$`)
	seen := map[string]bool{}
	for range 100 {
		key := newKeyed().FeedKey
		if !version4.MatchString(key) || seen[key] {
			t.Fatalf("got %q", key)
		}
		seen[key] = true
	}
}
