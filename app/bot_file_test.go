package app

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"tokentray/app/control"
)

func TestABotsFileTellsItsProviderAndPermissions(t *testing.T) {
	const chat = "twitch user:read:chat user:write:chat chat:read chat:edit"
	r := newRig(t)
	for _, c := range []struct{ name, content, want string }{
		{".env", "TWITCH_TOKEN=\n", "twitch"},
		{".env", "\ufeffTWITCH_TOKEN=\r\nBOT_USERNAME=\r\n", chat},
		{".env", "PASSWORD=oauth:abc\n", chat},
		{".env", "BOT_USERNAME=\nOAUTH_TOKEN=\nCHANNEL_NAME=\n", chat},
		{".env", "# Scopes: chat:read\nTOKEN=\n", "twitch chat:read"},
		{".env", "# Scopes: bits:read\nTWITCH_OAUTH=\n", "twitch bits:read chat:read chat:edit"},
		{".env", "TWITCH_TOKEN=\nSPOTIFY_PLAYLIST=\nDISCORD_WEBHOOK=\n", "twitch"},
		{".env", "TWITCH_TOKEN=\nDISCORD_TOKEN=\n", "discord, twitch"},
		{".env", "DROPBOX_TOKEN=\n", "dropbox"},
		{".env", "# https://github.com/a/bot\nTOKEN=\nUSERNAME=\nCHANNEL_ID=1\n", ""},
		{"a.json", `{"kickToken": "", "window": {"x": 1}}`, "kick"},
		{"a.json", `{"token": "", "window": {"x": 1}}`, ""},
		{"a.yaml", "raindrop:\n  token: ''\n", "raindrop"},
		{".env", "TWITCH_TOKEN=\nTWITCH_REFRESH_TOKEN=\n", "twitch, signs in itself"},
	} {
		path := filepath.Join(t.TempDir(), c.name)
		if err := os.WriteFile(path, []byte(c.content), 0o600); err != nil {
			t.Fatal(err)
		}
		file := must(r, control.ReadBotFile, control.BotFileRequest{Path: path})
		var got []string
		for _, p := range file.Providers {
			got = append(got, strings.Join(append([]string{p.ID}, p.Scopes...), " "))
		}
		if file.Caution != nil {
			got = append(got, "signs in itself")
		}
		if strings.Join(got, ", ") != c.want {
			t.Errorf("%q gives %q, want %q", c.content, got, c.want)
		}
	}
}
