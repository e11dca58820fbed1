package control

import (
	"context"
	"encoding/json"
	"io"
	"net/http"

	"tokentray/auth/phrase"
)

const (
	eventsPath = "/v1/events"
	// maxRequestSize leaves room for an imported file.
	maxRequestSize = 96 << 20
)

// Call is one typed request and its reply.
type Call[In, Out any] struct{ name string }

func (c Call[In, Out]) path() string { return "/v1/" + c.name }

// Handle makes answer the call's answer.
func (c Call[In, Out]) Handle(mux *http.ServeMux, answer func(context.Context, In) (Out, error)) {
	mux.HandleFunc("POST "+c.path(), func(w http.ResponseWriter, r *http.Request) {
		var out Out
		in, err := decode[In](w, r)
		if err == nil {
			out, err = answer(r.Context(), in)
		}
		if err != nil {
			Refuse(w, r, err)
			return
		}
		_ = json.NewEncoder(w).Encode(out) // It fails only when the client has gone.
	})
}

// Refuse answers any call with an error.
func Refuse(w http.ResponseWriter, r *http.Request, err error) {
	// A client sends the whole of its request before it reads. These fail only when it has gone.
	_, _ = io.CopyN(io.Discard, r.Body, maxRequestSize)
	w.WriteHeader(http.StatusConflict)
	_ = json.NewEncoder(w).Encode(phrase.Explain(err))
}

// HandleWatch makes stream the answer to [Client.Watch]. The context ends when the watcher goes.
func HandleWatch(mux *http.ServeMux, stream func(ctx context.Context, isWindow bool, send func(Event))) {
	mux.HandleFunc("POST "+eventsPath, func(w http.ResponseWriter, r *http.Request) {
		isWindow, err := decode[bool](w, r)
		if err != nil {
			http.NotFound(w, r)
			return
		}
		stream(r.Context(), isWindow, func(event Event) {
			_ = json.NewEncoder(w).Encode(event)
			_ = http.NewResponseController(w).Flush()
		})
	})
}

// decode reads the body to its end, after which net/http notices a client that hangs up.
func decode[In any](w http.ResponseWriter, r *http.Request) (in In, err error) {
	body, err := io.ReadAll(http.MaxBytesReader(w, r.Body, maxRequestSize))
	if err != nil || json.Unmarshal(body, &in) != nil {
		return in, phrase.Failure("The request was too large or not understood. Quit Tokentray, and start it again.")
	}
	return in, nil
}
