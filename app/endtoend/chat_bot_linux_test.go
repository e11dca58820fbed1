package endtoend

import (
	"net/http/httptest"
	"path/filepath"
	"strings"
	"testing"

	"tokentray/app/standin"
)

func TestInteropChatBot(t *testing.T) {
	needInterop(t)
	t.Parallel()
	m := newMachine(t).withPassphrase()
	m.env = append(m.env, "NODE_PATH="+filepath.Join(*interop, "node_modules"))
	heard := m.newTranscript()
	chat := httptest.NewServer(m.world.TwitchChat(heard.file))
	t.Cleanup(chat.Close)
	bot := func(account string) []string {
		return []string{"--env", "TWITCH_TOKEN=" + account, "--", "testdata/tmi-bot.cjs", chat.URL[strings.LastIndex(chat.URL, ":")+1:]}
	}
	wantRefused := func(account, reason string) {
		t.Helper()
		p, said := m.execRestarting(bot(account)...)
		said.next("refused: " + reason)
		if err := p.wait(); p.ProcessState.ExitCode() != 9 {
			t.Errorf("got %v", err)
		}
	}

	m.run("connect", "twitch", "--name", "api", "--client-id", standin.ClientID, "--scope", "user:read:chat")
	wantRefused("api", "Login unsuccessful") // It has no chat:read.

	m.run("connect", "twitch", "--name", "bot", "--client-id", standin.ClientID, "--scope", "chat:read", "--scope", "chat:edit")
	_, said := m.execRestarting(bot("bot")...)
	answers := func() { heard.next(m.run("token", "bot") + " says #streamer :pong") }
	answers()
	for range 2 {
		m.world.ExpireAll()
		m.run("refresh", "bot")
		answers()
	}
	heard.holds(3, "pong")
	said.holds(2, "again, with the new token")
	said.holds(0, standin.Mark)

	m.world.ExpireAll()
	wantRefused("bot", "Login authentication failed")
}
