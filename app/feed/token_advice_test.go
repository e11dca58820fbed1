package feed

import (
	"fmt"
	"slices"
	"strings"
	"testing"
	"time"

	"tokentray/app/account/catalog"
	"tokentray/app/control"
	"tokentray/auth"
)

// withAccount makes every account one at a preset, with our client id and the scopes.
func (w *world) withAccount(preset string, refreshable bool, scopes ...string) {
	provider, err := (&catalog.Catalog{Home: w.home}).Resolve(preset, "", nil)
	w.must(err)
	w.mu.Lock()
	defer w.mu.Unlock()
	w.provider = provider
	w.details = control.AccountDetails{
		Account: control.Account{Provider: preset, ProviderName: provider.Name, Scopes: scopes, Refreshable: refreshable}, ClientID: "our-id",
	}
}

func (w *world) fileRequest(name, key string) control.FeedRequest {
	return control.FeedRequest{Account: "a", Kind: control.FeedFile, Path: w.path(name), TokenFile: control.TokenFile{Key: key}}
}

func TestOnlyTheTokenIsReplacedWithinAValue(t *testing.T) {
	for _, c := range []struct{ name, key, content string }{
		{"a.toml", "url", `url = "wss://host/x?access_token=old"`},
		{".env", "URL", "URL=wss://host/x?user=me&access_token=old&mode=1\n"},
		{"a.ini", "url", "[a]\nurl = https://host/?key=1&token=old&b=2\n"},
		{"a.json", "url", `{"url": "https://oauth2:old@host/repo.git"}`},
		{"a.yaml", "url", "url: wss://host/x?token=old&b=2 # why\n"},
		{"a.xml", "url", "<a><url>wss://host/x?b=2&amp;token=old</url></a>"},
		{"a.lua", "url", `local url = "wss://host/x?access_token=old&b=2"`},
		{"a.properties", "url", "url=wss://host/x?access_token=old&b=2\n"},
		{"a.sh", "URL", "URL='wss://host/x?access_token=old&b=2'\n"},
		{"config", "header", "quality=best\nheader=Authorization=OAuth old\n"},
		{"config", "http-header", "http-header=User-Agent=me\nhttp-header=Authorization=OAuth old\nhttp-header=Origin=x\n"},
		{"config", "header", "header=Authorization: Bearer old\n"},
		{"a.json", "h", `{"h": "X-Api-Key: old"}`},
		{"a.js", "auth", "const auth = 'OAuth old'"},
		{"botlogin.txt", "oauth", "#Saved\nuser=bot\noauth=oauth\\:old\n"},
		{"botlogin.txt", "url", "url=wss\\://host/x?token\\=old&b\\=2\n"},
		{"a.json", "url", `{"url": "irc://bot:oauth:old@host:6667"}`},
		{"a.json", "url", `{"url": "https://old@host/r.git"}`},
		{".env", "URL", "URL=https://h/x#access_token=old&scope=a\n"},
		{"a.sh", "AUTH", `AUTH="-H 'Authorization: Bearer old'"`},
		{"a.json", "c", `{"c": "auth-token=old; other=keep"}`},
		{"a.json", "c", `{"c": "Server=x;Token=old;Db=y"}`},
		{"a.json", "url", `{"url": "wss://h/ws?auth=v2&access_token=old"}`},
		{"a.json", "url", `{"url": "wss://h/ws?auth=header&access-token=old&csrf_token=a"}`},
		{"a.json", "url", `{"url": "wss://h/ws?auth=true&apiKey=old"}`},
		{"a.json", "url", `{"url": "wss://h/ws?use_token=true&token=old"}`},
		{"a.json", "c", `{"c": "auth-token=old; csrf_token=keep"}`},
		{"a.json", "url", `{"url": "wss://${HOST}/ws?token=old"}`},
		{"header.txt", "", "Authorization: Bearer old"},
	} {
		t.Run(c.content, func(t *testing.T) {
			w := newWorld(t)
			w.write(c.name, c.content)
			id := w.addFile(c.name, c.key)
			w.wantContent(c.name, strings.Replace(c.content, "old", "T1", 1))
			w.restartWith(func() {})
			w.rotate("T22")
			w.awaitContent(c.name, strings.Replace(c.content, "old", "T22", 1))
			w.removeAndRestore(id)
			w.wantContent(c.name, c.content)
		})
	}
}

func TestATokenInAnAddressIsEscapedAndThePersonsEditsAroundItStay(t *testing.T) {
	w := newWorld(t)
	w.write("a.json", `{"url": "wss://host/x?pass=hunter&token=old"}`)
	preview, err := w.hub.Preview(w.fileRequest("a.json", "url"))
	if want := `{"url": "wss://host/x?pass=••••&token=` + control.TokenMask + `"}`; preview.Text != want || strings.Contains(preview.Prefix, "hunter") {
		t.Errorf("the preview is %+v; %v", preview, err)
	}
	w.setToken("a+b&c=")
	id := w.addFile("a.json", "url")
	w.wantContent("a.json", `{"url": "wss://host/x?pass=hunter&token=a%2Bb%26c%3D"}`)
	w.write("a.json", `{"url": "wss:\/\/other\/?token=a%2bb%26c%3d\u0026new=1"}`)
	w.rotate("T2")
	w.awaitContent("a.json", `{"url": "wss://other/?token=T2&new=1"}`)
	w.removeAndRestore(id)
	w.wantContent("a.json", `{"url": "wss://other/?token=old&new=1"}`)
}

func TestOurTokenIsKnownAsJavaSpellsIt(t *testing.T) {
	w := newWorld(t)
	w.write("botlogin.txt", "oauth=oauth:old\n")
	w.setToken("T1==")
	w.addFile("botlogin.txt", "oauth")
	w.write("botlogin.txt", "#Saved\noauth=oauth\\:T1\\=\\=\n")
	w.rotate("T2")
	w.awaitContent("botlogin.txt", "#Saved\noauth=oauth\\:T2\n")
}

func TestAClientIDFollowsTheAccountAndBothKeysComeBack(t *testing.T) {
	const before = "[Twitch]\nChannel = \nOAuth = \nClientID = abc\n"
	w := newWorld(t)
	w.withAccount("twitch", false)
	w.write("a.cfg", before)
	request := w.fileRequest("a.cfg", "")
	key, err := w.hub.SuggestKey(request)
	w.must(err)
	request.Key = key
	preview, err := w.hub.Preview(request)
	w.must(err)
	if a := preview; key != "Twitch.OAuth" || a.OfferedKey != "Twitch.ClientID" || !a.SetClientID || len(a.Warnings) != 1 || a.Warnings[0].ClientIDKey != a.OfferedKey {
		t.Fatalf("the key is %q, and the advice %+v", key, a)
	}
	for bad, want := range map[string]string{"OAuth": "cannot share a key", "clientid": "same upper and lower case", "Twitch.ClientSecret": "not for a client ID"} {
		request.ClientIDKey = bad
		_, err = w.hub.Add(t.Context(), request)
		w.wantError(err, want)
	}
	request.ClientIDKey = "ClientID"
	if preview, err = w.hub.Preview(request); err != nil || preview.ClientID.Text != "ClientID = "+control.TokenMask || preview.Warnings != nil {
		t.Fatalf("got %+v and %v", preview, err)
	}
	w.wantContent("a.cfg", before)

	id := w.add(request).ID
	w.wantContent("a.cfg", "[Twitch]\nChannel = \nOAuth = T1\nClientID = our-id\n")
	w.restartWith(func() { w.details.ClientID = "another-id" })
	w.rotate("T2")
	w.awaitContent("a.cfg", "[Twitch]\nChannel = \nOAuth = T2\nClientID = another-id\n")
	if kept := fmt.Sprintf("%q", w.keptValues()); kept != `["\nabc"]` {
		t.Errorf("%s is kept", kept)
	}
	w.removeAndRestore(id)
	w.wantContent("a.cfg", before)
	if len(w.documents) != 1 {
		t.Errorf("%d documents stayed in the vault", len(w.documents))
	}
}

func TestWhatWillGoWrongIsSaidBeforeAnythingIsWritten(t *testing.T) {
	const twurple = `{"accessToken": "old", "refreshToken": "own", "expiresIn": 0, "clientSecret": ""}`
	for _, c := range []struct {
		preset, scope      string
		refreshable        bool
		name, key, content string
		warning, refusal   string
	}{
		{"twitch", "chat:read", false, ".env", "PASS", "PASS=oauth:old\nSPOTIFY_REFRESH_TOKEN=x\nDISCORD_CLIENT_ID=1\n", "", ""},
		{"twitch", "bits:read", false, "token.txt", "", "old", "", ""},
		{"twitch", "bits:read", false, ".env", "T", "T=old\nCLIENT_ID=our-id\n", "", ""},
		{"github", "repo", false, ".env", "T", "T=oauth:old\nCLIENT_ID=other\n", "", ""},
		{"twitch", "user:read:chat", false, ".env", "PASS", "PASS=oauth:old", "does not have the permission chat:read. Reconnect with it. [chat:read chat:edit]", ""},
		{"twitch", "user:read:chat", false, "token.txt", "", "oauth:old", "does not have the permission chat:read", ""},
		{"twitch", "chat:read", false, ".env", "T", "T=\nCLIENT_ID=a\nCLIENT_SECRET=b\n", "Connect an account with the client ID and secret", ""},
		{"twitch", "chat:read", false, ".env", "OAUTH", "OAUTH=\nCLIENT_ID=a\nCLIENT_SECRET=b\n", "", ""},
		{"twitch", "bits:read", false, ".env", "OAUTH", "OAUTH=\n", "does not have the permission chat:read", ""},
		{"twitch", "chat:read", false, "a.toml", "token", "# chat:read, user:write:chat\ntoken = ''", "does not have: user:write:chat.", ""},
		{"twitch", "chat:read", false, ".env", "PASSWORD", "PASSWORD=\n", "choose that prefix", ""},
		{"twitch", "chat:read", false, ".env", "DISCORD_TOKEN", "DISCORD_TOKEN=\n", "a service other than Twitch", ""},
		{"twitch", "", false, ".env", "T", "CLIENT_ID=a\nCLIENT_SECRET=b\n", "by itself", ""},
		{"twitch", "", false, "login", "token", `{"scopes": [], "token": "", "username": ""}`, "by itself", ""},
		{"twitch", "bits:read", false, ".env", "T", "T=<oauth:your_token>", "does not have the permission chat:read", ""},
		{"twitch", "", false, "config", "http-header", "http-header=Client-ID=abc\nhttp-header=Authorization=OAuth old\n", "paste it into the file", ""},
		{"twitch", "", true, "a.json", "accessToken", twurple, "refresh its token by itself", ""},
		{"twitch", "", true, "a.json", "1.token", `{"1": {"token": "a", "refresh": "bcd"}}`, "refresh its token by itself", ""},
		{"twitch", "", true, "a.json", "refreshToken", twurple, "", "is for a refresh token"},
		{"twitch", "", true, "a.json", "clientSecret", twurple, "", "is for a secret"},
		{"twitch", "", true, ".env", "REFRESH_TOKEN", "", "", "is for a refresh token"},
		{"google", "", true, "rclone.conf", "token", "[drive]\ntoken = {\"access_token\":\"old\",\"refresh_token\":\"own\"}\n", "", "refresh its token by itself"},
	} {
		t.Run(c.key+c.content, func(t *testing.T) {
			w := newWorld(t)
			w.withAccount(c.preset, c.refreshable, strings.Fields(c.scope)...)
			w.write(c.name, c.content)
			request := w.fileRequest(c.name, c.key)
			if c.refusal != "" {
				_, err := w.hub.Add(t.Context(), request)
				w.wantError(err, c.refusal)
				if keys, _ := Keys(request.Path); slices.ContainsFunc(keys, func(k control.FileKey) bool { return strings.HasSuffix(k.Path, c.key) }) {
					t.Errorf("it is offered among %v", keys)
				}
				request.Replace, c.warning = true, c.refusal
			}
			preview, err := w.hub.Preview(request)
			w.must(err)
			if got := preview.Warnings; len(got) != min(1, len(c.warning)) || !strings.Contains(fmt.Sprint(got), c.warning) {
				t.Errorf("the warnings are %v", got)
			}
			w.wantContent(c.name, c.content)
			w.add(request)
		})
	}
}

func TestEveryPermissionThatAFileNamesIsAskedFor(t *testing.T) {
	twitch := strings.Fields(`chat:read chat:edit user:read:chat user:write:chat user:read:emotes user:read:follows
		channel:moderate channel:edit:commercial channel:manage:raids channel:manage:vips channel:manage:polls
		channel:read:hype_train clips:edit moderator:manage:banned_users moderator:manage:shoutouts user:bot`)
	inAddress := strings.ReplaceAll(strings.Join(twitch, "%20"), ":", "%3A")
	for _, c := range []struct {
		preset, has, comment string
		want                 []string
	}{
		{"twitch", "bits:read", "Needs " + strings.Join(twitch, ", ") + ".", twitch},
		{"twitch", "bits:read", "https://tokens.example/?scope=" + strings.Join(twitch, "+") + "&stay=1", twitch},
		{"twitch", "bits:read", "https://id.twitch.tv/oauth2/authorize?scope=" + inAddress, twitch},
		{"twitch", "bits:read", "-" + strings.Join(twitch, ": for a command\n# -"), twitch},
		{"twitch", "bits:read", "権限は" + strings.Join(twitch, "、") + "です", twitch},
		{"twitch", "bits:read", strings.Join(twitch, ";"), twitch},
		{"twitch", strings.Join(twitch, " "), strings.Join(twitch, " "), nil},
		// A provider may refuse a whole sign-in over one name that it does not know.
		{"twitch", "bits:read", "clips:edit chat:write user:password channel:name", []string{"clips:edit"}},
		{"spotify", "user-read-email", "user-top-read user-read-email user-agent", []string{"user-top-read"}},
		{"kick", "user:read", "kicks:read | chat:write", []string{"chat:write", "kicks:read"}},
		{"github", "repo", "read:org and user:email", []string{"read:org", "user:email"}},
		{"github", "user", "read:user", nil},
		{"github", "admin:org user", "read:org, user:email", nil},
	} {
		t.Run(c.preset, func(t *testing.T) {
			w := newWorld(t)
			w.withAccount(c.preset, false, strings.Fields(c.has)...)
			w.write("a.toml", "# "+c.comment+"\ntoken = 'old'\n")
			feed, err := w.hub.Get(w.addFile("a.toml", "token"))
			w.must(err)
			var got []string
			for _, warning := range feed.Warnings {
				got = append(got, warning.Scopes...)
			}
			if !slices.Equal(slices.Sorted(slices.Values(got)), slices.Sorted(slices.Values(c.want))) {
				t.Errorf("with %s, %q asks for %v", c.has, c.comment, got)
			}
		})
	}
}

func TestThatATokenChangesIsAFactAndOneThatStaysIsOfferedFirst(t *testing.T) {
	const (
		atStart  = "A program gets the current token when it starts. Restart it if it loses its connection."
		reload   = " A web page, such as an overlay, needs a reload by the time that its token expires."
		lasts    = "This token will change. Each one lasts about "
		pasted   = " instead: that one stays the same. (paste) | " + atStart
		twoWeeks = 14*24*time.Hour - time.Second
	)
	for _, c := range []struct {
		preset                   string
		lifetime                 time.Duration
		name, key, content, want string
	}{
		{"twitch", 4 * time.Hour, "mod.cfg", "Token", "[Chat]\nToken = \n", lasts + "4 hours. " + atStart},
		{"twitch", 4 * time.Hour, "token.txt", "", "old", lasts + "4 hours. " + atStart},
		{"twitch", 0, "token.txt", "", "old", "This token will change. " + atStart},
		{"twitch", 4 * time.Hour, "config.js", "token", "const token = ''", lasts + "4 hours. " + atStart + reload},
		{"spotify", time.Hour, "song.html", "token", "<script>let token = ''</script>", lasts + "60 min. " + atStart + reload},
		{"raindrop", twoWeeks, ".token", "", "old", lasts + "14 days. Paste a token from Raindrop" + pasted},
		{"raindrop", twoWeeks, "data.json", "apiToken", `{"apiToken": ""}`, lasts + "14 days. Paste a token from Raindrop" + pasted},
		{"resend", 15 * time.Minute, ".env", "RESEND_API_KEY", "RESEND_API_KEY=", lasts + "15 min. Paste a token from Resend" + pasted},
		{"pulsoid", time.Hour, "key.txt", "", "old", lasts + "60 min. Sign in with a code instead: that token stays the same. (device) | " + atStart},
	} {
		t.Run(c.preset+" "+c.name, func(t *testing.T) {
			w := newWorld(t)
			w.withAccount(c.preset, true)
			if w.details.IssuedAt = time.Now(); c.lifetime > 0 {
				w.details.ExpiresAt = w.details.IssuedAt.Add(c.lifetime)
			}
			w.write(c.name, c.content)
			preview, err := w.hub.Preview(w.fileRequest(c.name, c.key))
			w.must(err)
			var said []string
			for _, warning := range preview.Warnings {
				said = append(said, strings.TrimSuffix(fmt.Sprintf("%s (%s)", warning.Text, warning.Flow), " ()"))
			}
			if strings.Join(said, " | ") != c.want || slices.ContainsFunc(preview.Warnings, control.Warning.NeedsAnswer) {
				t.Errorf("%s in %s gave %+v", c.preset, c.name, preview.Warnings)
			}
		})
	}
}

func TestAnUnfilledKeyGetsThePrefixThatItsCommentShows(t *testing.T) {
	for _, c := range []struct{ preset, name, content, value, prefix string }{
		{"twitch", "a.lua", "c = {\n  token = \"%s\", -- like \"oauth:abc\"\n}\n", "", "oauth:"},
		{"twitch", "a.lua", "c = {\r\n  [\"token\"] = \"%s\", -- See https://h/tmi/ and keep the \"oauth:\"\r\n}\r\n", "", "oauth:"},
		{"twitch", ".env", "# It starts with oauth:\n# Keep it secret.\ntoken=%s\n", "your_token_here", "oauth:"},
		{"twitch", "a.js", "/**\n * Such as oauth:xxxx\n */\nconst token = '%s'\n", "", "oauth:"},
		{"twitch", "a.ini", "[a]\n; token=oauth:abc\ntoken=%s\n", "", "oauth:"},
		{"twitch", "a.xml", "<a>\n  <!-- oauth:abc -->\n  <token>%s</token>\n</a>\n", "", "oauth:"},
		{"twitch", ".env", "# Without \"oauth:\"\ntoken=%s\n", "", ""},
		{"twitch", ".env", "# Don't include the oauth: prefix\ntoken=%s\n", "", ""},
		{"twitch", ".env", "# oauth: get one from Twitch\ntoken=%s\n", "", ""},
		{"twitch", ".env", "# like oauth:abc\ntoken=%s\n", "k3j4h5g6f7d8", ""},
		{"twitch", "a.toml", "chat = '' # like oauth:abc\ntoken = '%s'\n", "", ""},
		{"twitch", "a.yaml", "oauth:\n  token: '%s'\n", "", ""},
		{"github", ".env", "# like oauth:abc\ntoken=%s\n", "", ""},
	} {
		t.Run(c.content, func(t *testing.T) {
			w := newWorld(t)
			w.withAccount(c.preset, false)
			w.write(c.name, fmt.Sprintf(c.content, c.value))
			preview, err := w.hub.Preview(w.fileRequest(c.name, "token"))
			if preview.Prefix != c.prefix || !strings.Contains(preview.Text, c.prefix+control.TokenMask) {
				t.Errorf("the preview is %+v; %v", preview, err)
			}
			id := w.addFile(c.name, "token")
			w.wantContent(c.name, fmt.Sprintf(c.content, c.prefix+"T1"))
			w.restartWith(func() {})
			w.rotate("T2")
			w.awaitContent(c.name, fmt.Sprintf(c.content, c.prefix+"T2"))
			w.removeAndRestore(id)
			w.wantContent(c.name, fmt.Sprintf(c.content, c.value))

			request := w.fileRequest(c.name, "token")
			request.Prefix = new("")
			w.add(request)
			w.wantContent(c.name, fmt.Sprintf(c.content, "T2"))
		})
	}
}

func TestAListIsRefusedAsAFormatThatIsNotEdited(t *testing.T) {
	w := newWorld(t)
	w.write("a.txt", "['1.5', 1.5, 'old', True]")
	_, listErr := Keys(w.path("a.txt"))
	_, addErr := w.hub.Add(t.Context(), w.fileRequest("a.txt", "token"))
	w.wantError(listErr, "cannot edit")
	w.wantError(addErr, "cannot edit")
}

func TestAMissingPermissionStaysOnTheFeedUntilItIsGranted(t *testing.T) {
	w := newWorld(t)
	w.withAccount("twitch", false, "user:read:chat")
	w.write(".env", "PASS=oauth:old")
	id := w.addFile(".env", "PASS")
	w.restartWith(func() {})
	if !strings.Contains(w.hub.LackOfPermission("a").String(), "chat:read") || w.hub.LackOfPermission("b") != nil {
		t.Errorf("the warnings are %v", w.hub.List()[0].Warnings)
	}
	w.withAccount("twitch", false)
	w.restartWith(func() { w.details.Flow = auth.FlowApp })
	if f, _ := w.hub.Get(id); !strings.Contains(fmt.Sprint(f.Warnings), "need a user's token") {
		t.Errorf("the warnings are %v", f.Warnings)
	}
	w.withAccount("twitch", false, "user:read:chat", "chat:read")
	if f, _ := w.hub.Get(id); f.Warnings != nil {
		t.Errorf("the warnings are %v", f.Warnings)
	}
}

func TestAProgramThatWritesItsOwnTokenIsLeftToIt(t *testing.T) {
	w := newWorld(t)
	w.write("a.json", `{"accessToken": "old", "refreshToken": "own"}`)
	id := w.addFile("a.json", "accessToken")
	w.write("a.json", `{"accessToken": "theirs", "refreshToken": "next"}`)
	w.rotate("T2")
	w.awaitProblem(id, "Remove this feed", control.MendRemove)
}
