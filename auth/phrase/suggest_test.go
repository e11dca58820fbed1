package phrase

import "testing"

func TestTheNearestNameIsOfferedOnlyIfItIsNear(t *testing.T) {
	names := []string{"pulsoid", "Practice account", "twitch", "x"}
	for typed, want := range map[string]string{
		"pulsiod": "pulsoid", "practice": "Practice account", "PRACTISE ACCOUNT": "Practice account", "twich": "twitch",
		"nowhere": "", "a": "", "": "",
	} {
		if want != "" {
			want = "Did you mean “" + want + "”?"
		}
		if got := DidYouMean(typed, names).String(); got != want {
			t.Errorf("%q gave %q, want %q", typed, got, want)
		}
	}
}
