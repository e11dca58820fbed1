package follow

import (
	"strings"
	"testing"

	"tokentray/app/control"
	"tokentray/app/feed/obs"
	"tokentray/app/standin/obstest"
)

// overlay is a list of one feed.
type overlay struct {
	key, given string
	former     []string
}

func (o *overlay) address() string { return "http://127.0.0.1:21847/overlay?key=" + o.key }

func (o *overlay) changeKey() { o.former, o.key = append(o.former, o.key), o.key+"x" }

func (o *overlay) Source(id string) (Source, error) {
	browser := obs.Browser{Address: o.address(), FormerKeys: o.former, Size: obs.Size{Width: 600, Height: 240}}
	return Source{Source: browser, ID: id, Location: o.address(), Given: o.given}, nil
}

func (o *overlay) Followed() []Source {
	source, _ := o.Source("a")
	return []Source{source}
}

func (o *overlay) Login() control.OBSLogin { return control.OBSLogin{} }

func (o *overlay) Added(id, location string, _ control.OBSLogin) error {
	return o.Updated(id, location)
}

func (o *overlay) Updated(_, location string) error {
	o.given = location
	return nil
}

// shown returns a follower whose overlay is in OBS.
func shown(t *testing.T) (*Follower, *overlay, *obstest.OBS) {
	o, folder, feed := obstest.Start(t), t.TempDir(), &overlay{key: "k"}
	o.SaveSettings(folder, true)
	finder := obs.Finder{Folders: []string{folder}, Running: func() bool { return true }}
	f := New(feed, func() obs.Finder { return finder }, func() {})
	err := f.With(t.Context(), control.OBSLogin{}, func(s Session) error {
		_, _, err := s.Show(t.Context(), "a", "Heart rate")
		return err
	})
	if err != nil {
		t.Fatal(err)
	}
	return f, feed, o
}

func TestASourceThatIsUpToDateCostsNoConnection(t *testing.T) {
	f, _, o := shown(t)
	f.update(t.Context())
	o.With(func(s *obstest.State) {
		if s.Connections != 1 {
			t.Errorf("OBS had %d connections", s.Connections)
		}
	})
}

func TestAChangeWaitsForOBSAndSaysSo(t *testing.T) {
	f, feed, o := shown(t)
	o.Quit()
	feed.changeKey()
	if f.CatchUp(t.Context()); !strings.Contains(f.Problem().String(), "as soon as OBS is running") {
		t.Errorf("with OBS closed it says %q", f.Problem())
	}
	o.Open()
	f.CatchUp(t.Context())
	if got := o.Inputs()[0].Settings["url"]; got != feed.address() || feed.given != got || f.Problem() != nil {
		t.Errorf("OBS has %s, the list has %s, and it says %q", got, feed.given, f.Problem())
	}
}

func TestAChangedPasswordIsToldFromAClosedOBS(t *testing.T) {
	f, feed, o := shown(t)
	o.With(func(s *obstest.State) { s.Password = "another" })
	feed.changeKey()
	if f.CatchUp(t.Context()); !strings.Contains(f.Problem().String(), "rejected the connection") {
		t.Errorf("it says %q", f.Problem())
	}
}

func TestAReloadHappensOnce(t *testing.T) {
	f, _, o := shown(t)
	before := o.Inputs()[0].Loads
	f.Reload()
	f.update(t.Context())
	if f.update(t.Context()); o.Inputs()[0].Loads != before+1 {
		t.Errorf("it was loaded %d times more", o.Inputs()[0].Loads-before)
	}
}
