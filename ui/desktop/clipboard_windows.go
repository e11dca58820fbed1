package desktop

import (
	"encoding/binary"
	"runtime"
	"time"
	"unsafe"

	"golang.org/x/sys/windows"

	"tokentray/auth/phrase"
)

const unicodeText = 13 // CF_UNICODETEXT

// withClipboard runs use while the clipboard is open. Only a window can own it, so there is one for that moment.
func withClipboard(use func() error) error {
	runtime.LockOSThread()
	defer runtime.UnlockOSThread()
	const messageOnly = ^uintptr(2) // HWND_MESSAGE
	class := windows.StringToUTF16Ptr("STATIC")
	owner := call(user32, "CreateWindowExW", 0, uintptr(unsafe.Pointer(class)), 0, 0, 0, 0, 0, 0, messageOnly, 0, 0, 0)
	defer call(user32, "DestroyWindow", owner)
	for tries := 0; call(user32, "OpenClipboard", owner) == 0; tries++ {
		if tries == 50 {
			return phrase.Failure("Another program is using the clipboard. Try again.")
		}
		time.Sleep(20 * time.Millisecond)
	}
	defer call(user32, "CloseClipboard")
	return use()
}

func setClipboardData(format uintptr, data []byte) error {
	const moveable = 2 // GMEM_MOVEABLE
	memory := call(kernel32, "GlobalAlloc", moveable, uintptr(len(data)))
	if address := call(kernel32, "GlobalLock", memory); address != 0 {
		call(kernel32, "RtlMoveMemory", address, uintptr(unsafe.Pointer(&data[0])), uintptr(len(data)))
		call(kernel32, "GlobalUnlock", memory)
		if call(user32, "SetClipboardData", format, memory) != 0 {
			return nil
		}
	}
	call(kernel32, "GlobalFree", memory)
	return phrase.Failure("Could not copy to the clipboard. Try again.")
}

// Copy puts text on the clipboard. A secret carries the formats that keep it out of history and the cloud.
func (d *Desktop) Copy(text string, secret bool) error {
	units, err := windows.UTF16FromString(text)
	if err != nil {
		return err
	}
	return withClipboard(func() error {
		call(user32, "EmptyClipboard")
		if secret {
			if err := markSecret(); err != nil {
				return err
			}
		}
		data, _ := binary.Append(nil, binary.LittleEndian, units) // A []uint16 always encodes.
		return setClipboardData(unicodeText, data)
	})
}

// markSecret adds the formats that keep a copy from monitors, history and the cloud. The clipboard must be open.
func markSecret() error {
	for _, name := range []string{
		"ExcludeClipboardContentFromMonitorProcessing", "CanIncludeInClipboardHistory", "CanUploadToCloudClipboard",
	} {
		format := call(user32, "RegisterClipboardFormatW", uintptr(unsafe.Pointer(windows.StringToUTF16Ptr(name))))
		if err := setClipboardData(format, make([]byte, 4)); err != nil {
			return err
		}
	}
	return nil
}

// ClearIfHolds empties the clipboard if the text is still on it. If that fails, nothing more can be done.
func (d *Desktop) ClearIfHolds(text string) {
	_ = withClipboard(func() error {
		if clipboardText(len(text)+1) == text {
			call(user32, "EmptyClipboard")
		}
		return nil
	})
}

// clipboardText returns up to limit characters. The clipboard must be open.
func clipboardText(limit int) string {
	memory := call(user32, "GetClipboardData", unicodeText)
	address := call(kernel32, "GlobalLock", memory)
	if address == 0 {
		return ""
	}
	defer call(kernel32, "GlobalUnlock", memory)
	units := make([]uint16, limit)
	size := min(call(kernel32, "GlobalSize", memory), uintptr(2*limit))
	call(kernel32, "RtlMoveMemory", uintptr(unsafe.Pointer(&units[0])), address, size)
	return windows.UTF16ToString(units)
}
