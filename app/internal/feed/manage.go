package feed

import (
	"context"
	"crypto/rand"
	"os"
	"slices"
	"strings"

	"tokentray/app/control"
	"tokentray/auth"
	"tokentray/auth/phrase"
)

// Add starts a feed. A token file has been written when it returns.
func (h *Hub) Add(ctx context.Context, request control.FeedRequest) (control.Feed, error) {
	account, err := h.accounts.Account(request.Account)
	if err != nil {
		return control.Feed{}, err
	}
	if !account.HeartRate && givesHeartRate(request.Kind) {
		return control.Feed{}, control.Failure("This account has no heart rate. Use the demo, or a Pulsoid account that may read heart rate.")
	}
	if request.Kind == control.FeedFile {
		// This refreshes an expired token, which must not happen under the hub's locks.
		if _, err := h.accounts.Token(ctx, account.ID, 0); err != nil {
			return control.Feed{}, err
		}
	}
	h.editing.Lock()
	defer h.editing.Unlock()
	defer h.changed()
	defer h.syncPort()
	if h.unreadable != nil {
		return control.Feed{}, h.unreadable
	}
	r := record{ID: strings.ToLower(rand.Text()[:6]), Account: account.ID, Kind: request.Kind}
	if err := h.prepare(&r, request); err != nil {
		return control.Feed{}, err
	}
	saved, _ := h.stored()
	saved.Feeds = append(saved.Feeds, r)
	if err := h.save(saved); err != nil {
		r.removeOwnFile()
		return control.Feed{}, err
	}
	f := h.run(r)
	h.writeTokens(func(other *feed) bool { return other == f })
	return h.view(f), nil
}

func (h *Hub) prepare(r *record, request control.FeedRequest) (err error) {
	switch r.Kind {
	case control.FeedFile, control.FeedBPMFile:
		return h.prepareFile(r, request)
	case control.FeedURL:
		r.CORS = request.CORS
	case control.FeedOverlay:
		if r.Style, err = checkStyle(request.Style); err != nil {
			return err
		}
	default:
		return control.Failure("There is no kind of feed called “{{.Kind}}”. Update Tokentray.", phrase.With{"Kind": auth.Printable(string(r.Kind))})
	}
	r.Key = rand.Text()
	return h.openPort()
}

func (h *Hub) find(id string) (*feed, error) {
	if found := h.selectFeeds(func(f *feed) bool { return strings.EqualFold(f.ID, strings.TrimSpace(id)) }); len(found) > 0 {
		return found[0], nil
	}
	return nil, control.Failure("There is no feed with the id “{{.ID}}”. Run “tokentray feed list” to see the ids.", phrase.With{"ID": auth.Printable(id)})
}

// Get returns one feed, with its address.
func (h *Hub) Get(id string) (control.Feed, error) {
	f, err := h.find(id)
	if err != nil {
		return control.Feed{}, err
	}
	return h.view(f), nil
}

// Edit restyles an overlay, allows or denies web pages, or replaces the key, which cuts off all who have the old one.
func (h *Hub) Edit(edit control.FeedEdit) (control.Feed, error) {
	h.editing.Lock()
	defer h.editing.Unlock()
	f, err := h.find(edit.ID)
	if err != nil {
		return control.Feed{}, err
	}
	saved, _ := h.stored()
	r := &saved.Feeds[slices.IndexFunc(saved.Feeds, func(r record) bool { return r.ID == f.ID })]
	if err := r.apply(edit); err != nil {
		return control.Feed{}, err
	}
	if err := h.save(saved); err != nil {
		return control.Feed{}, err
	}
	h.mu.Lock()
	if edit.NewKey {
		f.cancel()
		f.ctx, f.cancel = context.WithCancel(h.ctx)
	}
	f.Key, f.CORS, f.Style = r.Key, r.CORS, r.Style
	close(f.restyled)
	f.restyled = make(chan struct{})
	h.mu.Unlock()
	h.changed()
	return h.view(f), nil
}

func (r *record) apply(edit control.FeedEdit) (err error) {
	switch {
	case edit.NewKey && r.Key == "":
		return control.Failure("A file feed has no key. Only addresses and overlays have one.")
	case edit.CORS != nil && r.Kind != control.FeedURL:
		return control.Failure("Only a token address can be opened or closed to web pages.")
	case edit.Style != nil && r.Kind != control.FeedOverlay:
		return control.Failure("Only an overlay has a look.")
	}
	if edit.NewKey {
		r.Key = rand.Text()
	}
	if edit.CORS != nil {
		r.CORS = *edit.CORS
	}
	if edit.Style != nil {
		r.Style, err = checkStyle(*edit.Style)
	}
	return err
}

// Remove ends a feed, and deletes its file if the feed created it.
func (h *Hub) Remove(id string) error {
	f, err := h.find(id)
	if err != nil {
		return err
	}
	return h.removeAll(func(r record) bool { return r.ID == f.ID })
}

// RemoveAccount removes the feeds of an account.
func (h *Hub) RemoveAccount(id string) error {
	return h.removeAll(func(r record) bool { return r.Account == id })
}

func (h *Hub) removeAll(doomed func(record) bool) error {
	h.editing.Lock()
	defer h.editing.Unlock()
	gone := h.selectFeeds(func(f *feed) bool { return doomed(f.record) })
	if len(gone) == 0 {
		return nil
	}
	saved, _ := h.stored()
	saved.Feeds = slices.DeleteFunc(saved.Feeds, doomed)
	if err := h.save(saved); err != nil {
		return err
	}
	h.writing.Lock()
	defer h.writing.Unlock()
	h.mu.Lock()
	h.feeds = slices.DeleteFunc(h.feeds, func(f *feed) bool { return slices.Contains(gone, f) })
	for _, f := range gone {
		f.cancel()
	}
	h.mu.Unlock()
	for _, f := range gone {
		if f.Kind == control.FeedBPMFile {
			_ = f.writeRate("") // A file that stays must not show a frozen pulse.
		}
		f.removeOwnFile()
	}
	h.syncPort()
	h.changed()
	return nil
}

func (r *record) removeOwnFile() {
	if r.Created {
		os.Remove(r.Path)
	}
}
