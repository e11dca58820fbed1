// Package obstest is a stand-in for OBS, with a browser source, written from obs-websocket's protocol document.
//
// Start at [Start]. It fails the test on whatever that document does not allow.
package obstest

import (
	"crypto/rand"
	"crypto/sha256"
	"encoding/base64"
	"encoding/json"
	"fmt"
	"maps"
	"net"
	"net/http"
	"os"
	"path/filepath"
	"sync"
	"testing"

	"github.com/coder/websocket"
	"github.com/coder/websocket/wsjson"

	"tokentray/app/standin"
)

// Object is a JSON object.
type Object = map[string]any

// Input is a source.
type Input struct {
	Name, Kind string
	Settings   Object
	// Loads counts how often a browser source has loaded its page.
	Loads int
	// Removed is set for an input that OBS still lists, as the real one does while something refers to it.
	Removed bool
}

// Item is a source in a scene. The source may be a scene or a group.
type Item struct {
	ID        int
	Source    string
	Hidden    bool
	Transform Object
}

// State is all that a test can set and see.
type State struct {
	// Password is empty if none is asked for.
	Password string
	Kinds    []string
	// Old has it answer as obs-websocket 5.1 does.
	Old           bool
	Width, Height int
	// Program is the live scene. Preview is empty unless it is in studio mode.
	Program, Preview string
	Scenes, Groups   map[string][]*Item
	Inputs           []*Input
	// NotReady is how many requests are still to be turned away, as while OBS loads.
	NotReady    int
	Connections int
}

// OBS is the stand-in.
type OBS struct {
	Port int

	t        testing.TB
	listener net.Listener
	mu       sync.Mutex
	state    State
}

// Start runs it on a free port until the test ends, with one empty scene called Scene.
func Start(t testing.TB) *OBS {
	o := &OBS{Port: standin.ReservePort(t), t: t, state: State{
		Password: rand.Text(), Kinds: []string{"image_source", "browser_source", "text_ft2_source_v2"},
		Width: 1920, Height: 1080, Program: "Scene", Scenes: map[string][]*Item{"Scene": nil}, Groups: map[string][]*Item{},
	}}
	o.Open()
	return o
}

// Open starts it again after [OBS.Quit], with the same port and scenes.
func (o *OBS) Open() {
	o.listener = standin.Listen(o.t, fmt.Sprintf("127.0.0.1:%d", o.Port))
	go http.Serve(o.listener, http.HandlerFunc(o.serve)) //nolint:errcheck // It ends when it is closed.
}

// Quit closes the port.
func (o *OBS) Quit() { o.listener.Close() }

// With gives a function the state, to read or to change.
func (o *OBS) With(use func(*State)) {
	o.mu.Lock()
	defer o.mu.Unlock()
	use(&o.state)
}

// Inputs returns a copy of the inputs that are not removed.
func (o *OBS) Inputs() (inputs []Input) {
	o.With(func(s *State) {
		for _, in := range s.Inputs {
			if !in.Removed {
				inputs = append(inputs, Input{Name: in.Name, Kind: in.Kind, Settings: maps.Clone(in.Settings), Loads: in.Loads})
			}
		}
	})
	return inputs
}

// SaveSettings writes its port and password into a folder, as OBS 30.2 and later do.
func (o *OBS) SaveSettings(folder string, enabled bool) {
	var content []byte
	var err error
	o.With(func(s *State) {
		content, err = json.Marshal(Object{
			"server_enabled": enabled, "server_port": o.Port, "auth_required": s.Password != "", "server_password": s.Password,
		})
	})
	folder = filepath.Join(folder, "plugin_config", "obs-websocket")
	if err == nil {
		err = os.MkdirAll(folder, 0o700)
	}
	if err == nil {
		err = os.WriteFile(filepath.Join(folder, "config.json"), content, 0o600)
	}
	if err != nil {
		o.t.Fatal(err)
	}
}

type frame struct {
	Op   int    `json:"op"`
	Data Object `json:"d"`
}

func (o *OBS) serve(w http.ResponseWriter, r *http.Request) {
	conn, err := websocket.Accept(w, r, nil)
	if err != nil {
		return
	}
	defer conn.CloseNow() //nolint:errcheck // Nothing is left to say.
	greeting, proof := o.greet()
	for reply, identified := greeting, false; wsjson.Write(r.Context(), conn, reply) == nil; identified = true {
		var in frame
		kind, content, err := conn.Read(r.Context())
		switch {
		case err != nil:
			return
		case kind != websocket.MessageText || json.Unmarshal(content, &in) != nil:
			o.t.Errorf("OBS cannot decode %q", content)
			return
		case identified && in.Op == 6:
			reply = frame{7, o.answer(in.Data)}
		case identified || in.Op != 1 || in.Data["rpcVersion"] != 1.0 || in.Data["eventSubscriptions"] != 0.0:
			o.t.Errorf("OBS did not expect %s", content)
			return
		case proof != "" && in.Data["authentication"] != proof:
			_ = conn.Close(4009, "Authentication failed.") // The client may be gone.
			return
		default:
			reply = frame{2, Object{"negotiatedRpcVersion": 1}}
		}
	}
}

// greet returns the first message, and the proof of the password that must answer it.
func (o *OBS) greet() (greeting frame, proof string) {
	o.mu.Lock()
	defer o.mu.Unlock()
	o.state.Connections++
	greeting = frame{0, Object{"obsWebSocketVersion": "5.7.0", "rpcVersion": 1}}
	if o.state.Password == "" {
		return greeting, ""
	}
	salt, challenge := rand.Text(), rand.Text()
	greeting.Data["authentication"] = Object{"salt": salt, "challenge": challenge}
	proof = o.state.Password
	for _, suffix := range []string{salt, challenge} {
		sum := sha256.Sum256([]byte(proof + suffix))
		proof = base64.StdEncoding.EncodeToString(sum[:])
	}
	return greeting, proof
}
