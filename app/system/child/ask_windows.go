package child

import (
	"slices"
	"sync"
	"unsafe"

	"golang.org/x/sys/windows"
)

const (
	maxListed = 1024
	wmClose   = 0x0010
)

var (
	kernel32              = windows.NewLazySystemDLL("kernel32.dll")
	attachConsole         = kernel32.NewProc("AttachConsole")
	freeConsole           = kernel32.NewProc("FreeConsole")
	getConsoleProcessList = kernel32.NewProc("GetConsoleProcessList")
	setConsoleCtrlHandler = kernel32.NewProc("SetConsoleCtrlHandler")
	// The wrappers of these two take a pointer as a plain number, which a stack that moves leaves dangling.
	setJobInformation   = kernel32.NewProc("SetInformationJobObject")
	queryJobInformation = kernel32.NewProc("QueryInformationJobObject")
	postMessage         = windows.NewLazySystemDLL("user32.dll").NewProc("PostMessageW")

	// consoleLock is held while this process asks whether it has a console, or borrows a program's.
	consoleLock sync.Mutex
)

// Callbacks are never freed, so each is made once.
var (
	ignoreEvent  = sync.OnceValue(func() uintptr { return windows.NewCallback(func(uint32) uintptr { return 1 }) })
	closeIfOwned = sync.OnceValue(func() uintptr {
		return windows.NewCallback(func(window windows.HWND, owners *[]uint32) uintptr {
			var owner uint32
			_, _ = windows.GetWindowThreadProcessId(window, &owner) // A window that has gone has no owner.
			if slices.Contains(*owners, owner) && !isConsoleWindow(window) {
				_, _, _ = postMessage.Call(uintptr(window), wmClose, 0, 0) // The firm way follows.
			}
			return 1
		})
	})
)

// consoleProcesses lists those that share this process's console. With no console there are none.
func consoleProcesses() []uint32 {
	pids := make([]uint32, maxListed)
	count, _, _ := getConsoleProcessList.Call(uintptr(unsafe.Pointer(&pids[0])), maxListed)
	return pids[:min(count, maxListed)]
}

// sendBreak sends Ctrl+Break to a process group. That takes a console in common, so a caller with none borrows the group's.
func sendBreak(group uint32, members []uint32) {
	consoleLock.Lock()
	defer consoleLock.Unlock()
	if len(consoleProcesses()) == 0 {
		if attached, _, _ := attachConsole.Call(uintptr(group)); attached == 0 {
			return
		}
		defer func() { _, _, _ = freeConsole.Call() }()
		// Whatever happens on the borrowed console must not end this process.
		_, _, _ = setConsoleCtrlHandler.Call(ignoreEvent(), 1)
	}
	// An event for a group that is not on the console can reach everything that is.
	if slices.ContainsFunc(consoleProcesses(), func(pid uint32) bool { return slices.Contains(members, pid) }) {
		_ = windows.GenerateConsoleCtrlEvent(windows.CTRL_BREAK_EVENT, group) // The firm way follows.
	}
}

// closeWindows does to the processes' windows what their close buttons do.
func closeWindows(owners []uint32) {
	_ = windows.EnumWindows(closeIfOwned(), unsafe.Pointer(&owners)) // There may be no desktop.
}

// isConsoleWindow tells a console, which counts as the window of a program in it, and whose closing gives no grace.
func isConsoleWindow(window windows.HWND) bool {
	var class [64]uint16
	_, _ = windows.GetClassName(window, &class[0], int32(len(class))) // No name is no console.
	name := windows.UTF16ToString(class[:])
	return name == "ConsoleWindowClass" || name == "PseudoConsoleWindow"
}
