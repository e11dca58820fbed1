package feed

import (
	"bytes"
	"crypto/sha256"
	"fmt"
	"strings"
	"testing"

	"tokentray/app/control"
	"tokentray/auth/phrase"
)

func TestAReferenceIsRefusedInEveryFormat(t *testing.T) {
	w := newWorld(t)
	files := map[string]string{
		"a.json": `{"token": "V"}`, "a.yaml": "token: 'V'", "a.toml": "token = 'V'", "a.xml": "<token><![CDATA[V]]></token>",
		"a.ini": "token = 'V'", ".env": "token=\ntoken='V'", "a.properties": "token=V", "a.sh": "token='V'", "a.bat": `set "token=V"`,
		"a.js": "const token = 'V'", "a.html": "<script>token = 'V'</script>", "a.py": "token = 'V'", "a.lua": "token = 'V'",
	}
	for _, reference := range []string{
		"${env:API_TOKEN}", "${input:x}", "${X:-a}", "$X", "$A-$B/c", "$env:X", "%A%.b", "%X%", "%env(X)%", "{{ x }}", "${{ secrets.X }}", "$(x)", "#{X}#",
		"<%= x %>", "{env:X}", "op://vault/item/token", "Bearer ${X}", "oauth:$X", "oauth:%X%", "wss://h/?token={{x}}&a=1", "wss://h/?token=#{x}",
	} {
		for name, content := range files {
			content = strings.Replace(content, "V", reference, 1)
			w.write(name, content)
			request := w.fileRequest(name, "token")
			request.Replace = true
			_, err := w.hub.Add(t.Context(), request)
			if err == nil {
				t.Fatalf("%s was taken: %s", name, content)
			}
			w.wantContent(name, content)
		}
		w.write("a.json", `{"token": "", "id": "`+reference+`"}`)
		if keys, err := Keys(w.path("a.json")); len(keys) != 1 || err != nil {
			t.Errorf("%s: the keys are %v and %v", reference, keys, err)
		}
		request := w.fileRequest("a.json", "token")
		request.ClientIDKey = "id"
		w.withAccount("twitch", false)
		_, err := w.hub.Add(t.Context(), request)
		w.wantError(err, "refers to a variable")
	}
}

func TestATokenOfOursThatLooksLikeAReferenceIsStillReplaced(t *testing.T) {
	w := newWorld(t)
	w.write("a.json", `{"password": ""}`)
	w.setToken("a${b}")
	id := w.addFile("a.json", "password")
	_, err := w.hub.Edit(t.Context(), control.FeedEdit{ID: id, Confirm: true})
	w.must(err)
	w.rotate("T2")
	w.awaitContent("a.json", `{"password": "T2"}`)
}

func TestAValueWithTwoPlacesForATokenIsRefused(t *testing.T) {
	w := newWorld(t)
	for _, value := range []string{"wss://h/?twitch_token=a&pulsoid_token=b", "wss://h/?auth=abc&jwt=def", "wss://h/?token=&token=", "BotToken=a;UserToken=b"} {
		w.write("a.json", `{"url": "`+value+`"}`)
		request := w.fileRequest("a.json", "url")
		request.Replace = true
		_, err := w.hub.Add(t.Context(), request)
		w.wantError(err, "more than one place")
	}
}

func TestAKeyThatHoldsSomethingElseStopsUntilThePersonInsists(t *testing.T) {
	w := newWorld(t)
	for _, c := range []struct{ name, key, clientIDKey, content string }{
		{".env", "DB_PASSWORD", "", "DB_PASSWORD=hunter"},
		{".env", "DB_PASSWORD", "", "DB_PASSWORD=\nDB_PASSWORD=hunter"},
		{".env", "OPENAI_API_KEY", "", "OPENAI_API_KEY=sk-4f9a"},
		{"a.yaml", "password", "", "db:\n  password: 123456"},
		{"a.json", "token", "", `{"discord": {"token": "abcd1234"}}`},
		{"a.json", "feed", "", `{"feed": "https://pulsoid.net/v1/api/feed/abc"}`},
		{"a.json", "token", "", `{"token": "wss://h/ws?auth=v2&t=abc"}`},
		{"config", "header", "", "header=User-Agent=me\nheader=Referer=x\n"},
		{".env", "TOKEN", "DB_PASSWORD", "TOKEN=\nDB_PASSWORD=hunter"},
	} {
		for _, provider := range []string{"pulsoid", "twitch", "raindrop"} {
			w.withAccount(provider, false)
			w.write(c.name, c.content)
			request := w.fileRequest(c.name, c.key)
			request.ClientIDKey = c.clientIDKey
			if _, err := w.hub.Add(t.Context(), request); phrase.Explain(err).Field != control.FieldReplace {
				t.Fatalf("%q at %s gave %v", c.content, provider, err)
			}
			w.wantContent(c.name, c.content)
			request.Replace = true
			w.removeAndRestore(w.add(request).ID)
			w.wantContent(c.name, c.content)
		}
	}
}

func TestAFeedKeepsThePlaceInAnAddressThatItTook(t *testing.T) {
	w := newWorld(t)
	w.write("a.json", `{"url": "wss://h/?auth=old&other=b"}`)
	id := w.addFile("a.json", "url")
	// An earlier release took the first parameter, whatever came after it.
	w.restartWith(func() {
		w.documents["files/"+id] = bytes.ReplaceAll(w.documents["files/"+id], []byte("other="), []byte("access_token="))
		w.write("a.json", `{"url": "wss://h/?auth=T1&access_token=b"}`)
	})
	w.rotate("T2")
	w.awaitContent("a.json", `{"url": "wss://h/?auth=T2&access_token=b"}`)
	w.removeAndRestore(id)
	w.wantContent("a.json", `{"url": "wss://h/?auth=old&access_token=b"}`)
}

func TestAFeedWhoseFileIsPastTheLimitSaysSoAndStillRestores(t *testing.T) {
	w := newWorld(t)
	w.write("a.yaml", "token: old\n")
	id := w.addFile("a.yaml", "token")
	rest := strings.Repeat("#\n", 60_000)
	w.restartWith(func() { w.write("a.yaml", "token: T1\n"+rest) })
	w.rotate("T2")
	w.awaitProblem(id, "too large", "")
	w.removeAndRestore(id)
	if w.content("a.yaml") != "token: old\n"+rest {
		t.Errorf("the file starts with %.20q", w.content("a.yaml"))
	}
	_, err := w.hub.Add(t.Context(), w.fileRequest("a.yaml", "token"))
	w.wantError(err, "too large")
}

func TestAReferenceThatAnEarlierReleaseReplacedStaysOnceItIsBack(t *testing.T) {
	const before = `{"token": "${env:X}"}`
	w := newWorld(t)
	w.write("a.json", `{"token": "old"}`)
	id := w.addFile("a.json", "token")
	fingerprint := func(value string) []byte { return fmt.Appendf(nil, "%.10x", sha256.Sum256([]byte(value))) }
	w.restartWith(func() {
		w.documents["files/"+id] = bytes.Replace(w.documents["files/"+id], fingerprint("old"), fingerprint("${env:X}"), 1)
		w.write("a.json", before)
	})
	w.awaitProblem(id, "Something else changed", control.MendConfirm)
	w.wantError(w.edit(control.FeedEdit{ID: id, Confirm: true}), "refers to a variable")
	w.wantContent("a.json", before)
}
