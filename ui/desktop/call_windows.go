package desktop

import (
	"unicode/utf16"

	"golang.org/x/sys/windows"
)

var (
	user32   = windows.NewLazySystemDLL("user32.dll")
	kernel32 = windows.NewLazySystemDLL("kernel32.dll")
	shell32  = windows.NewLazySystemDLL("shell32.dll")
)

// call makes a Windows call. It drops the error, because each function used here reports failure in its result.
//
//go:uintptrescapes
func call(dll *windows.LazyDLL, name string, args ...uintptr) uintptr {
	result, _, _ := dll.NewProc(name).Call(args...)
	return result
}

// wide returns text as Windows takes it. A NUL in it ends it there.
func wide(text string) *uint16 { return &utf16.Encode([]rune(text + "\x00"))[0] }
