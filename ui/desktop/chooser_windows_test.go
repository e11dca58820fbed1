//go:build !nogui

package desktop

import (
	"context"
	"flag"
	"os"
	"path/filepath"
	"testing"
	"time"
	"unsafe"

	"golang.org/x/sys/windows"
)

var dialogs = flag.Bool("dialogs", false, "open real file dialogs, which need a desktop that nobody else is using")

// choose runs the dialog, and calls act again and again with its window while that shows.
func choose(ctx context.Context, t *testing.T, choice Choice, act func(dialog uintptr)) string {
	if !*dialogs {
		t.Skip("it needs -dialogs")
	}
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	go func() {
		const dialogClass = "#32770"
		for ; ctx.Err() == nil; time.Sleep(200 * time.Millisecond) {
			dialog := call(user32, "FindWindowW", uintptr(unsafe.Pointer(wide(dialogClass))), 0)
			if windows.IsWindowVisible(windows.HWND(dialog)) {
				act(dialog)
			}
		}
	}()
	path, err := New("Tokentray", "id").Choose(ctx, choice)
	if err != nil {
		t.Fatal(err)
	}
	return path
}

const okButton, cancelButton = 1, 2

func pressing(button uintptr) func(dialog uintptr) {
	const command = 0x0111 // WM_COMMAND
	return func(dialog uintptr) { call(user32, "PostMessageW", dialog, command, button, 0) }
}

func TestTheDialogPicksAFileOrAFolder(t *testing.T) {
	folder := t.TempDir()
	file := filepath.Join(folder, "réglages 設定.env")
	if err := os.WriteFile(file, nil, 0o600); err != nil {
		t.Fatal(err)
	}
	typeName := func(dialog uintptr) {
		const nameField, olderNameField = 0x047C, 0x0480 // cmb13, edt1
		for _, field := range []uintptr{nameField, olderNameField} {
			call(user32, "SetDlgItemTextW", dialog, field, uintptr(unsafe.Pointer(wide(file))))
		}
		pressing(okButton)(dialog)
	}
	if got := choose(t.Context(), t, Choice{}, typeName); got != file {
		t.Errorf("got %q, want %q", got, file)
	}
	selectFolder := func(dialog uintptr) {
		const setSelection = 0x0467 // BFFM_SETSELECTIONW
		call(user32, "SendMessageW", dialog, setSelection, 1, uintptr(unsafe.Pointer(wide(folder))))
		pressing(okButton)(dialog)
	}
	if got := choose(t.Context(), t, Choice{Folder: true}, selectFolder); got != folder {
		t.Errorf("got %q, want %q", got, folder)
	}
}

func TestCancelPicksNothing(t *testing.T) {
	for _, choice := range []Choice{{}, {Folder: true}} {
		if got := choose(t.Context(), t, choice, pressing(cancelButton)); got != "" {
			t.Errorf("got %q", got)
		}
	}
}

func TestTheDialogClosesWithItsCaller(t *testing.T) {
	for _, choice := range []Choice{{}, {Folder: true}} {
		ctx, cancel := context.WithCancel(t.Context())
		if got := choose(ctx, t, choice, func(uintptr) { cancel() }); got != "" {
			t.Errorf("got %q", got)
		}
	}
}
