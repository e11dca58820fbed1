package desktop

import (
	"context"
	"runtime"
	"sync"
	"syscall"
	"time"
	"unsafe"

	"golang.org/x/sys/windows"
)

// The places of methods in the tables of IFileOpenDialog and IShellItem.
const (
	methodRelease        = 2
	dialogShow           = 3
	dialogSetOptions     = 9
	dialogSetTitle       = 17
	dialogSetButtonLabel = 18
	dialogGetResult      = 20
	itemGetDisplayName   = 5
)

// The FOS_ options of a file dialog.
const (
	keepWorkingFolder = 0x8
	pickFolders       = 0x20
	onlyRealFiles     = 0x40
	mustExist         = 0x800 | 0x1000
	leaveOutOfRecent  = 0x2000000
)

const (
	resultOK        = 0
	resultCancelled = 0x800704C7 // ERROR_CANCELLED, as an HRESULT
)

// comObject begins, as every COM object does, with the address of its methods.
type comObject struct{ methods *[dialogGetResult + 1]uintptr }

//go:uintptrescapes
func (o *comObject) call(method int, args ...uintptr) (result uint32) {
	register, _, _ := syscall.SyscallN(o.methods[method], append([]uintptr{uintptr(unsafe.Pointer(o))}, args...)...)
	return uint32(register)
}

// Choose shows Explorer's file dialog, and waits until it closes or ctx ends. The path is empty if nothing was picked.
func (d *Desktop) Choose(ctx context.Context, choice Choice) (path string, err error) {
	runtime.LockOSThread()
	defer runtime.UnlockOSThread()
	const apartment = windows.COINIT_APARTMENTTHREADED | windows.COINIT_DISABLE_OLE1DDE
	if int32(call(ole32, "CoInitializeEx", 0, apartment)) < 0 {
		return "", ErrNoDialog
	}
	defer windows.CoUninitialize()
	dialog := newFileDialog()
	if dialog == nil {
		return "", ErrNoDialog
	}
	defer dialog.call(methodRelease)
	describe(dialog, choice)

	stop := closeWindowsWhenDone(ctx)
	result := dialog.call(dialogShow, choice.Parent)
	stop()
	switch result {
	case resultOK:
		return pickedPath(dialog)
	case resultCancelled:
		return "", nil
	}
	return "", ErrNoDialog
}

func newFileDialog() (dialog *comObject) {
	class, _ := windows.GUIDFromString("{DC1C5A9C-E88A-4DDE-A5A1-60F82A20AEF7}") // CLSID_FileOpenDialog
	kind, _ := windows.GUIDFromString("{D57C7288-D4AD-4768-BE02-9D969532D960}")  // IID_IFileOpenDialog
	call(ole32, "CoCreateInstance", uintptr(unsafe.Pointer(&class)), 0, windows.CLSCTX_INPROC_SERVER,
		uintptr(unsafe.Pointer(&kind)), uintptr(unsafe.Pointer(&dialog)))
	return dialog
}

func describe(dialog *comObject, choice Choice) {
	options := uintptr(keepWorkingFolder | onlyRealFiles | mustExist | leaveOutOfRecent)
	if choice.Folder {
		options |= pickFolders
	}
	dialog.call(dialogSetOptions, options)
	dialog.call(dialogSetTitle, uintptr(unsafe.Pointer(wide(choice.Title))))
	if choice.Action != "" {
		dialog.call(dialogSetButtonLabel, uintptr(unsafe.Pointer(wide(choice.Action))))
	}
}

func pickedPath(dialog *comObject) (string, error) {
	const fileSystemPath = 0x80058000 // SIGDN_FILESYSPATH
	var item *comObject
	if dialog.call(dialogGetResult, uintptr(unsafe.Pointer(&item))) != resultOK {
		return "", ErrNoDialog
	}
	defer item.call(methodRelease)
	var path *uint16
	if item.call(itemGetDisplayName, fileSystemPath, uintptr(unsafe.Pointer(&path))) != resultOK {
		return "", ErrNoDialog
	}
	defer windows.CoTaskMemFree(unsafe.Pointer(path))
	return windows.UTF16PtrToString(path), nil
}

// closeWindowsWhenDone closes this thread's dialogs once ctx has ended. It goes on, because one may still be opening.
func closeWindowsWhenDone(ctx context.Context) (stop func()) {
	thread, stopped := uintptr(windows.GetCurrentThreadId()), make(chan struct{})
	release := context.AfterFunc(ctx, func() {
		for {
			select {
			case <-stopped:
				return
			case <-time.After(50 * time.Millisecond):
				call(user32, "EnumThreadWindows", thread, closeIfVisible(), 0)
			}
		}
	})
	return func() {
		release()
		close(stopped)
	}
}

// closeIfVisible is made once, because a callback is never freed.
var closeIfVisible = sync.OnceValue(func() uintptr {
	return windows.NewCallback(func(window, _ uintptr) (goOn uintptr) {
		if windows.IsWindowVisible(windows.HWND(window)) {
			call(user32, "PostMessageW", window, wmClose, 0, 0)
		}
		return 1
	})
})
