package endtoend

import (
	"bufio"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"tokentray/app/standin"
)

const httpsOnlyFile = `name = "Acme"
authorize_url = "https://acme.example/oauth/authorize"
token_url = "https://acme.example/oauth/token"
redirect_uri = "https://localhost:21846/callback"
`

func TestAnHTTPSRedirectIsExplainedFirstAndThenPasted(t *testing.T) {
	t.Parallel()
	m := newMachine(t).withPassphrase()
	m.env = append(m.env, "BROWSER=true")
	providers := filepath.Join(m.client.Home, "providers")
	m.check(os.MkdirAll(providers, 0o700))
	m.check(os.WriteFile(filepath.Join(providers, "acme.toml"), []byte(httpsOnlyFile), 0o600))
	args := []string{"connect", "acme", "--client-id", standin.ClientID}

	said, err := m.command("tokentray-cli", args...).CombinedOutput()
	if err == nil || !strings.Contains(string(said), "Standard input ended without") {
		t.Errorf("with nothing to read, got %v: %s", err, said)
	}

	connect := m.command("tokentray-cli", args...)
	typing, _ := connect.StdinPipe()
	talk, _ := connect.StderrPipe()
	p := m.start(connect)
	explained := false
	for lines := bufio.NewScanner(talk); lines.Scan(); {
		explained = explained || strings.Contains(lines.Text(), "may not load")
		if !strings.HasPrefix(lines.Text(), "http") {
			continue
		}
		if !explained {
			t.Error("the address came before the explanation")
		}
		final, err := m.command("curl", "-sS", "-o", os.DevNull, "-w", "%{redirect_url}", lines.Text()).Output()
		m.check(err)
		_, _ = io.WriteString(typing, "not it\n"+string(final)+"\n")
	}
	m.check(p.wait())
	if !m.world.Accepts(m.run("token", "Acme")) {
		t.Error("the token does not work")
	}

	// Other checks fail on a machine with no desktop, so only the report counts.
	report, _ := m.command("tokentray-cli", "doctor").CombinedOutput()
	if !strings.Contains(string(report), "Sign-in ports") || strings.Contains(string(report), "A redirect URL must") {
		t.Errorf("the doctor says: %s", report)
	}
}
