package standin

import (
	"fmt"
	"io"
	"net/http"
	"strings"

	"github.com/coder/websocket"
)

// TwitchChat plays Twitch's IRC over WebSocket, for the tokens that the stand-in Twitch has issued.
// A viewer says “!ping” to whoever joins. What is said back goes to heard, with the speaker's token.
func (w *World) TwitchChat(heard io.Writer) http.HandlerFunc {
	return func(rw http.ResponseWriter, r *http.Request) {
		conn, err := websocket.Accept(rw, r, &websocket.AcceptOptions{Subprotocols: []string{"irc"}})
		if err != nil {
			return
		}
		defer conn.Close(websocket.StatusNormalClosure, "")
		send := func(line string) {
			_ = conn.Write(r.Context(), websocket.MessageText, []byte(line+"\r\n")) // The next read fails too.
		}
		var password, nick string
		for {
			_, line, err := conn.Read(r.Context())
			if err != nil {
				return
			}
			token, hasPrefix := strings.CutPrefix(password, "oauth:")
			switch verb, rest, _ := strings.Cut(strings.TrimSpace(string(line)), " "); {
			case verb == "PASS":
				// Twitch's tokens are in lower case, so tmi.js lowers whatever it is given.
				password = strings.Replace(rest, strings.ToLower(Mark), Mark, 1)
			case verb == "NICK":
				if refusal := w.chatRefusal(token, hasPrefix); refusal != "" {
					send(":tmi.twitch.tv NOTICE * :" + refusal)
					return
				}
				nick = rest
				send(":tmi.twitch.tv 001 " + nick + " :Welcome, GLHF!")
				send(":tmi.twitch.tv 376 " + nick + " :>")
			case verb == "JOIN" && nick != "":
				send(":viewer!viewer@viewer.tmi.twitch.tv PRIVMSG " + rest + " :!ping")
			case verb == "PRIVMSG" && nick != "" && w.allows(token, "chat:edit"):
				fmt.Fprintf(heard, "%s says %s\n", token, rest)
			}
		}
	}
}

func (w *World) chatRefusal(token string, hasPrefix bool) string {
	switch {
	case !hasPrefix:
		return "Improperly formatted auth"
	case !w.Accepts(token):
		return "Login authentication failed"
	case !w.allows(token, "chat:read"):
		// Twitch's guide asks for the scope, and these are the words that people who lacked it report.
		return "Login unsuccessful"
	}
	return ""
}

func (w *World) allows(token, scope string) bool {
	w.mu.Lock()
	defer w.mu.Unlock()
	g := w.grantOfAccess(token)
	return g != nil && twitch().covers(g.scope, scope)
}
