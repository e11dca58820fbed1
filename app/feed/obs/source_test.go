package obs

import (
	"errors"
	"reflect"
	"slices"
	"testing"

	"tokentray/app/standin/obstest"
)

type (
	state  = obstest.State
	object = obstest.Object
)

func overlay() Browser {
	return Browser{
		Address: "http://127.0.0.1:21847/overlay?key=new", FormerKeys: []string{"old"},
		Loader: `C:\Users\Zoë\page.html`, Size: Size{600, 240}, OtherSizes: []Size{{400, 200}},
	}
}

func open(t *testing.T, arrange func(*state)) (*obstest.OBS, *Session) {
	o, folder := obstest.Start(t), t.TempDir()
	o.With(arrange)
	o.SaveSettings(folder, true)
	s, err := finderOf(true, folder).Connect(t.Context(), login{}, login{})
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(s.Close)
	return o, s
}

func show(t *testing.T, s *Session, source Source, want Shown) {
	t.Helper()
	if got, err := s.Show(t.Context(), "Heart rate", source); got != want || err != nil {
		t.Fatalf("got %+v, %v; want %+v", got, err, want)
	}
}

func same[T any](t *testing.T, got, want T) {
	t.Helper()
	if !reflect.DeepEqual(got, want) {
		t.Errorf("got %+v, want %+v", got, want)
	}
}

func browser(name string, settings object) *obstest.Input {
	return &obstest.Input{Name: name, Kind: "browser_source", Settings: settings}
}

func TestANewSourceFitsTheCanvasAndTakesAFreeName(t *testing.T) {
	o, s := open(t, func(s *state) {
		s.Width, s.Height, s.NotReady, s.Password = 3840, 2160, 2, ""
		s.Inputs = append(s.Inputs, browser("Heart rate", object{"url": "https://example.com/overlay?key=new"}))
	})
	show(t, s, overlay(), Shown{Source: "Heart rate 2", Scene: "Scene", Created: true})
	same(t, o.Inputs()[0].Loads, 0)
	same(t, o.Inputs()[1].Settings, object{"url": overlay().Address, "width": 1200.0, "height": 480.0})
	o.With(func(s *state) {
		same(t, s.Scenes["Scene"][0].Transform, object{"alignment": 9.0, "positionX": 64.0, "positionY": 2096.0})
	})
}

func TestInStudioModeItGoesToThePreview(t *testing.T) {
	for _, old := range []bool{false, true} {
		o, s := open(t, func(s *state) { s.Old, s.Preview, s.Scenes["Next"] = old, "Next", nil })
		show(t, s, overlay(), Shown{Source: "Heart rate", Scene: "Next", Preview: true, Created: true})
		o.With(func(s *state) { same(t, len(s.Scenes["Scene"]), 0) })
	}
}

func TestAgainUpdatesTheRenamedSourceAndKeepsThePersonsChanges(t *testing.T) {
	o, s := open(t, func(*state) {})
	show(t, s, overlay(), Shown{Source: "Heart rate", Scene: "Scene", Created: true})
	o.With(func(s *state) {
		s.Rename("Heart rate", "Puls")
		s.Inputs[0].Settings = object{"url": "http://localhost:9/overlay?key=old", "width": 900, "height": 360, "css": "x"}
		s.Scenes["Scene"][0].Hidden, s.Scenes["Scene"][0].Transform = true, nil
	})
	show(t, s, overlay(), Shown{Source: "Puls", Scene: "Scene"})
	same(t, o.Inputs()[0].Settings, object{"url": overlay().Address, "width": 900, "height": 360, "css": "x"})
	o.With(func(s *state) {
		same(t, s.Scenes["Scene"], []*obstest.Item{{ID: 1, Source: "Puls"}})
		s.Inputs[0].Settings["width"], s.Inputs[0].Settings["height"] = 400, 200
		s.Program, s.Scenes["Other"] = "Other", nil
	})
	show(t, s, overlay(), Shown{Source: "Puls", Scene: "Other"})
	same(t, len(o.Inputs()), 1)
	same(t, o.Inputs()[0].Settings["width"], 600.0)
}

func TestADroppedPageInANestedGroupIsOursAndIsNotAddedTwice(t *testing.T) {
	dropped := object{"is_local_file": true, "local_file": "c:/users/Zoë/page.html"}
	o, s := open(t, func(s *state) {
		s.Inputs = append(s.Inputs, browser("page.html", dropped))
		s.Scenes["Scene"], s.Scenes["Inner"] = []*obstest.Item{{Source: "Inner"}}, []*obstest.Item{{Source: "Group"}}
		s.Groups["Group"] = []*obstest.Item{{Source: "page.html"}}
	})
	show(t, s, overlay(), Shown{Source: "page.html", Scene: "Scene"})
	same(t, len(o.Inputs()[0].Settings), 2)
	same(t, o.Inputs()[0].Loads, 1)
	o.With(func(s *state) { same(t, len(s.Scenes["Scene"]), 1) })
}

func TestRemovalTakesOnlyOursAndItCanBeAddedAgain(t *testing.T) {
	o, s := open(t, func(s *state) {
		s.Inputs = append(s.Inputs,
			browser("Another feed", object{"url": "http://127.0.0.1:21847/overlay?key=other"}),
			browser("Blank", object{}),
			browser("Reused", object{"url": overlay().Address, "is_local_file": true, "local_file": "/chat.html"}),
			browser("Copy", object{"url": overlay().Address}))
	})
	names, err := s.Remove(t.Context(), overlay())
	if err != nil || !slices.Equal(names, []string{"Copy"}) || len(o.Inputs()) != 3 {
		t.Fatal(names, err, o.Inputs())
	}
	show(t, s, overlay(), Shown{Source: "Heart rate", Scene: "Scene", Created: true})
}

func TestEachSystemsTextSourceFollowsTheFile(t *testing.T) {
	for kind, names := range map[string][2]string{"text_gdiplus_v3": {"file", "color"}, "text_ft2_source_v2": {"text_file", "color1"}} {
		o, s := open(t, func(s *state) { s.Kinds = []string{"text_ft2_source", kind} })
		if _, err := s.Show(t.Context(), "Heart rate", overlay()); !errors.Is(err, ErrNoBrowser) {
			t.Fatal(err)
		}
		show(t, s, Text{Path: "/a.txt"}, Shown{Source: "Heart rate", Scene: "Scene", Created: true})
		show(t, s, Text{Path: "/b.txt", FormerPaths: []string{"/a.txt"}}, Shown{Source: "Heart rate", Scene: "Scene"})
		same(t, o.Inputs()[0].Settings[names[0]], "/b.txt")
		same[any](t, o.Inputs()[0].Settings[names[1]], float64(0xffffffff))
	}
}
