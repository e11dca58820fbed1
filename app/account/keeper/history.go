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

// storeText returns a text's English, and its sentences unless the English is the only one.
func storeText(text phrase.Text) (english string, sentences phrase.Text) {
	if len(text) == 1 && len(text[0].Values) == 0 {
		return text.String(), nil
	}
	return text.String(), text
}

// recallText undoes storeText.
func recallText(english string, sentences phrase.Text) phrase.Text {
	if english == "" || len(sentences) == 0 {
		return phrase.Given(english)
	}
	return sentences
}

// note adds to the history. Of a run of like entries it keeps the first and the last, so routine never crowds out a fault.
func (r *record) note(at time.Time, text phrase.Text) {
	e := historyLine{At: at}
	e.English, e.Sentences = storeText(text)
	kept := r.History[max(0, len(r.History)-maxHistory+1):]
	if n := len(kept); n >= 2 && kept[n-1].English == e.English && kept[n-2].English == e.English {
		kept = kept[:n-1]
	}
	r.History = append(slices.Clip(kept), e)
}

// lastNote returns the latest entry in English.
func (r *record) lastNote() string {
	if len(r.History) == 0 {
		return ""
	}
	return r.History[len(r.History)-1].English
}

func (r *record) history() (entries []control.HistoryLine) {
	for _, e := range r.History {
		entries = append(entries, control.HistoryLine{At: e.At, Text: recallText(e.English, e.Sentences)})
	}
	return entries
}
