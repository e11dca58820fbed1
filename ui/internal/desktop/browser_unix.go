//go:build unix

package desktop

import (
	"os/exec"
	"runtime"
	"strings"
	"syscall"
)

// openWith follows the convention for BROWSER: a list of programs, or a command line with an optional %s.
func openWith(browser, address string) error {
	for _, program := range append([]string{browser}, strings.Split(browser, ":")...) {
		if _, err := exec.LookPath(program); err == nil {
			return launchApart(program, address)
		}
	}
	// The address is an argument of the shell, and never part of its script.
	script := strings.NewReplacer(`"%s"`, `"$1"`, `'%s'`, `"$1"`, `%s`, `"$1"`).Replace(browser)
	if script == browser {
		script += ` "$1"`
	}
	return launchApart("sh", "-c", script, "sh", address)
}

func openDefault(address string) error {
	if runtime.GOOS == "darwin" {
		return launchApart("open", address)
	}
	return launchApart("xdg-open", address)
}

// launchApart keeps Ctrl+C in our terminal from closing the person's browser.
func launchApart(program string, args ...string) error {
	cmd := exec.Command(program, args...)
	cmd.SysProcAttr = &syscall.SysProcAttr{Setpgid: true}
	return launch(cmd)
}
