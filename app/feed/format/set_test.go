package format

import (
	"bytes"
	"encoding/base64"
	"slices"
	"strings"
	"testing"
)

// edit is a file with OLD wherever the key's value is.
type edit struct{ name, key, content string }

// releasedEdits are files that release 45251b2 edited rightly, under these keys.
func releasedEdits() []edit {
	return []edit{
		{".env", "T", "A=1\nT=OLD\nB=2\n"},
		{".env", "T", "\ufeffT=OLD"},
		{".env", "T", "# T=no\r\n;T=no\r\nTT=no\r\nexport T = \"OLD\"  # why\r\n"},
		{"a.txt", "T", "caf\xe9=1\rT='OLD'\r"},
		{".env", "T", "T=OLD # first\nT=OLD ; again\n"},
		{"a.ini", "pulsoid.T", "[twitch]\nT=other\n[pulsoid]\nT = OLD\n"},
		{"a.txt", "pulsoid.T", "[twitch]\nT=other\n[pulsoid]\nT = OLD\n"},
		{"a.conf", "T", "[a.b]\n\tU = 1\n\tT = \"OLD\" ; why\n"},
		{".env", "T", "KEY=\"line\nT=inside\n[x]\nend\"\nT=OLD\n"},
		{".env", "T", "NAME='tis fine\nT=OLD\nX='y' z\n"},
		{"a.bat", "T", "set T=OLD\r\n"},
		{"a.json", "T", "{\r\n\t\"z\": 1.0,\r\n\t\"T\" : \"OLD\", \"a\": {\"T\": \"no\"}\r\n}"},
		{"a.cfg", "a.b.T", "  {\"a\": {\"b\": {\"T\":\"OLD\"}}, \"x\": \"caf\xe9\"}"},
		{"a.json", "a.T", `{"a.T": "OLD", "a": {"T": "no"}}`},
		{"a.json", "my token", `{"my token": "OLD"}`},
		{"a.json", "T", "// note \"T\": 1\n{\"T\": \"OLD\", /* more */ }\n"},
		{"a.js", "T", `{"T": "OLD"}`},
		{"a.properties", "bot.token", "bot.name=x\nbot.token=OLD\n"},
		{"a.py", "self.token", "class Bot:\n  def __init__(self):\n    self.token = 'OLD'\n"},
		{"a.js", "exports.T", "exports.T = 'OLD';\n"},
		{"a.toml", "twitch.T", "[twitch]\nT = \"OLD\"\n"},
		{"a.sh", "T", "T=OLD\nrun\nexport T=OLD\n"},
		{"a.lua", "T", "T = \"OLD\" -- why\n"},
		{"a.ps1", "$env:T", "$env:T = 'OLD'\n"},
		{"a.php", "$T", "<?php\n$T = \"OLD\";\n"},
		{"a.ini", "token", "[token]\ntoken=OLD\n"},
		{"a.toml", "token", "[token]\ntoken='OLD'\n"},
		{"a.bat", "T", "set T=OLD\r\nrun\r\nset t=OLD\r\n"},
		{"a.json", "T", "{\"a\": [0e0, -0.0E+1, \"\u2028\\/\"], \"T\": \"OLD\"}"},
		{"Makefile", "T", "T = OLD\nrun:\n\tnode bot.js\n"},
	}
}

func otherEdits() []edit {
	return []edit{
		{".env", "TOKEN", "export TOKEN=OLD DB_PASSWORD=x\n"},
		{".env", "B", "A=1 B=OLD\n"},
		{"start", "TOKEN", "TOKEN=OLD node overlay.js\n"},
		{"start", "TOKEN", "#!/usr/bin/env bash\nTOKEN=OLD whatever --quiet\n"},
		{"a.sh", "TOKEN", "TOKEN='OLD' whatever\n"},
		{"a.sh", "TOKEN", "TOKEN=OLD B=paste here\n"},
		{"a.sh", "TOKEN", "TOKEN=OLD venv/bin/bot\n"},
		{"a.sh", "TOKEN", "docker run -e TOKEN=OLD bot\n"},
		{"a.txt", "Token", "Token=OLD;Server=db\n"},
		{"a.ini", "Token", "[a]\nToken=OLD;Server=db\n"},
		{"a.ini", "OAuth Token", "[Bot Settings]\nOAuth Token = OLD\n"},
		{"a.cmd", "token", "@echo off\r\nREM set TOKEN=no\r\n@SET \"TOKEN=OLD\" & node bot.js\r\n"},
		{"a.bat", "T", "if exist a (\r\n  set T=OLD)\r\n"},
		{"a.bat", "T", "set T=\"OLD\"&& node bot.js\r\n"},
		{"a.properties", "token", "! token=no\nabout=one \\\n  token=no\nbot.token : OLD\n"},
		{"a.properties", "a b", "a\\ b OLD\n"},
		{"a.ts", "token", "interface C { token: string }\ntype D = { token: 'no' }\nexport const c: Record<string, C> = { a: { token: 'OLD' } } as const;"},
		{"a.ts", "token", "export const token: string | undefined = 'OLD' as string\n@Injectable() class A {}"},
		{"a.ts", "token", "export default { token: \"OLD\" } satisfies Config;"},
		{"a.ts", "Bot.token", "class Bot extends Base<X> { private readonly token?: string = 'OLD'; f(a: number): void { let token = a } }"},
		{"a.js", "token", "const { token = 'no' } = {};\nconst c = { token: 'OLD' }"},
		{"a.js", "oauth", "const auth = (function () {\n const oauth = 'OLD';\n return { oauth: oauth };\n})();"},
		{"a.py", "token", "class C:\n  token = 'OLD'\nBot(token=C.token)"},
		{"a.ini", "T", "[a]\nT = OLD // why\n"},
		{"a.xml", "T", "<a><add key='T' value='OLD'>\n</add></a>"},
		{"a.html", "T", "<script type='text/template'>T = 'no</script><SCRIPT type=module>T = 'OLD'</SCRIPT>"},
		{"config.py.example", "TOKEN", "TOKEN = 'OLD'\nA = [\n]"},
		{"config.txt", "token", "var token = \"OLD\";\n"},
		{"settings", "twitch.oauth", "twitch:\n  oauth: OLD\n"},
		{"compose.yml", "TOKEN", "services:\n  bot:\n    environment:\n      - TOKEN=OLD\n      - \"A=b\"\n"},
		{"App.config", "Token", `<configuration><appSettings><add key="Twitch:Token" value="OLD"/></appSettings></configuration>`},
		{"a.xml", "token", "<?xml version='1.0' encoding='windows-1252'?><a b='\xe9'><token><![CDATA[OLD]]></token></a>"},
		{"a.plist", "Token", "<plist><dict><key>Name</key><string>x</string><key>Token</key><string>OLD</string></dict></plist>"},
		{"a.lua", "token", "--[[\ntoken = \"no\"\n]]\nlocal token = 'OLD'\n"},
		{"a.php", "token", "<?php\n$a = <<<END\n$token = 'no';\nEND;\nreturn [\n  'token' => 'OLD',\n];\n"},
		{"a.cs", "Token", "class A {\n  const string Token = \"OLD\"; // why\n}\n"},
		{"a.json", "token", `[{"token": "OLD"}]`},
		{"a.json", "token", `{"bot": {"token": "no"}, "token": "OLD"}`},
	}
}

func TestOnlyTheKeysValueChanges(t *testing.T) {
	for _, c := range slices.Concat(releasedEdits(), otherEdits()) {
		for _, save := range waysToSave(c.content) {
			change, err := Set(c.name, save(c.content), c.key, "new-1")
			if want := save(strings.ReplaceAll(c.content, "OLD", "new-1")); string(change.Content) != string(want) {
				t.Errorf("%s: got %q and %v, want %q", c.name, change.Content, err, want)
			}
			if values, err := Values(c.name, save(c.content), c.key); !slices.Equal(slices.Compact(values), []string{"OLD"}) {
				t.Errorf("%q holds %q and %v", c.content, values, err)
			}
		}
	}
}

func TestAValueIsWrittenInTheFilesOwnManner(t *testing.T) {
	for _, c := range [][4]string{
		{"settings", "", "x", "T=x\n"},
		{"settings", "A=1\r\n", "x", "A=1\r\nT=x\r\n"},
		{"settings", "A=1\r\nB=2", "x", "A=1\r\nB=2\r\nT=x"},
		{"settings", "a = \"b\"\n", "x", "a = \"b\"\nT = \"x\"\n"},
		{"settings", "T= # fill in\n", "x", "T=x # fill in\n"},
		{"settings", "T=old\n", "a $(b)", "T='a $(b)'\n"},
		{"settings", "T=\"old\"\n", "`b`", "T='`b`'\n"},
		{"settings", "T = old\n", "Bearer x", "T = Bearer x\n"},
		{"settings", "{}", "x", `{"T": "x"}`},
		{"settings", `{"T": null}`, `a"b`, `{"T": "a\"b"}`},
		{"settings", `{"T": 0}`, "x", `{"T": "x"}`},
		{"settings", "{\r\n  \"a\": 1\r\n}", "x", "{\r\n  \"T\": \"x\",\r\n  \"a\": 1\r\n}"},
		{".env", "T=Bearer 0ld\n", "Bearer x", "T=Bearer x\n"},
		{".env", "T=old\n", "Bearer x", "T='Bearer x'\n"},
		{".env", "T=Bearer 0ld= # why\n", "Bearer x=", "T=Bearer x= # why\n"},
		{".env", "T=\"one\ntwo\" U=1\n", "x", "T=\"x\" U=1\n"},
		{"a.ini", "[a] the first\nU=1\n[b] the second\nT=old\n", "x", "[a] the first\nU=1\n[b] the second\nT=x\n"},
		{".env", "T=ваш токен\n", "x", "T=x\n"},
		{".env", "T=token PASS=y\n", "x", "T=x PASS=y\n"},
		{".env", "T=your token here\n", "x", "T=x\n"},
		{".env", "T=<from the site>\n", "x", "T=x\n"},
		{".env", "T=a\nT=b\n", "x", "T=x\nT=x\n"},
		{"a.sh", "T=0ld0ld0ld0ld0ld0ld0ld mybot\n", "n3wn3wn3wn3wn3wn3wn3w", "T=n3wn3wn3wn3wn3wn3wn3w mybot\n"},
		{"a.sh", "T=0ld0ld0ld0ld0ld0ld0ld mybot\n", "", "T='' mybot\n"},
		{"a.sh", "export T=<your token>\nrun\n", "x", "export T=x\nrun\n"},
		{"a.sh", "U=<bot's name>\nT=oauth:<token>\n", "oauth:x", "U=<bot's name>\nT=oauth:x\n"},
		{"a.bat", "set T=oauth:<token>", "oauth:x", "set T=oauth:x"},
		{"a.py", "T = None\n", "x", "T = \"x\"\n"},
		{"a.toml", "name = \"bot\"\n", "x", "name = \"bot\"\nT = \"x\"\n"},
		{"a.yaml", "T: # here\n", "x", "T: x # here\n"},
		{"a.yaml", "T: |\n  old\nU: 1\n", "x", "T: x\nU: 1\n"},
		{"a.xml", "<a><T/></a>", "x", "<a><T>x</T></a>"},
		{"a.bat", "set T=old\r\n", "a&b%c", "set T=a^&b%%c\r\n"},
		{"a.bat", "set T=<your token>\r\n", "Bearer x", "set T=Bearer x\r\n"},
		{"a.bat", "@echo off\r\nset A=1\r\n", "x", "@echo off\r\nset A=1\r\nset T=x\r\n"},
		{"a.properties", "T\n", `a\b`, "T=a\\\\b\n"},
		{"a.properties", "T=one\\\n  two\nU=1\n", "a;b", "T=a\\u003bb\nU=1\n"},
	} {
		change, err := Set(c[0], []byte(c[1]), "T", c[2])
		if string(change.Content) != c[3] {
			t.Errorf("%q gave %q and %v, want %q", c[1], change.Content, err, c[3])
		}
		if back, err := Restore(c[0], change.Content, "T", change.Undo); string(back) != c[1] {
			t.Errorf("%q came back as %q and %v", c[1], back, err)
		}
	}
}

func TestAFileThatCannotBeEditedSafelyIsRefused(t *testing.T) {
	for _, c := range [][4]string{
		{"a.json", `{"T": "s3cret"`, "T", "not valid JSON"},
		{"a.json", "{\"A\": 1\n\"T\": \"s3cret\"}", "T", "line 2"},
		{"a.json", `[1]`, "T", "no section"},
		{"a", `{"T":1,"T":2}`, "T", "twice"},
		{"a", `{"T": {"a": 1}}`, "T", "would be lost"},
		{"a", `{"a": 1}`, "b.T", "no section"},
		{"a", "PK\x03\x04\x00", "T", "not plain text"},
		{"a", "\xff\xfeT\x00=", "T", "not plain text"},
		{"a", "A=1", "two words", "is not a valid key"},
		{"a", "A=1", "", "is not a valid key"},
		{"a", "<config/>", "T", "no key"},
		{"a", "Dear diary\n", "T", "no key"},
		{"a", "T=s3cret some command\n", "T", "not clear"},
		{"a", "T=s3cret&user=bot\n", "T", "not clear"},
		{".env", "T=${s3cret}\n", "T", "is code"},
		{"a.ini", "[a]\nT=1\n[b]\nT=2\n", "T", "as in a.T or b.T"},
		{"a.ini", "[a]\nU=1\n", "T", "right section"},
		{"a.ini", "[a]\nt=1\n", "a.T", "it has “a.t”"},
		{"a.ini", "[a]\nT := s3cret\n", "a.T", "not clear"},
		{"a.ini", "[a]\nT=s3cret user=bot\n", "T", "not clear"},
		{"a", "T = s3cret, user = bot\n", "T", "not clear"},
		{"a.sh", "T=<s3cret> node bot.js\n", "T", "not clear"},
		{"a.sh", "T=paste here\n", "T", "not clear"},
		{"a.sh", "export T=oauth:paste here\r\n", "T", "not clear"},
		{"a.sh", "T=Bearer s3cret.a/b\n", "T", "not clear"},
		{"a.sh", "T=abc123 \"your token\"\n", "T", "not clear"},
		{"a.sh", "T=paste <token> here\n", "T", "not clear"},
		{"a.sh", "T=YOUR_TWITCH_TOKEN_GOES_IN here\n", "T", "not clear"},
		{"a.sh", "T= s3cret\n", "T", "not clear"},
		{"a.sh", "T=see https://example.com/token\n", "T", "not clear"},
		{"start", "#!/bin/sh\nA=1 T=[hier einfügen]\n", "T", "not clear"},
		{".env", "T=\"s3cret\nmore\" run\n", "T", "not clear"},
		{"a.ini", "[a]\nT=1\n[b] the second\nT=2\n", "T", "as in a.T or b.T"},
		{".env", "U=a\\\n", "T", "no key"},
		{"a.json", `{"T": {"a": 1}, "b": {"T": "s3cret"}}`, "T", "would be lost"},
		{"a.py", "T = 's3cret'\nT = other.T\n", "T", "is code"},
		{"a.ini", "[a]\nT=s3cret\n  more\n", "T", "not clear"},
		{"a.js", "exports.T = process.env['T'];", "exports.T", "is code"},
		{"a.js", "let T = params.get('s3cret')", "T", "page's address"},
		{"a.js", "const T = new URLSearchParams(location.search).get('t') || 's3cret'", "T", "page's address"},
		{"a.js", "const q = new URL(location.href).searchParams\nlet T = q.get('s3cret') ?? ''", "T", "page's address"},
		{"a.js", "let T = ''\nT = window.location.hash.slice(1)", "T", "line 2 seems to come from the page's address"},
		{"a.html", "<script>const c = {T: getParameterByName('s3cret')}</script>", "T", "page's address"},
		{"a.js", "const q = new URLSearchParams(location.search), T = process.env.T", "T", "is code"},
		{"a.js", "const T = document.querySelector('#s3cret').value", "T", "is code"},
		{"a.py", "T = params.get('s3cret')", "T", "is code"},
		{"a.js", "const T = process.env.T || 's3cret';", "T", "is code"},
		{"a.js", "const T = 's3cret'\n  + more", "T", "is code"},
		{"a.js", "const T = `oauth:${s3cret}`", "T", "is code"},
		{"a.js", "const U = exports.T = 's3cret'", "exports.T", "is code"},
		{"a.js", "const T = 80", "T", "not text"},
		{"a.js", "const U = ''", "T", "no key"},
		{"a.js", "const T = 's3cret", "T", "not valid JavaScript"},
		{"a.py", "T = os.getenv('T', 's3cret')", "T", "is code"},
		{"a.py", "T = f'oauth:{s3cret}'", "T", "is code"},
		{"a.py", "U, T = 'a', 's3cret'", "T", "is code"},
		{"a.py", "T = 'a'\nT += 's3cret'", "T", "is code"},
		{"a.py", "if a:\n  T = 'a'\nelse:\n  T = 's3cret'", "T", "twice"},
		{"a.sh", "T=$(cat s3cret)\n", "T", "is code"},
		{"a.sh", "T=a node one.js\nT=s3cret node two.js\n", "T", "twice"},
		{"a.sh", "U=a\nexec node bot.js\n", "T", "no key"},
		{"a.bat", "set /p T=s3cret\n", "T", "is code"},
		{"a.bat", "set T=%s3cret%\n", "T", "is code"},
		{"a.bat", "set U=1\nnode bot.js\n", "T", "no key"},
		{"a.toml", "[a]\nU = 1\n", "T", "right section"},
		{"a.toml", "T.a = 1\n", "T", "would be lost"},
		{"a.yaml", "T: &t s3cret\nU: *t\n", "T", "shared"},
		{"a.yaml", "T: !secret s3cret\n", "T", "is code"},
		{"a.yaml", "T: a\n---\nT: s3cret\n", "T", "twice"},
		{"a.yaml", "U: 1\nT: s3cret: b\n", "T", "not valid YAML near line 2"},
		{"a.xml", "<T>s3cret<!-- why --></T>", "T", "not clear"},
		{"a.xml", "<a><T>s3cret</a>", "T", "not valid XML"},
		{"a.lua", "T = nil\n", "T", "is code"},
		{"a.lua", "T = 's3cret'\n  .. more\n", "T", "is code"},
		{"a.ps1", "$U = 'a'\n", "T", "no key"},

		// What release 45251b2 left behind when it did damage.
		{"a.js", "const T = \"PASTE\";\nT=s3cret\n", "T", "line 2 is code"},
		{"a.js", "module.exports = {\n  T: '',\n}\nT=s3cret\n", "T", "line 4 is code"},
		{"a.js", "module.exports = {\n  T: '',\n}\nT=0s3cret\n", "T", "near line 4"},
		{"a.js", "window.S = { twitch: { T: '' } };\ntwitch.T=s3cret\n", "twitch.T", "line 2 is code"},
		{"a.js", "exports.T = s3cret\n", "exports.T", "is code"},
		{"a.py", "T = 0s3cret\n", "T", "is code"},
		{"a.py", "c = {'T': ''}\nT=s3cret\n", "T", "line 2 is code"},
		{"a.toml", "name = \"bot\"\nT=s3cret\n", "T", "not valid TOML near line 2"},
		{"a.bat", "set U=1\nT=s3cret\n", "T", "no key"},
	} {
		_, err := Set(c[0], []byte(c[1]), c[2], "x")
		if err == nil || !strings.Contains(err.Error(), c[3]) || strings.Contains(err.Error(), "s3cret") {
			t.Errorf("%s: %.80q gave %v, want %q", c[0], c[1], err, c[3])
		}
	}
}

func TestATokenThatAFormatCannotHoldIsRefused(t *testing.T) {
	for _, c := range [][3]string{
		{"a.json", `{"T": ""}`, "a\nb"}, {"a.json", `{"T": ""}`, "é"}, {".env", "T=", `'$`}, {".env", "T=", "${A}"},
		{"a.ini", "T=", "a;b"}, {"a.bat", "set T=", `a"b`}, {"a.bat", "setlocal EnableDelayedExpansion\nset T=", "a!"}, {"a.lua", "T = ''", "a'"},
	} {
		if _, err := Set(c[0], []byte(c[1]), "T", c[2]); err == nil || err.Error() != cannotHold().Error() {
			t.Errorf("%q in %s gave %v", c[2], c[0], err)
		}
	}
}

func TestDeepNestingIsRefused(t *testing.T) {
	for _, c := range [][4]string{
		{"a.json", "", "[", "]"}, {"a.js", "a = ", "[", "]"}, {"a.js", "", "{", "}"}, {"a.js", "", "a = ", ""}, {"a.py", "a = ", "(", ")"},
		{"a.toml", "a = ", "[", "]"}, {"a.toml", "", "a.", ""}, {"a.yaml", "", "[", "]"}, {"a.yaml", "", "- ", ""}, {"a.xml", "", "<a>", "</a>"},
		{"a.sh", "", "$(", ")"}, {"a.sh", "", "a && ", ""},
	} {
		content := c[1] + strings.Repeat(c[2], 5000) + "1" + strings.Repeat(c[3], 5000)
		if c[2] == "a." {
			content += " = 1"
		}
		if _, err := Keys(c[0], []byte(content)); err == nil || !strings.Contains(err.Error(), "100 levels") {
			t.Errorf("%s of %q gave %v", c[0], c[2], err)
		}
	}
}

func TestAFileThatCostsMuchToReadIsRefusedButOneWithAPictureIsNot(t *testing.T) {
	for _, content := range []string{"a: [" + strings.Repeat("b,", maxPieces/2) + "]", "a: " + strings.Repeat("b", maxSize)} {
		if _, err := Keys("a.yaml", []byte(content)); err == nil || !strings.Contains(err.Error(), "too large") {
			t.Errorf("%d bytes gave %v", len(content), err)
		}
	}
	picture := base64.StdEncoding.EncodeToString(bytes.Repeat([]byte("Any picture will do\xfb\xff"), 15_000))
	page := "<img src='data:image/png;base64," + picture + "'><script>T = ''</script>"
	for _, save := range waysToSave(page) {
		if keys, err := Keys("a.html", save(page)); len(keys) != 1 {
			t.Errorf("got %v and %v", keys, err)
		}
	}
}

func TestKeysAreListedAndEachOneWorks(t *testing.T) {
	keys, err := Keys("a.js", []byte("const c = {\n name: 'bot', port: 80, url: base + '/',\n refreshToken: '',\n irc: { pw: 'oauth:x' },\n accessToken: null }"))
	want := []Key{{"c.name", 2, "bot"}, {"c.refreshToken", 3, ""}, {"c.irc.pw", 4, "oauth:x"}, {"c.accessToken", 5, ""}}
	if !slices.Equal(keys, want) {
		t.Errorf("got %v and %v", keys, err)
	}
	if keys, err := Keys("token.txt", []byte("c2VjcmV0IHRva2VuIDEyMzQ1Njc=")); len(keys) > 0 || err != nil {
		t.Errorf("a token was listed as %v and %v", keys, err)
	}
	for _, c := range slices.Concat(releasedEdits(), otherEdits(), samples(t)) {
		keys, err := Keys(c.name, []byte(c.content))
		if err != nil {
			t.Errorf("%s: %v", c.name, err)
		}
		for _, key := range keys {
			change, err := Set(c.name, []byte(c.content), key.Path, "new")
			if err != nil || change.Added || change.Path != key.Path || change.Line != key.Line {
				t.Errorf("%s: %v gave line %d of %q and %v", c.name, key, change.Line, change.Path, err)
			}
		}
	}
}

func TestAPreviewShowsNoOtherValue(t *testing.T) {
	for _, c := range [][3]string{
		{"a.js", "\nconst T = \"old\"; // was hunter\n", `const T = "T"; // ••••`},
		{"a.js", "login('hunter', { pin: 1234, T: '' }, /* hunter */ `a${b}`)", "login('••••', { pin: ••••, T: 'T' }, /* •••• */ ••••b••••)"},
		{"a.json", `{"pass": "hunter", "T": null}`, `{"pass": "••••", "T": "T"}`},
		{"a.json", `{"` + strings.Repeat("a ", 99) + `": null, "T": ""}`, "…" + strings.Repeat(" a", 22) + ` ": ••••, "T": "T"}`},
		{"a.sh", "T=old PASS=hunter mysql -phunter", "T=T PASS=•••• •••• ••••"},
		{".env", "T=old PASS=hunter # hunter", "T=T PASS=•••• # ••••"},
		{"a.ini", "[a]\nT=old;Pass=hunter", "T=T;Pass=••••"},
		{"a.ini", "T='old', hunter", "T='T',••••"},
		{"a.sh", "[[ $P = hunter ]] && T=old", "•••• && T=T"},
		{"a.bat", "set T=old& login hunter", "set T=T& ••••"},
		{"a.py", "f(T=r'''old''', b='hunter')", "f(T=r'''T''', b='••••')"},
		{"a.xml", `<a pass="hunter"><add key="T" value=""/></a>`, `<a pass="••••"><add key="T" value="T"/></a>`},
		{"a.yaml", "a: {pass: hunter, T: old}", "a: {pass: ••••, T: T}"},
		{"a.toml", "a = {pass = 'hunter', T = ''}", "a = {pass = '••••', T = 'T'}"},
	} {
		change, err := Set(c[0], []byte(c[1]), "T", "new")
		if got := change.Before + "T" + change.After; got != c[2] {
			t.Errorf("%s: got %s and %v, want %s", c[0], got, err, c[2])
		}
	}
}
