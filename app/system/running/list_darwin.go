package running

import (
	"os"
	"slices"

	"golang.org/x/sys/unix"
)

// list remembers nothing, since one call gives every name.
type list struct{}

func (*list) has(wanted programs, _ bool) bool {
	processes, _ := unix.SysctlKinfoProcSlice("kern.proc.uid", os.Getuid())
	return slices.ContainsFunc(processes, func(p unix.KinfoProc) bool {
		return wanted.include(unix.ByteSliceToString(p.Proc.P_comm[:]))
	})
}
