package follow

import (
	"context"

	"tokentray/app/control"
	"tokentray/app/feed/obs"
	"tokentray/auth/phrase"
)

// Check says what keeps Tokentray from OBS, if anything does.
func (f *Follower) Check(ctx context.Context, typed control.OBSLogin) error {
	session, err := f.find().Connect(ctx, typed, f.feeds.Login())
	if err == nil {
		session.Close()
	}
	return err
}

// Session is a conversation with OBS, during which nothing else talks to it.
type Session struct {
	feeds Feeds
	obs   *obs.Session
}

// With connects, and runs a job.
func (f *Follower) With(ctx context.Context, typed control.OBSLogin, job func(Session) error) error {
	if err := f.takeTurn(ctx); err != nil {
		return err
	}
	defer f.wake() // Other feeds may have been waiting for this login.
	defer f.endTurn()
	session, err := f.find().Connect(ctx, typed, f.feeds.Login())
	if err != nil {
		return err
	}
	defer session.Close()
	return job(Session{f.feeds, session})
}

// Show puts a feed into OBS's current scene, and says where it is and what is kept of the login. From then on it is followed.
func (s Session) Show(ctx context.Context, id, name string) (where, login phrase.Text, err error) {
	source, err := s.feeds.Source(id)
	if err != nil {
		return nil, nil, err
	}
	shown, err := s.obs.Show(ctx, name, source.Source)
	if err != nil {
		return nil, nil, err
	}
	return describeShown(shown), describeLogin(s.obs.Typed), s.feeds.Added(id, source.Location, s.obs.Typed)
}

// Remove removes a feed's sources, and returns their names.
func (s Session) Remove(ctx context.Context, id string) ([]string, error) {
	source, err := s.feeds.Source(id)
	if err != nil {
		return nil, err
	}
	return s.obs.Remove(ctx, source.Source)
}

func describeShown(shown obs.Shown) phrase.Text {
	names := phrase.With{"Source": phrase.Printable(shown.Source), "Scene": phrase.Printable(shown.Scene)}
	text := phrase.Of("The source “{{.Source}}” in the scene “{{.Scene}}” is up to date.", names)
	if shown.Created {
		text = phrase.Of("The source “{{.Source}}” is at the bottom left of the scene “{{.Scene}}”.", names)
	}
	if shown.Preview {
		return text.And(phrase.Of("OBS is in Studio Mode, so that is the scene in the preview."))
	}
	return text
}

func describeLogin(kept control.OBSLogin) phrase.Text {
	switch {
	case kept.Password != "":
		return phrase.Of("Tokentray saves the password, encrypted, for as long as it updates a source in OBS.")
	case kept.Port != 0:
		return phrase.Of("Tokentray remembers the OBS port, and saves no password.")
	}
	return phrase.Of("Tokentray read the port and password from OBS's settings. It did not change or save them.")
}
