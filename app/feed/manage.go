package feed

import (
	"context"
	"slices"
	"strings"

	"tokentray/app/control"
	"tokentray/app/feed/file"
	"tokentray/auth/phrase"
)

// Add starts a feed. A token file has been written when it returns.
func (h *Hub) Add(ctx context.Context, request control.FeedRequest) (control.Feed, error) {
	if h.unreadable != nil {
		return control.Feed{}, h.unreadable
	}
	request.Page = h.withoutTokens(request.Page)
	r := record{header{ID: file.NewID(), Account: request.Account, Kind: request.Kind}, newKind(request)}
	if err := h.check(&r); err != nil {
		return control.Feed{}, err
	}
	f := h.newFeed(r)
	err := r.kind.prepare(ctx, f, allowed{replace: request.Replace, force: request.Force})
	if err == nil {
		err = f.takeFile(r.kind, request.Replace)
	}
	if err == nil {
		err = h.insert(f)
	}
	if err != nil {
		h.files.Undo(f.id)
		return control.Feed{}, err
	}
	return f.view(), nil
}

// check refuses a new feed whose options are bad or whose account does not suit it, and gives it the account's id.
func (h *Hub) check(r *record) error {
	account, err := h.accounts.Account(r.Account)
	if err != nil {
		return err
	}
	r.Account = account.ID
	if r.kind.describe().heartRate && !account.HeartRate {
		return phrase.Failure("This account has no heart rate. Use the demo, or a Pulsoid account that may read heart rate.")
	}
	return r.kind.check()
}

func (h *Hub) insert(f *feed) error {
	h.editing.Lock()
	defer h.editing.Unlock()
	defer h.publish()
	r := f.current()
	if hasAddress(r) {
		if err := h.Port.Open(); err != nil {
			return err
		}
	}
	saved := h.stored()
	saved.Feeds = append(saved.Feeds, r)
	if err := h.save(saved); err != nil {
		return err
	}
	h.launch(f)
	return nil
}

func (h *Hub) find(id string) (*feed, error) {
	found := h.selectFeeds(func(r record) bool { return strings.EqualFold(r.ID, strings.TrimSpace(id)) })
	if len(found) == 0 {
		return nil, errNoFeed(id)
	}
	return found[0], nil
}

func errNoFeed(id string) error {
	return phrase.Failure("There is no feed with the ID “{{.ID}}”. Run “tokentray feed list” to see the IDs.",
		phrase.With{"ID": phrase.Printable(id)})
}

// Get returns one feed, with its address.
func (h *Hub) Get(id string) (control.Feed, error) {
	f, err := h.find(id)
	if err != nil {
		return control.Feed{}, err
	}
	return f.view(), nil
}

// Edit changes a feed's options, or confirms it. A new key cuts off all who have the old one.
func (h *Hub) Edit(ctx context.Context, changes control.FeedEdit) (control.Feed, error) {
	f, err := h.find(changes.ID)
	if err != nil {
		return control.Feed{}, err
	}
	f.changing.Lock()
	defer f.changing.Unlock()
	if isClosed(f.gone) {
		return control.Feed{}, errNoFeed(changes.ID)
	}
	if changes.Page != nil {
		changes.Page = new(h.withoutTokens(*changes.Page))
	}
	next, err := f.current().edited(changes)
	if err != nil {
		return control.Feed{}, err
	}
	changesPlace := changes.Path != nil || changes.Key != nil || changes.ClientIDKey != nil
	switch {
	case changes.Confirm:
		err = h.confirm(ctx, f, next, allowed{replace: changes.Replace, force: changes.Force})
	case changesPlace, changes.Prefix != nil:
		err = phrase.Failure("Changing the file, key or prefix writes to the file at once. Confirm the change to continue.").At(control.FieldConfirm)
	default:
		err = h.update(f, next)
	}
	if err == nil && changes.ForgetOBS {
		err = h.forgetOBS(f.id)
	}
	if err != nil {
		return control.Feed{}, err
	}
	if changes.NewKey || changes.Path != nil {
		h.OBS.CatchUp(h.ctx)
	}
	return f.view(), nil
}

// confirm prepares a feed afresh, as if it were new. It needs the feed's changing held.
func (h *Hub) confirm(ctx context.Context, f *feed, next record, allow allowed) error {
	f.stop()
	defer f.start()
	if !awaitClosed(stopPatience, f.stopped) {
		return errNoAnswer()
	}
	if err := next.kind.prepare(ctx, f, allow); err != nil {
		return err
	}
	// The list comes first, since it is easier to put back than a person's file.
	before := f.current()
	next.Unconfirmed = false
	if err := h.update(f, next); err != nil {
		return err
	}
	err := f.takeFile(next.kind, allow.replace)
	if err != nil {
		// Failing this, the feed says that its change was interrupted.
		_ = h.amend(f.id, func(_ *stored, r *record) { *r = before })
	}
	return err
}

// update gives a feed the options of an edited record.
func (h *Hub) update(f *feed, next record) error {
	return h.amend(f.id, func(_ *stored, r *record) {
		r.OBS = r.OBS.after(r.kind, next.kind)
		r.kind, r.Unconfirmed = next.kind, next.Unconfirmed
	})
}

// amend saves a change to a feed's record, and then puts it to use.
func (h *Hub) amend(id string, change func(*stored, *record)) error {
	h.editing.Lock()
	defer h.editing.Unlock()
	saved := h.stored()
	i := slices.IndexFunc(saved.Feeds, func(r record) bool { return r.ID == id })
	if i < 0 {
		return errNoFeed(id)
	}
	change(&saved, &saved.Feeds[i])
	if err := h.save(saved); err != nil {
		return err
	}
	h.mu.Lock()
	h.feeds[i].record = saved.Feeds[i]
	h.mu.Unlock()
	h.publish()
	return nil
}

// SetPort moves every address to another port, if that is free.
func (h *Hub) SetPort(number int) error {
	if number == h.Port.Number() {
		return nil
	}
	defer h.OBS.CatchUp(h.ctx)
	h.editing.Lock()
	defer h.editing.Unlock()
	defer h.publish()
	saved := h.stored()
	saved.Port = number
	return h.Port.Move(number, func() error { return h.save(saved) })
}
