package feed

import (
	"context"
	"errors"
	"os"
	"path/filepath"
	"slices"

	"tokentray/app/control"
	"tokentray/app/feed/obs"
	"tokentray/app/feed/obs/follow"
	"tokentray/auth/phrase"
)

// showable is a kind that OBS can show.
type showable interface {
	// source describes the feed to OBS. former is the feed's [obsLink.Former].
	source(v control.Feed, former []string) obs.Source
}

// obsLink is what a feed remembers of OBS, on this computer only.
type obsLink struct {
	// Given is the address or path that OBS last got. It is empty unless the person has added the feed to OBS.
	Given string `json:"given,omitempty"`
	// Former are the feed's earlier keys or paths, by which a source that missed a change is still known.
	Former []string `json:"former,omitempty"`
}

func inOBS(r record) bool { return r.OBS.Given != "" }

// after returns the link as it is once a feed has been edited.
func (l obsLink) after(old, next kind) obsLink {
	const mostFormer = 16
	_, canShow := old.(showable)
	was, is := old.describe(), next.describe()
	if canShow && was.knownBy() != is.knownBy() {
		l.Former = append([]string{was.knownBy()}, l.Former[:min(len(l.Former), mostFormer-1)]...)
	}
	return l
}

// obsFeeds is the list as the follower of OBS sees it.
type obsFeeds struct{ hub *Hub }

var _ follow.Feeds = obsFeeds{}

func (o obsFeeds) Followed() (sources []follow.Source) {
	for _, f := range o.hub.selectFeeds(inOBS) {
		if source, err := o.Source(f.id); err == nil {
			sources = append(sources, source)
		}
	}
	return sources
}

func (o obsFeeds) Source(id string) (follow.Source, error) {
	f, err := o.hub.find(id)
	if err != nil {
		return follow.Source{}, err
	}
	r := f.current()
	shown, canShow := r.kind.(showable)
	switch {
	case !canShow:
		return follow.Source{}, phrase.Failure("Only an overlay or a heart rate file can be shown in OBS.")
	case r.Unconfirmed:
		return follow.Source{}, phrase.Saying(r.kind.describe().consent).At(control.FieldConfirm)
	}
	// A path that this feed has left may be another's by now.
	former := slices.DeleteFunc(slices.Clone(r.OBS.Former), func(path string) bool {
		return len(o.hub.selectFeeds(func(other record) bool { return other.kind.describe().Path == path })) > 0
	})
	v := f.view()
	return follow.Source{Source: shown.source(v, former), ID: f.id, Location: v.Location(), Given: r.OBS.Given}, nil
}

func (o obsFeeds) Login() control.OBSLogin { return o.hub.stored().OBS }

func (o obsFeeds) Added(id, location string, typed control.OBSLogin) error {
	return o.hub.amend(id, func(saved *stored, r *record) { saved.OBS, r.OBS.Given = typed, location })
}

func (o obsFeeds) Updated(id, location string) error {
	return o.hub.amend(id, func(_ *stored, r *record) {
		if inOBS(*r) {
			r.OBS.Given = location
		}
	})
}

// AddToOBS shows a feed in OBS's current scene. From then on its source is kept up to date.
func (h *Hub) AddToOBS(ctx context.Context, request control.OBSRequest) (placed control.OBSPlacement, err error) {
	source, err := obsFeeds{h}.Source(request.ID)
	if err != nil {
		return placed, err
	}
	id, name := source.ID, h.around.Translate(phrase.Of("Heart rate"))
	err = h.OBS.With(ctx, request.Login, func(session follow.Session) error {
		placed.Where, placed.Login, err = session.Show(ctx, id, name)
		if !errors.Is(err, obs.ErrNoBrowser) {
			return err
		}
		placed.Instead = phrase.Of("This OBS has no browser source, so it cannot show the overlay. Tokentray added a text source instead, which shows your heart rate from a file. For a browser source, install OBS from obsproject.com.")
		if id, err = h.rateFileFor(ctx, id); err == nil {
			placed.Where, placed.Login, err = session.Show(ctx, id, name)
		}
		return err
	})
	if err == nil {
		placed.Feed, err = h.Get(id)
	}
	return placed, err
}

// rateFileFor returns a heart-rate file of an overlay's account: the one in OBS, or any that works, or a new one.
func (h *Hub) rateFileFor(ctx context.Context, overlayID string) (id string, err error) {
	overlay, err := h.find(overlayID)
	if err != nil {
		return "", err
	}
	suits := func(r record) bool {
		return r.Account == overlay.account && r.Kind == control.FeedBPMFile && !r.Unconfirmed
	}
	shown := h.selectFeeds(func(r record) bool { return suits(r) && inOBS(r) })
	for _, f := range append(shown, h.selectFeeds(suits)...) {
		if !f.view().Mend.NeedsConfirm() {
			return f.id, nil
		}
	}
	if err := os.MkdirAll(h.around.overlayFolder(), 0o700); err != nil {
		return "", fileFault(err)
	}
	path := filepath.Join(h.around.overlayFolder(), "heart-rate-"+overlay.id+".txt")
	added, err := h.Add(ctx, control.FeedRequest{Account: overlay.account, Kind: control.FeedBPMFile, Path: path})
	return added.ID, err
}

// RemoveFromOBS removes a feed's sources from OBS, and returns their names. The feed stays.
func (h *Hub) RemoveFromOBS(ctx context.Context, id string) (names []string, err error) {
	source, err := obsFeeds{h}.Source(id)
	if err != nil {
		return nil, err
	}
	err = h.OBS.With(ctx, control.OBSLogin{}, func(session follow.Session) error {
		if names, err = session.Remove(ctx, source.ID); err != nil {
			return err
		}
		return h.forgetOBS(source.ID)
	})
	return names, err
}

func (h *Hub) forgetOBS(id string) error {
	return h.amend(id, func(_ *stored, r *record) { r.OBS.Given = "" })
}
