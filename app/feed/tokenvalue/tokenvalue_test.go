package tokenvalue

import (
	"strings"
	"testing"
)

func TestOnlyTheTokenOfAValueIsReplaced(t *testing.T) {
	for _, value := range []string{
		"OLD", "oauth:OLD", "Bearer OLD", "OAuth OLD", "PASS oauth:OLD", "Authorization: Bearer OLD", "X-Api-Key: OLD",
		"wss://host/live?mode=text&access_token=OLD#top", "https://host/?refresh_token=r&token=OLD",
		"https://host/?auth=bearer&key=OLD", "https://oauth2:OLD@host/repo.git", "Server=x;Token=OLD;Port=1",
		`{"access_token":"OLD","type":"bearer"}`, "curl -H 'Authorization: Bearer OLD' host",
	} {
		frame, token := Split(value)
		if got := frame.Around("NEW"); token != "OLD" || got != strings.Replace(value, "OLD", "NEW", 1) {
			t.Errorf("%q has the token %q, and became %q", value, token, got)
		}
	}
}

func TestAPlaceholderIsReplacedButForItsPrefix(t *testing.T) {
	for value, want := range map[string]string{
		"OAuth token": "NEW", "token here": "NEW", "<oauth:your token>": "oauth:NEW", "Bearer": "Bearer NEW",
	} {
		if frame, _ := Split(value); frame.Around("NEW") != want {
			t.Errorf("%q became %q", value, frame.Around("NEW"))
		}
	}
}

func TestATokenStaysOneParameterOfAnAddress(t *testing.T) {
	const token = "a&b=c/+"
	frame, _ := Split("https://host/?token=OLD&x=1")
	value := frame.Around(token)
	if _, back := frame.Split(value); value != "https://host/?token=a%26b%3Dc%2F%2B&x=1" || back != token {
		t.Errorf("it became %q, which holds %q", value, back)
	}
}

func TestReferencesAndUnclearValuesAreKnown(t *testing.T) {
	for value, want := range map[string]bool{
		"${TOKEN}": true, "Bearer $TOKEN": true, "%TOKEN%": true, "{{ token }}": true, "op://vault/item": true,
		"abc$def": false, "100%": false, "oauth:abc": false,
	} {
		if IsReference(value) != want {
			t.Errorf("%q is a reference: %t", value, !want)
		}
	}
	if !IsUnclear("https://host/?bot_token=a&user_token=b") || IsUnclear("https://host/?token=a&refresh_token=b") {
		t.Error("two places for a token are not told from one")
	}
}

func TestAMaskedFrameHasNoOtherSecret(t *testing.T) {
	frame, _ := Split("wss://host/x?pass=hunter2&token=OLD&sig=abc")
	if got := frame.Masked(); got != (Frame{"wss://host/x?pass=••••&token=", "&sig=••••"}) {
		t.Errorf("got %+v", got)
	}
}
