package obs

import (
	"net"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"golang.org/x/text/encoding/unicode"

	"tokentray/app/control"
	"tokentray/app/standin/obstest"
	"tokentray/auth/phrase"
)

type login = control.OBSLogin

func finderOf(running bool, folders ...string) Finder {
	return Finder{Folders: folders, Running: func() bool { return running }}
}

func TestSettingsAreReadAsOBSReadsThem(t *testing.T) {
	const ini = "[General]\nServerPort=1\n\n[OBSWebSocket]\nServerEnabled=true\nServerPort=4460\n" +
		"#ServerPort=2\nServerPassword=\"a=b; #é\\\\n\"\n\n[Other]\nServerPassword=no\n"
	const config = "plugin_config/obs-websocket/config.json"
	wide, _ := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(ini)
	fromINI := []settings{{OBSLogin: login{Port: 4460, Password: `"a=b; #é\n"`}, enabled: true}}
	for name, c := range map[string]struct {
		file, content string
		want          []settings
	}{
		"OBS 29":          {"global.ini", "\ufeff" + ini, fromINI},
		"Windows":         {"global.ini", "\ufeff" + strings.ReplaceAll(ini, "\n", "\r\n"), fromINI},
		"UTF-16":          {"global.ini", wide, fromINI},
		"section first":   {"global.ini", "\ufeff" + ini[strings.Index(ini, "[OBS"):], fromINI},
		"moved out of it": {"global.ini", "[General]\nFirstRun=true\n[OBSWebSocket]\n", nil},
		"OBS 31": {config, `{"server_enabled": true, "server_port": 4460, "server_password": "p\u00e9"}`,
			[]settings{{OBSLogin: login{Port: 4460, Password: "pé"}, enabled: true}}},
		"wrong types": {config, `{"server_enabled": "true", "server_port": "1", "server_password": "p"}`,
			[]settings{{OBSLogin: login{Port: 4455, Password: "p"}}}},
		"cut short": {config, `{"server_enabled": tr`, nil},
	} {
		folder := t.TempDir()
		path := filepath.Join(folder, c.file)
		if os.MkdirAll(filepath.Dir(path), 0o700) != nil || os.WriteFile(path, []byte(c.content), 0o400) != nil {
			t.Fatal("cannot write", path)
		}
		got := readSettings([]string{folder})
		if len(got) != len(c.want) || got != nil && (got[0].OBSLogin != c.want[0].OBSLogin || got[0].enabled != c.want[0].enabled) {
			t.Errorf("%s: got %+v, want %+v", name, got, c.want)
		}
	}
}

func TestEachObstacleIsToldApart(t *testing.T) {
	for _, c := range []struct {
		running, enabled, listening bool
		typed                       login
		fault                       phrase.Fault
		says                        string
	}{
		{false, true, false, login{}, control.OBSClosed, "not running"},
		{false, false, false, login{}, control.OBSClosed, "Enable WebSocket server"},
		{true, false, false, login{}, control.OBSServerOff, "Enable WebSocket server"},
		{true, true, false, login{}, control.OBSSilent, "Safe Mode"},
		{true, true, true, login{}, control.OBSPassword, "needs a password"},
		{true, true, true, login{Password: "guess"}, control.OBSPassword, "rejected that password"},
		{true, true, true, login{Port: 70000}, phrase.Failed, "from 1 to 65535"},
	} {
		o, folder := obstest.Start(t), t.TempDir()
		o.SaveSettings(folder, c.enabled)
		o.With(func(s *obstest.State) { s.Password = "given at launch" })
		if !c.listening {
			o.Quit()
		}
		_, err := finderOf(c.running, folder).Connect(t.Context(), c.typed, login{})
		if got := phrase.Explain(err); got.Fault != c.fault || !strings.Contains(got.Error(), c.says) {
			t.Errorf("%+v: got %s: %v", c, got.Fault, err)
		}
	}
}

func TestStreamlabsIsNotTakenForAnOBSWhoseServerIsOff(t *testing.T) {
	o, on, off := obstest.Start(t), t.TempDir(), t.TempDir()
	o.SaveSettings(on, true)
	o.SaveSettings(off, false)
	connect := func(folder string) (*Session, error) {
		finder := finderOf(true, folder)
		finder.Streamlabs = finder.Running
		return finder.Connect(t.Context(), login{}, login{})
	}
	s, err := connect(on)
	if err != nil {
		t.Fatal("an OBS beside Streamlabs was not reached:", err)
	}
	s.Close()
	o.Quit()
	for _, folder := range []string{on, off} {
		if _, err := connect(folder); phrase.Explain(err).Fault != control.OBSIsStreamlabs || strings.Contains(err.Error(), "WebSocket") {
			t.Error("got", err)
		}
	}
}

func TestOnlyWhatTheSettingsLackIsLeftToKeep(t *testing.T) {
	o, gone := obstest.Start(t), obstest.Start(t)
	for _, each := range []*obstest.OBS{o, gone} {
		each.With(func(s *obstest.State) { s.Password = "secret" })
	}
	own, stale := t.TempDir(), t.TempDir()
	o.SaveSettings(own, true)
	gone.SaveSettings(stale, true)
	gone.Quit()
	both, port := login{Port: o.Port, Password: "secret"}, login{Port: o.Port}
	for name, c := range map[string]struct {
		folders           []string
		typed, kept, want login
	}{
		"the second installation":  {[]string{stale, own}, login{}, login{}, login{}},
		"typed needlessly":         {[]string{own}, both, login{}, login{}},
		"portable":                 {nil, both, login{}, both},
		"portable, later":          {nil, login{}, both, both},
		"a port given at launch":   {[]string{stale}, port, login{}, port},
		"that port, later":         {[]string{stale}, login{}, port, port},
		"a kept password is stale": {[]string{own}, login{}, login{Port: o.Port, Password: "old"}, login{}},
	} {
		s, err := finderOf(true, c.folders...).Connect(t.Context(), c.typed, c.kept)
		if err != nil {
			t.Fatal(name, err)
		}
		s.Close()
		if s.Typed != c.want {
			t.Errorf("%s: got %+v, want %+v", name, s.Typed, c.want)
		}
	}
}

func TestAnotherProgramAtThePortIsNotFollowed(t *testing.T) {
	elsewhere := httptest.NewServer(http.HandlerFunc(func(http.ResponseWriter, *http.Request) {
		t.Error("the redirect was followed")
	}))
	defer elsewhere.Close()
	other := httptest.NewServer(http.RedirectHandler(elsewhere.URL, http.StatusFound))
	defer other.Close()
	_, err := finderOf(true).Connect(t.Context(), login{Port: other.Listener.Addr().(*net.TCPAddr).Port}, login{})
	if phrase.Explain(err).Fault != control.OBSSilent {
		t.Error(err)
	}
}
