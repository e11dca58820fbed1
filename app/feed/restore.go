package feed

import (
	"errors"
	"strings"

	"tokentray/app/control"
	"tokentray/app/feed/file"
	"tokentray/app/store/disk"
	"tokentray/auth/phrase"
)

// Replaced lists what feeds have replaced in files, and could be put back.
func (h *Hub) Replaced() ([]control.Replaced, error) {
	copies, err := h.files.Copies()
	if err != nil {
		return nil, phrase.Failure("Could not read the saved copies of your files.").And(disk.Advice(err))
	}
	list := []control.Replaced{}
	for _, c := range copies {
		running := h.selectFeeds(func(r record) bool { return r.ID == c.ID && !r.Unconfirmed })
		list = append(list, control.Replaced{ID: c.ID, AccountID: c.Owner, Path: c.Path, Key: c.Keys, InUse: len(running) > 0})
	}
	return list, nil
}

// Restore puts back, hands out or discards what a feed replaced. Only handing it out gives any content.
func (h *Hub) Restore(request control.RestoreRequest) (content []byte, err error) {
	id := strings.ToLower(strings.TrimSpace(request.ID))
	switch {
	case request.Reveal:
		content, err = h.files.Reveal(id)
	case request.Discard:
		err = h.files.Discard(id)
	default:
		_, err = h.files.Restore(id)
	}
	switch {
	case errors.Is(err, file.ErrNothingKept):
		return nil, phrase.Failure("There is no saved copy with the ID “{{.ID}}”. Run “tokentray feed restore” to list them.", phrase.With{"ID": phrase.Printable(id)})
	case errors.Is(err, file.ErrTaken):
		return nil, phrase.Failure("A feed still writes there. Remove that feed first.")
	case err == nil || request.Reveal || request.Discard:
		return content, fileFault(err)
	}
	return nil, phrase.Saying(whyNotRestored(err).And(stillSaved(id)))
}

func whyNotRestored(err error) phrase.Text {
	switch {
	case errors.Is(err, file.ErrMissing), errors.Is(err, file.ErrElsewhere):
		return phrase.Of("The file was moved or deleted, so nothing was restored.")
	case errors.Is(err, file.ErrForeign):
		return phrase.Of("The file contains something that Tokentray did not write, so nothing was restored.")
	}
	return phrase.Explain(fileFault(err)).Message
}

func stillSaved(id string) phrase.Text {
	return phrase.Of("The old value is still saved. Run “tokentray feed restore {{.ID}} --print” to see it.", phrase.With{"ID": phrase.Printable(id)})
}

// describeOutcome has no text for a feed that had no file to restore.
func describeOutcome(r record, outcome file.Outcome, err error) control.Restored {
	named := phrase.With{"File": phrase.Printable(control.FileName(r.describe().Path)), "Key": phrase.Printable(outcome.Keys)}
	restored := control.Restored{IsKept: outcome.IsKept, TokenMayStay: outcome.ValueMayStay && storesToken(r)}
	switch {
	case restored.TokenMayStay:
		restored.Text = phrase.Of("The token may still be in {{.File}}. Open the file and delete the token.", named).And(whyNotRestored(err))
	case outcome.Emptied:
		restored.Text = phrase.Of("The token was removed from {{.File}}.", named)
	case outcome.IsKept:
		restored.Text = phrase.Of("Could not restore {{.File}}.", named).And(whyNotRestored(err))
	case outcome.Keys != "":
		restored.Text = phrase.Of("Tokentray restored the old value of {{.Key}} in {{.File}}.", named)
	case outcome.Path != "":
		restored.Text = phrase.Of("Tokentray restored the previous contents of {{.File}}.", named)
	}
	if outcome.IsKept {
		restored.Text = restored.Text.And(stillSaved(r.ID))
	}
	return restored
}
