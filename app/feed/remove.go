package feed

import (
	"slices"
	"time"

	"tokentray/app/control"
	"tokentray/app/feed/file"
)

// Remove ends a feed, and takes its token out of its file. A file that the feed created is deleted if it holds nothing else.
func (h *Hub) Remove(request control.RemoveFeedRequest) ([]control.Restored, error) {
	f, err := h.find(request.ID)
	if err != nil {
		return nil, err
	}
	return h.remove(request.NoRestore, f)
}

// RemoveAccount removes the feeds of an account.
func (h *Hub) RemoveAccount(id string, noRestore bool) ([]control.Restored, error) {
	return h.remove(noRestore, h.selectFeeds(func(r record) bool { return r.Account == id })...)
}

func (h *Hub) remove(noRestore bool, feeds ...*feed) (files []control.Restored, err error) {
	for _, f := range feeds {
		restored, err := h.removeOne(f, noRestore)
		if err != nil {
			return nil, err
		}
		if restored.Text != nil {
			files = append(files, restored)
		}
	}
	return files, nil
}

func (h *Hub) removeOne(f *feed, noRestore bool) (control.Restored, error) {
	f.changing.Lock()
	defer f.changing.Unlock()
	if isClosed(f.gone) {
		return control.Restored{}, nil
	}
	if err := h.unlist(f); err != nil {
		return control.Restored{}, err
	}
	close(f.gone)
	f.stop()
	r := f.current()
	if r.Unconfirmed {
		return control.Restored{}, nil
	}
	tidied := make(chan control.Restored, 1)
	go func() {
		<-f.stopped
		r.kind.tidyUp(f)
		if noRestore {
			h.files.Release(f.id)
			tidied <- control.Restored{}
		} else {
			outcome, err := h.files.Withdraw(f.id)
			tidied <- describeOutcome(r, outcome, err)
		}
	}()
	patience, leavesToken := stopPatience, storesToken(r) && !noRestore
	if leavesToken {
		patience = hungAfter
	}
	select {
	case restored := <-tidied:
		return restored, nil
	case <-time.After(patience):
	}
	if leavesToken {
		return describeOutcome(r, file.Outcome{ValueMayStay: true}, errNoAnswer()), nil
	}
	return control.Restored{}, nil
}

func (h *Hub) unlist(f *feed) error {
	h.editing.Lock()
	defer h.editing.Unlock()
	saved := h.stored()
	saved.Feeds = slices.DeleteFunc(saved.Feeds, func(r record) bool { return r.ID == f.id })
	if err := h.save(saved); err != nil {
		return err
	}
	h.mu.Lock()
	h.feeds = slices.DeleteFunc(h.feeds, func(other *feed) bool { return other == f })
	h.mu.Unlock()
	h.publish()
	return nil
}
