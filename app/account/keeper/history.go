package keeper

import (
	"slices"
	"time"

	"tokentray/app/control"
	"tokentray/auth/phrase"
)

const maxHistory = 40

// historyLine is one line of an account's history. Its JSON is part of the stored format.
type historyLine struct {
	At        time.Time   `json:"at"`
	English   string      `json:"text"`
	Sentences phrase.Text `json:"sentences,omitempty"`
}

// note adds a line. Of a run of equal lines it keeps the first and the last, so routine never crowds out a fault.
func (r *record) note(at time.Time, text phrase.Text) {
	e := historyLine{At: at, English: text.String(), Sentences: text}
	kept := r.History[max(0, len(r.History)-maxHistory+1):]
	if n := len(kept); n >= 2 && kept[n-1].English == e.English && kept[n-2].English == e.English {
		kept = kept[:n-1]
	}
	r.History = append(slices.Clip(kept), e)
}

// lastNote returns the latest line in English.
func (r *record) lastNote() string {
	if len(r.History) == 0 {
		return ""
	}
	return r.History[len(r.History)-1].English
}

func (r *record) history() (lines []control.HistoryLine) {
	for _, e := range r.History {
		lines = append(lines, control.HistoryLine{At: e.At, Text: e.Sentences})
	}
	return lines
}

// noteIfRanOut adds the one line that no request causes. It needs mu held.
func (k *Keeper) noteIfRanOut(a *account, now time.Time) {
	isUnnoted := func(r *record) bool { return r.Hold != moved && r.lastNote() != string(ranOut) }
	if !a.hasRunOut(now) || !isUnnoted(&a.record) {
		return
	}
	token := a.Access
	k.work.Go(func() {
		k.update(a, func(r *revision) bool {
			isDue := r.Access == token && isUnnoted(&r.record)
			if isDue {
				r.note(now, phrase.Of(ranOut))
			}
			return isDue
		})
	})
}
