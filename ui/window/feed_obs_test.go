//go:build !nogui

package window

// These steps of TestAPersonsFirstVisit are about OBS and the command feed.

import (
	"crypto/sha256"
	"encoding/base64"
	"fmt"
	"io"
	"net"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/coder/websocket"
	"github.com/coder/websocket/wsjson"

	"tokentray/app/control"
)

// follow returns the page that a link leads to. The link must hold no key, because it is a program's argument.
func (s *session) follow(link string) string {
	response, err := http.Get(link)
	if err != nil || strings.Contains(link, "key") {
		s.Fatal(link, err)
	}
	defer response.Body.Close()
	page, _ := io.ReadAll(response.Body)
	return string(page)
}

// agreeableOBS wants the password “right”, has only a text source, and does whatever it is asked.
func agreeableOBS(w http.ResponseWriter, r *http.Request) {
	conn, err := websocket.Accept(w, r, nil)
	if err != nil {
		return
	}
	defer conn.CloseNow() //nolint:errcheck // Nothing is left to say.
	digest := func(text string) string {
		sum := sha256.Sum256([]byte(text))
		return base64.StdEncoding.EncodeToString(sum[:])
	}
	reply := `{"op":0,"d":{"obsWebSocketVersion":"5","authentication":{"salt":"","challenge":""}}}`
	for conn.Write(r.Context(), websocket.MessageText, []byte(reply)) == nil {
		var in struct {
			D struct{ Authentication, RequestID string }
		}
		switch {
		case wsjson.Read(r.Context(), conn, &in) != nil:
			return
		case in.D.RequestID != "":
			const answer = `{"op":7,"d":{"requestId":%q,"requestStatus":{"result":true},
				"responseData":{"sceneName":"Game","inputKinds":["text_ft2_source"]}}}`
			reply = fmt.Sprintf(answer, in.D.RequestID)
		case in.D.Authentication == digest(digest("right")):
			reply = `{"op":2,"d":{}}`
		default:
			_ = conn.Close(4009, "") // The client may be gone.
		}
	}
}

// installOBS writes OBS's settings, with that password in them. OBS answers while isOpen is set.
func (s *session) installOBS(password string) (isOpen *atomic.Bool) {
	isOpen = new(atomic.Bool)
	obs := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if isOpen.Load() {
			agreeableOBS(w, r)
		}
	}))
	s.Cleanup(obs.Close)
	home := s.TempDir()
	for _, variable := range []string{"HOME", "XDG_CONFIG_HOME", "AppData"} {
		s.Setenv(variable, home)
	}
	config, _ := os.UserConfigDir()
	port := obs.Listener.Addr().(*net.TCPAddr).Port
	settings := fmt.Appendf(nil, "[OBSWebSocket]\nServerEnabled=true\nServerPort=%d\nServerPassword=%s\n", port, password)
	folder := filepath.Join(config, "obs-studio")
	if os.MkdirAll(folder, 0o700) != nil || os.WriteFile(filepath.Join(folder, "global.ini"), settings, 0o600) != nil {
		s.Fatal("OBS's settings cannot be written")
	}
	return isOpen
}

func theOBSPageSaysWhatToDoAndGoesOnByItself(s *session) {
	isOpen := s.installOBS("")
	s.openRow("Overlay")
	s.press("Add to OBS")
	s.sees("Tokentray continues automatically")
	s.setStreaming(true) // As when the person starts OBS.
	defer s.setStreaming(false)
	isOpen.Store(true)
	s.sees("Enter the OBS password")
	s.typeAndEnter("wrong")
	s.sees("OBS rejected that password.")
	s.typeAndEnter("right")
	s.sees("of the scene “Game”")
	s.sees("This OBS has no browser source")
	s.sees("saves the password")
	s.press("Done")

	s.until("the text source's feed is known", func() bool { return len(s.snapshot.Feeds) == 2 && s.snapshot.Feeds[1].InOBS })
	s.row("Demo")
	openFeed(s.ui, s.snapshot.Feeds[1])
	s.sees("Update in OBS")
	isOpen.Store(false)
	s.press("Remove…")
	s.press("Remove")
	s.sees("untick the box")
	isOpen.Store(true)
	s.press("Remove")
	s.until("the feed has gone", func() bool { return len(s.snapshot.Feeds) == 1 && !s.Dialogs.IsOpen() })
}

func aCommandShowsItsFailureButNotOnStream(s *session) {
	if runtime.GOOS == "windows" {
		return
	}
	s.Pages.Push(newCommandPage(s.ui, s.snapshot.Accounts[0]))
	s.typeAndEnter("no-such-program")
	s.sees("Could not find")
	command := control.Command{Args: []string{"sh", "-c", "echo no luck with $TOKENTRAY_TOKEN; exit 3"}}
	addFeed(s.ui, control.FeedRequest{Account: s.snapshot.Accounts[0].ID, Kind: control.FeedCommand, Command: command}, s.Toasts.Fault)
	s.sees("exit code 3")
	s.sees("no luck with ••••••••")
	s.sees(command.String())

	s.setStreaming(true)
	s.Pages.Push(feedPage(s.ui, s.snapshot.Feeds[1]))
	s.sees("exit code 3")
	if strings.Contains(s.text(), "no luck") || strings.Contains(s.text(), "Run now") {
		s.Error("streaming mode shows", s.text())
	}
	s.press("Show command")
	s.sees(command.String())
	s.press("Remove…")
	s.press("Remove")
	s.until("the feed has gone", func() bool { return len(s.snapshot.Feeds) == 1 })
	s.setStreaming(false)
}

func TestArgumentsAreSplitAsPeopleTypeThem(t *testing.T) {
	for line, want := range map[string][]string{
		` a  b `:                        {"a", "b"},
		`"C:\My Bot\" --name="a b" ""`:  {`C:\My Bot\`, "--name=a b", ""},
		`'say "hi"' Zoë's $HOME %X% *;`: {`say "hi"`, "Zoë's", "$HOME", "%X%", "*;"},
	} {
		if got, closed := splitArguments(line); !closed || !slices.Equal(got, want) {
			t.Errorf("%s gave %q", line, got)
		}
	}
	if _, closed := splitArguments(`"a b`); closed {
		t.Error("an open quotation mark passed")
	}
}
