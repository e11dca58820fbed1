package control

import (
	"os/exec"
	"runtime"
	"testing"
)

func TestCopiedCommandsAreQuotedForTheirShell(t *testing.T) {
	t.Parallel()
	const token = `a'b"$(c) ` + "`d`"
	account := AccountDetails{Account: Account{ProviderName: "Google / YouTube"}, Headers: []string{"Authorization: Bearer {token}"}, ExampleURL: "https://x.example/?a=1&b=2"}
	for given, want := range map[string]string{
		"abc": `curl.exe -H "Authorization: Bearer abc" "https://x.example/?a=1&b=2"`,
		token: `curl.exe -H 'Authorization: Bearer a''b"$(c) ` + "`d`" + `' "https://x.example/?a=1&b=2"`,
	} {
		if got, _ := account.TokenAs(AsCurl, given, "windows"); got != want {
			t.Errorf("got %s", got)
		}
	}
	if runtime.GOOS == "windows" {
		return
	}
	line, _ := account.TokenAs(AsEnv, token, "linux")
	command, _ := account.TokenAs(AsCurl, token, "linux")
	out, err := exec.Command("sh", "-c", `curl() { printf '%s|' "$@"; }; `+line+"; "+command+`; printf %s "$GOOGLE_TOKEN"`).Output()
	if want := "-H|Authorization: Bearer " + token + "|https://x.example/?a=1&b=2|" + token; err != nil || string(out) != want {
		t.Errorf("the shell read %s; %v", out, err)
	}
}
