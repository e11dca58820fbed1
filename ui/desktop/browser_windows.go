package desktop

import (
	"os/exec"
	"syscall"

	"golang.org/x/sys/windows"
)

func openWith(browser, address string) error {
	args := []string{browser}
	if _, err := exec.LookPath(browser); err != nil {
		args, err = windows.DecomposeCommandLine(browser)
		if err != nil {
			return err
		}
	}
	cmd := exec.Command(args[0], append(args[1:], address)...)
	cmd.SysProcAttr = &syscall.SysProcAttr{CreationFlags: windows.CREATE_NO_WINDOW}
	return launch(cmd)
}

func openDefault(address string) error {
	target, err := windows.UTF16PtrFromString(address)
	if err != nil {
		return err
	}
	return windows.ShellExecute(0, windows.StringToUTF16Ptr("open"), target, nil, nil, windows.SW_SHOWNORMAL)
}
