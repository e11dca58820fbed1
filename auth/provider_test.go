package auth

import (
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"testing"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/unicode"
)

const cleanFile = `name = "Café"
authorize_url = "https://acme.example/authorize"
token_url = "https://acme.example/token"
scopes = ["read", "write"]
body = "json"

[identity]
url = "https://acme.example/me"
`

func savedVariants() map[string]string {
	encoded := func(e encoding.Encoding) string {
		text, _ := e.NewEncoder().String(cleanFile)
		return text
	}
	return map[string]string{
		"byte-order mark": "\ufeff" + cleanFile,
		"UTF-16":          encoded(unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)),
		"UTF-16, big end": encoded(unicode.UTF16(unicode.BigEndian, unicode.UseBOM)),
		"CRLF":            strings.ReplaceAll(cleanFile, "\n", "\r\n"),
		"CR":              strings.ReplaceAll(cleanFile, "\n", "\r"),
		"letter case":     strings.NewReplacer("token_url", "Token_URL", "json", "JSON", "identity", "Identity").Replace(cleanFile),
		"stray spaces":    strings.NewReplacer(` = "`, "\t=\u00a0\" ", "\n", " \n ").Replace(cleanFile),
		"zero-width":      strings.NewReplacer("body", "\u200bbody", "/token", "/token\u200b").Replace(cleanFile),
	}
}

func TestAFileAsPeopleSaveItReadsAsTheCleanOne(t *testing.T) {
	want, err := ParseProvider([]byte(cleanFile))
	if err != nil || want.Name != "Café" || want.Identity.URL != "https://acme.example/me" {
		t.Fatalf("got %+v and %v", want, err)
	}
	for name, text := range savedVariants() {
		if got, err := ParseProvider([]byte(text)); !reflect.DeepEqual(got, want) {
			t.Errorf("%s: got %+v and %v", name, got, err)
		}
	}
}

func TestAFaultyFileGetsItsLineAndCause(t *testing.T) {
	for _, c := range [][3]string{
		{"token_url", "tokn_url", "Line 3: tokn_url is not a known key. Did you mean token_url?"},
		{"url = \"https://acme.example/me", "adress = \"x", "Line 8: identity.adress is not a known key."},
		{"[identity]", "[identity]\nbody = \"form\"", "Line 8: identity.body is not a known key. It belongs elsewhere"},
		{`"json"`, `"xml"`, `Line 5: body cannot be “xml”. Use one of: form, json, query.`},
		{`"json"`, `json`, "Line 5: "},
		{`["read", "write"]`, `"read"`, "Line 4: The value of scopes is of the wrong kind"},
		{"https://acme.example/token", "http://acme.example/token", "Line 3: token_url is not valid. It must start with https://"},
		{"https://acme.example/authorize", "javascript:alert(1)", "Line 2: authorize_url is not valid."},
		{"acme.example/token", "{tenant}/token", "Line 3: token_url uses a {variable} that is not declared"},
		{"body", "redirect_uri = \"http://0.0.0.0:80/\"\nbody", "Line 5: redirect_uri is not valid."},
		{"body", "refresh_margin = 30\nbody", "Line 5: refresh_margin needs a time"},
		{"body", "Body = \"form\"\nbody", "is given twice"},
		{"Café", "\xcc\xf3\xf0\xe0", "Line 1: The text is in an older encoding"},
		{"name", "n\x00a\x00m\x00e\x00", "Save the file again as UTF-8"},
		{"json", "js\xe9n", "Line 5: The text is in an older encoding"},
		{`"json"`, "“json”", "Line 5: It has typographic quotes"},
		{`"json"`, `"json”`, "Line 5: It has typographic quotes"},
		{`"write"`, "‘write’", "Line 4: It has typographic quotes"},
		{`"json"`, `"it’s" x`, "Line 5: This is not valid TOML"},
		{"body =", "body ＝", "Line 5: The character U+FF1D"},
		{"body", "errors = 'x'\nbody", "Line 5: The value of errors is of the wrong kind"},
		{"body", "refresh_every = 'soon'\nbody", "Line 5: refresh_every needs a time"},
		{"body", "flows = [\n{kind = 'paste'},\n{knd = 'app'}]\nbody", "Line 7: flows.knd is not a known key. Did you mean kind?"},
		{"[identity]", "[[flows]]\nkind = 'paste'\n[[flows]]\nkind = 'fax'\n[identity]", "Line 10: flows.kind cannot be"},
		{"[identity]", "[[flows]]\nkind = 1\n[[flows]]\nkind = 'paste'\n[identity]", "Line 8: The value of flows.kind"},
		{`"json"`, strings.Repeat("{a=", 3900) + "1" + strings.Repeat("}", 3900), "Line 5: Lists and tables are nested more than 16 deep"},
		{`"json"`, strings.Repeat("[", 100_000), "Line 5: Lists and tables are nested more than 16 deep"},
		{"body", strings.Repeat("errors.", 30_000) + "body", "Line 5: errors.errors.errors is not a known key"},
		{"name", "```toml\nname", "Line 1: The lines that start with ```"},
		{cleanFile, "", "The file is empty"},
		{cleanFile, "\ufeff# To do\r\n", "The file is empty"},
		{`name = "Café"`, "", "name is missing"},
		{"[identity]", "#" + strings.Repeat("x", MaxFileSize), "larger than 256 KB"},
	} {
		if _, err := ParseProvider([]byte(strings.Replace(cleanFile, c[0], c[1], 1))); err == nil || !strings.Contains(err.Error(), c[2]) {
			t.Errorf("%.40s: got %v, want %q", c[1], err, c[2])
		}
	}
}

func TestEveryPresetReadsBackWholeAndDoubtsABareStatus(t *testing.T) {
	presets, _ := filepath.Glob("../assets/providers/*.toml")
	if len(presets) == 0 {
		t.Fatal("there are no presets")
	}
	for _, path := range presets {
		data, _ := os.ReadFile(path)
		want, err := ParseProvider(data)
		if err != nil {
			t.Fatal(path, err)
		}
		if len(want.RefusalStatuses)+len(want.Identity.RefusalStatuses)+len(want.Validate.RefusalStatuses) > 0 {
			t.Errorf("%s ends a sign-in on a bare status, which any gateway can send", path)
		}
		stored, _ := want.File()
		if got, err := ParseProvider([]byte(stored)); !reflect.DeepEqual(got, want) {
			t.Errorf("%s: got %v from\n%s", path, err, stored)
		}
	}
}

func TestAClientsFileNeverQuotesItsSecret(t *testing.T) {
	if _, err := ParseClients([]byte("[acme]\nclient_id = \"a\"\nclient_secret = hushhush\n")); err == nil || strings.Contains(err.Error(), "hush") || !strings.Contains(err.Error(), "Line 3") {
		t.Errorf("got %v", err)
	}
}

const variableFile = `name = "Acme"
authorize_url = "https://{domain}/authorize"
token_url = "https://{domain}/{tenant}/token"
[[variables]]
name = "domain"
kind = "host"
suffixes = [".my.acme.example", ".preview.acme.example"]
[[variables]]
name = "tenant"
default = "common"
`

func TestAVariableNeverMovesAProviderToAnotherHost(t *testing.T) {
	p, err := ParseProvider([]byte(variableFile))
	if err != nil {
		t.Fatal(err)
	}
	for typed, want := range map[string]string{
		"team": "team.my.acme.example", " “Team”\n": "team.my.acme.example", "https://TEAM.my.acme.example/home?x=1#y": "team.my.acme.example",
		"team.preview.acme.example/": "team.preview.acme.example",
		"other.example":              "", "other.example/": "", "other.example#.my.acme.example": "", "other.example/.my.acme.example": "", "a@other.example": "",
		"team.my.acme.example.other.example": "", "team.my.acme.example:8443": "", `other.example\.my.acme.example`: "", "": "",
	} {
		resolved, err := p.Resolve(map[string]string{"domain": typed})
		if want == "" && err == nil || want != "" && (err != nil || resolved.TokenURL != "https://"+want+"/common/token") {
			t.Errorf("%q: got %+v and %v", typed, resolved, err)
		}
	}
	resolved, _ := p.Resolve(map[string]string{"domain": "team", "tenant": "../x?{domain}#"})
	if want := "https://team.my.acme.example/..%2Fx%3F%7Bdomain%7D%23/token"; resolved.TokenURL != want {
		t.Errorf("got %s", resolved.TokenURL)
	}
	if _, err := ParseProvider([]byte(strings.Replace(variableFile, "{domain}/{tenant}", "{tenant}.acme.example", 1))); err == nil {
		t.Error("free text was allowed in a host")
	}
}

func TestPastedValuesAreCleaned(t *testing.T) {
	for _, pasted := range []string{" abc\n", `"abc"`, "“abc”", "a\u200bbc\ufeff", "Bearer abc", "Authorization: bearer  'abc'", "\u00a0abc\r\n", "ab\nc", "<abc>"} {
		if got := Clean(pasted); got != "abc" {
			t.Errorf("%q gave %q", pasted, got)
		}
	}
	if secret := `a/+:=!"b'`; Clean(secret) != secret {
		t.Errorf("a secret's own characters were lost: %q", Clean(secret))
	}
}

func FuzzProviderFile(f *testing.F) {
	f.Add(variableFile)
	for _, text := range savedVariants() {
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		p, err := ParseProvider([]byte(text))
		if err != nil {
			return
		}
		// An account stores the file as we write it, and must be able to read it back.
		stored, _ := p.File()
		again, err := ParseProvider([]byte(stored))
		if err != nil || again.TokenURL != p.TokenURL || len(p.Flows) == 0 {
			t.Errorf("the stored form reads as %+v and %v:\n%s", again, err, stored)
		}
	})
}
