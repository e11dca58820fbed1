package page

import (
	"strings"
	"testing"
)

func TestAPastedAddressKeepsItsSettingsAndLosesItsTokens(t *testing.T) {
	const uuid = "5B1F0C52-7a3e-4c1d-9e55-0a1b2c3d4e5f"
	for pasted, want := range map[string]string{
		"":                              "",
		`C:\overlays\hr.html`:           "",
		"hr.html":                       "",
		"https://example.com/hr/":       "",
		"demo":                          "?demo",
		` "file:///C:/a b/c.html?x=1" `: "?x=1",
		"color=#f00&size=2":             "?color=#f00&size=2",
		"?name=Zoë B&q=<a>":             "?name=Zo%C3%AB%20B&q=%3Ca%3E",
		"hr.html#big":                   "#big",
		"?showToken=1&author=Somebody&hotkey=ControlLeft&w=JhIjp7ImEiOjF9fQ==": "?showToken=1&author=Somebody&hotkey=ControlLeft&w=JhIjp7ImEiOjF9fQ==",
		"?id=" + uuid + "&b=1":                                                   "?id=X&b=1",
		"?ws=wss%3A%2F%2Fh%2Flisten%2F" + uuid:                                   "?ws=wss%3A%2F%2Fh%2Flisten%2FX",
		"?pulsoidToken=abc%2Bdefgh12&b=1":                                        "?pulsoidToken=X&b=1",
		"#access_token=abcdefgh12&expires_in=60":                                 "#access_token=X&expires_in=60",
		"?ws=h%3Faccess_token%3Dabcdefgh12%26m%3D1":                              "?ws=h%3Faccess_token%3DX%26m%3D1",
		"?chat=oauth:abcdefgh12&key=abcdefgh12":                                  "?chat=oauth:X&key=X",
		"?token=oauth%3Aabcdefgh12":                                              "?token=oauth%3AX",
		`?cfg={"token":"abc123secret","a":1}&pass=hunter2`:                       "?cfg={%22token%22:%22X%22,%22a%22:1}&pass=X",
		"?secretKey=abcdefgh12&token_twitch=abcdefgh12&TOKEN2=abcdefgh12":        "?secretKey=X&token_twitch=X&TOKEN2=X",
		"?OBSPass=abcdefgh12&APIkey=abcdefgh12&accesstoken=abcdefgh12":           "?OBSPass=X&APIkey=X&accesstoken=X",
		"?obs.pwd=abcdefgh12&auth%5Btwitch%5D=abcdefgh12&u=h%3Fkey%3Dabcdefgh12": "?obs.pwd=X&auth%5Btwitch%5D=X&u=h%3Fkey%3DX",
		"?weatherKey=0123456789abcdef0123&chromaKey=00ff00":                      "?weatherKey=X&chromaKey=00ff00",
		`?cfg={"client_secret": "abcdefgh12"}`:                                   "?cfg={%22client_secret%22:%20%22X%22}",
		"?compass=northeast&bypass=always&compassWidth=100000":                   "?compass=northeast&bypass=always&compassWidth=100000",
		"?secretary=Somebody&passenger=Somebody&monkey=banana":                   "?secretary=Somebody&passenger=Somebody&monkey=banana",
		"?token_type=bearer&tokenColor=ff0000&battlePass=season":                 "?token_type=bearer&tokenColor=ff0000&battlePass=season",
		"?a=" + uuid + "&token=6" + uuid[1:] + "&c=" + uuid:                      "?a=X&token=" + standInStem + "0001&c=X",
		"?text=" + strings.Repeat("心", 2000):                                     "?text=" + strings.Repeat("%E5%BF%83", 2000),
		"?se=eyJhbGc.eyJzdWI.c2ln":                                               "?se=X",
	} {
		got, err := Parameters(pasted)
		again, _ := Parameters(got)
		if want = strings.ReplaceAll(want, "X", StandIn); got != want || again != want || err != nil {
			t.Errorf("%q gave %q, then %q, want %q; %v", pasted, got, again, want, err)
		}
	}
	for part, count := range map[string]int{"b": 20 << 10, "心": 6000, "%E5%BF%83": 6000, "&pass=123456": 1000} {
		if _, err := Parameters("?a=" + strings.Repeat(part, count)); err == nil {
			t.Errorf("an address with %d of %s was taken", count, part)
		}
	}
}
