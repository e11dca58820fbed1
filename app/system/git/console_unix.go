//go:build unix

package git

import "syscall"

func withoutConsole() *syscall.SysProcAttr { return nil }
