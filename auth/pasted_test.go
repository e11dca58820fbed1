package auth

import (
	"strings"
	"testing"
)

func TestACredentialIsTakenOutOfWhatWasCopied(t *testing.T) {
	for _, pasted := range []string{
		`"abc",`, `'abc';`, "“abc”,", "TOKEN=abc", "token = abc\r\n", `export BOT_TOKEN="abc"`, `$env:API_KEY = 'abc'`, "PULSOID_API=abc",
		`  "access_token": "abc",`, `{"client_id":"abc"}`, `const clientSecret = "abc";`, "Client Secret: abc", "client-id: abc", "clientId=abc",
		`"Authorization": "Bearer abc",`, "Authorization: Bearer abc", "ａｂｃ\u3000", "ＴＯＫＥＮ＝ａｂｃ", "\ufeffTOKEN=abc", "ab\nc",
	} {
		if got, err := ReadCredential(pasted); got != "abc" {
			t.Errorf("%q gave %q and %v", pasted, got, err)
		}
	}
}

func TestARealCredentialStaysWhole(t *testing.T) {
	for _, secret := range []string{
		"", "YWJj=", "YWJjZA==", "ABCD==", "someKey=", "someKey==", "YWJj=ZGVm", "AB=CD", "a/+:=!\"b'", "x7]?@*z=Q.w_9,", "1/12:ab", "secret-token:ab_cd",
		"secret_abc", "Q~a...bcdefghijklmnopqrstuvwxyz", "two words", "https://app.example/client?id=1",
	} {
		got, err := ReadCredential(secret)
		if quoted, _ := ReadCredential(`"` + secret + `",`); got != secret || quoted != secret {
			t.Errorf("%q gave %q, %q and %v", secret, got, quoted, err)
		}
	}
	if got, err := ReadCredential("SECRET=YWJjZA=="); got != "YWJjZA==" {
		t.Errorf("got %q and %v", got, err)
	}
}

func TestAPastedTokenIsReadAsACredential(t *testing.T) {
	for pasted, want := range map[string]string{`"abc",`: "abc", "TOKEN=abc": "abc", "abc,": "abc", "YWJj=": "YWJj=", "****": ""} {
		if token, err := newClient(t, "", nil).PastedToken(t.Context(), pasted); token.Access != want {
			t.Errorf("%q gave %q and %v", pasted, token.Access, err)
		}
	}
}

func TestWhatCannotBeACredentialIsRefusedWithTheCause(t *testing.T) {
	for pasted, want := range map[string]string{
		"••••": "hidden", "***": "hidden", "＊＊＊＊": "hidden", "*****1a2b3c4d": "hidden", "re_12…9z": "hidden", "sk-...9zab": "hidden", "SECRET=●●●": "hidden",
		"CLIENT_ID=a\nCLIENT_SECRET=b": "More than one", "TOKEN=a # mine": "More than one", "ひみつ": "characters", "a\tb": "characters",
	} {
		if got, err := ReadCredential(pasted); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q gave %q and %v", pasted, got, err)
		}
	}
}

func TestAClientsFileIsReadAsPastedValuesAre(t *testing.T) {
	const start = "[acme]\nclient_id = 'CLIENT_ID=ａ'\nclient_secret = "
	if got, err := ParseClients([]byte(start + "'b=='")); got["acme"] != (Credentials{ID: "a", Secret: "b=="}) {
		t.Errorf("got %v and %v", got, err)
	}
	if _, err := ParseClients([]byte(start + "'••••'")); err == nil || !strings.Contains(err.Error(), "Line 3: acme.client_secret is not valid. That is a hidden") {
		t.Errorf("got %v", err)
	}
}
