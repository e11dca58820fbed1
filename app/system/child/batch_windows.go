package child

import (
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"

	"golang.org/x/sys/windows"

	"tokentray/auth/phrase"
)

// protectArguments keeps a batch file's arguments text. Windows runs such a file through cmd.exe, which reads & or |
// in them as commands, and would put a token in the place of %NAME%.
func protectArguments(cmd *exec.Cmd) error {
	if extension := ending(cmd.Path); extension != ".bat" && extension != ".cmd" {
		return nil
	}
	words := append([]string{cmd.Path}, cmd.Args[1:]...)
	for i, word := range words {
		if strings.ContainsAny(word, "\"%\r\n") {
			return phrase.Failure("Windows would misread “{{.Word}}” when it runs a batch file. Leave out percent signs, quotation marks and line breaks, or write that text in the batch file itself.",
				phrase.With{"Word": word})
		}
		if i == 0 || word == "" || strings.ContainsAny(word, " \t&|<>^(),;=!") {
			// A backslash before the closing mark would escape it for the program that the file hands it to.
			backslashes := word[len(strings.TrimRight(word, `\`)):]
			words[i] = `"` + word + backslashes + `"`
		}
	}
	system, err := windows.GetSystemDirectory()
	cmd.Path = filepath.Join(system, "cmd.exe")
	cmd.SysProcAttr = &syscall.SysProcAttr{CmdLine: `cmd.exe /d /v:off /s /c "` + strings.Join(words, " ") + `"`}
	return err
}
