package cli

import (
	"bufio"
	"fmt"
	"io"
	"os"
	"strings"

	"golang.org/x/term"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"
)

func isTerminal() bool { return term.IsTerminal(int(os.Stdin.Fd())) }

// textInput is standard input as UTF-8. PowerShell and Notepad send a byte-order mark, and often UTF-16.
func textInput() *bufio.Reader {
	if isTerminal() { // Looking for a mark takes three bytes, and an answer such as “y” has two.
		return bufio.NewReader(os.Stdin)
	}
	return bufio.NewReader(transform.NewReader(byteByByte{os.Stdin}, unicode.BOMOverride(transform.Nop)))
}

// byteByByte never reads ahead. What follows our line may be the rest of a script that is piped to a shell.
type byteByByte struct{ io.Reader }

func (b byteByByte) Read(into []byte) (int, error) { return b.Reader.Read(into[:min(len(into), 1)]) }

// readLine returns the next line of standard input that has something on it, or nothing at its end.
func (p *program) readLine() string {
	for {
		line, err := p.stdin().ReadString('\n')
		if strings.TrimSpace(line) != "" || err != nil {
			return strings.TrimRight(line, "\r\n")
		}
	}
}

// askSecret reads without showing what is typed, or takes a line from a pipe.
func (p *program) askSecret(label string) (string, error) {
	if !isTerminal() {
		return p.readLine(), nil
	}
	fmt.Fprintf(os.Stderr, "%s (not shown): ", label)
	secret, err := term.ReadPassword(int(os.Stdin.Fd()))
	fmt.Fprintln(os.Stderr)
	return string(secret), err
}

// askNewSecret has a person type it twice.
func (p *program) askNewSecret(label string) (string, error) {
	secret, err := p.askSecret(label)
	if err != nil || !isTerminal() {
		return secret, err
	}
	if again, err := p.askSecret("Confirm passphrase"); err != nil || again != secret {
		return "", errorf("The passphrases do not match. Try again.")
	}
	return secret, nil
}

// confirm asks a person. A script cannot answer, so that is no.
func (p *program) confirm(question string) bool {
	if !isTerminal() {
		return false
	}
	fmt.Fprintf(os.Stderr, "%s [y/N] ", question)
	p.peeking.Wait()
	answer, _ := p.stdin().ReadString('\n') // No answer is no.
	return strings.HasPrefix(strings.ToLower(strings.TrimSpace(answer)), "y")
}
