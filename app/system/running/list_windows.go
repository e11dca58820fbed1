package running

import (
	"unsafe"

	"golang.org/x/sys/windows"
)

// list remembers nothing, since one call gives every name.
// That includes programs which run as administrator, as OBS often does.
type list struct{}

func (*list) has(wanted programs, _ bool) bool {
	all, err := windows.CreateToolhelp32Snapshot(windows.TH32CS_SNAPPROCESS, 0)
	if err != nil {
		return false
	}
	defer windows.CloseHandle(all) //nolint:errcheck // It was only read.
	process := windows.ProcessEntry32{Size: uint32(unsafe.Sizeof(windows.ProcessEntry32{}))}
	for err := windows.Process32First(all, &process); err == nil; err = windows.Process32Next(all, &process) {
		if wanted.include(windows.UTF16ToString(process.ExeFile[:])) {
			return true
		}
	}
	return false
}
