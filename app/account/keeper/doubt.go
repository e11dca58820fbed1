package keeper

import (
	"time"

	"tokentray/auth/phrase"
)

const (
	// A doubt lasts once it has been given this many times, over this long.
	doubtAnswers = 5
	doubtSpan    = time.Minute
	// maxDoubtPause is as far as asking slows down.
	maxDoubtPause = time.Hour
)

// doubt is a run of answers that may mean that a grant or a token has ended. It never ends one.
// Its JSON is part of the stored format.
type doubt struct {
	Since   time.Time `json:"since"`
	Answers int       `json:"answers"`
	// Slowdowns counts the answers since the doubt began to last.
	Slowdowns int `json:"slowdowns,omitempty"`
	// Reason is the latest answer.
	Reason phrase.Text `json:"reason,omitempty"`
}

func (d *doubt) add(now time.Time, reason phrase.Text) {
	if d.Answers == 0 || now.Before(d.Since) {
		d.Since = now
	}
	d.Answers++
	d.Reason = reason
	if d.lasts() || d.Answers >= doubtAnswers && now.Sub(d.Since) >= doubtSpan {
		d.Slowdowns++
	}
}

func (d *doubt) lasts() bool { return d.Slowdowns > 0 }

// pause is how long to wait before asking again.
func (d *doubt) pause() time.Duration {
	if !d.lasts() {
		return doubtSpan / (doubtAnswers - 1)
	}
	return min(time.Minute<<min(d.Slowdowns-1, 8), maxDoubtPause)
}

// tokenDoubt is a doubt about the access token. It outlives a refresh, without its Reason, until a check passes.
type tokenDoubt struct {
	doubt
	// Withheld is set when the evidence is good enough to stop handing the token out.
	Withheld bool `json:"withheld,omitempty"`
	// Refreshed is set once a refresh has been tried as the cure. Another would not help.
	Refreshed bool `json:"refreshed,omitempty"`
}
