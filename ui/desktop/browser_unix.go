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
			return launchDetached(program, address)
		}
	}
	// The address is an argument of the shell, and never part of its script.
	script := strings.NewReplacer(`"%s"`, `"$1"`, `'%s'`, `"$1"`, `%s`, `"$1"`).Replace(browser)
	if script == browser {
		script += ` "$1"`
	}
	return launchDetached("sh", "-c", script, "sh", address)
}

func openDefault(address string) error {
	if runtime.GOOS == "darwin" {
		return launchDetached("open", address)
	}
	return launchDetached("xdg-open", address)
}

// launchDetached uses a new process group, so that Ctrl+C in our terminal does not close the browser.
func launchDetached(program string, args ...string) error {
	cmd := exec.Command(program, args...)
	cmd.SysProcAttr = &syscall.SysProcAttr{Setpgid: true}
	return launch(cmd)
}
