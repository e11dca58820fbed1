// Package shellquote makes text one word of a command, whatever characters it holds.
package shellquote

import (
	"runtime"
	"strings"
)

// POSIX quotes for sh and its relatives.
func POSIX(s string) string { return "'" + strings.ReplaceAll(s, "'", `'\''`) + "'" }

// Windows uses the double quotes that cmd and PowerShell share, or PowerShell's own where those would expand something.
func Windows(s string) string {
	if !strings.ContainsAny(s, "\"`$%!\\“”„") {
		return `"` + s + `"`
	}
	return "'" + strings.NewReplacer("'", "''", "‘", "‘‘", "’", "’’").Replace(s) + "'"
}

// Word quotes for this system's shell, unless the text needs no quotes.
func Word(s string) string {
	switch {
	case s != "" && strings.Trim(strings.ToLower(s), "abcdefghijklmnopqrstuvwxyz0123456789_.:=-") == "":
		return s
	case runtime.GOOS == "windows":
		return Windows(s)
	}
	return POSIX(s)
}
