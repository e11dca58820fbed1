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
	ctx, cancel := context.WithTimeout(ctx, time.Minute)
	defer cancel()
	choice.Title = t.Name()
	go func() {
		for ; ctx.Err() == nil; time.Sleep(200 * time.Millisecond) {
			dialog := call(user32, "FindWindowW", 0, uintptr(unsafe.Pointer(wide(choice.Title))))
			if windows.IsWindowVisible(windows.HWND(dialog)) {
				act(dialog)
			}
		}
	}()
	path, err := New("Tokentray", "id").Choose(ctx, choice)
	if err != nil || ctx.Err() == context.DeadlineExceeded {
		t.Fatal(err, ctx.Err())
	}
	return path
}

func typing(path string) func(dialog uintptr) {
	const setText, command, fileName, ok = 0x000C, 0x0111, 0x047C, 1 // WM_SETTEXT, WM_COMMAND, cmb13, IDOK
	return func(dialog uintptr) {
		field := call(user32, "GetDlgItem", dialog, fileName)
		if field == 0 { // Wine's has another id, and is the dialog's only field.
			field = call(user32, "FindWindowExW", dialog, 0, uintptr(unsafe.Pointer(wide("Edit"))), 0)
		}
		call(user32, "SendMessageW", field, setText, 0, uintptr(unsafe.Pointer(wide(path))))
		call(user32, "PostMessageW", dialog, command, ok, 0)
	}
}

func TestTheDialogPicksAFileOrAFolder(t *testing.T) {
	folder := t.TempDir()
	file := filepath.Join(folder, "réglages 設定.env")
	if err := os.WriteFile(file, nil, 0o600); err != nil {
		t.Fatal(err)
	}
	if got := choose(t.Context(), t, Choice{}, typing(file)); got != file {
		t.Errorf("got %q, want %q", got, file)
	}
	if got := choose(t.Context(), t, Choice{Folder: true, Action: "Save here"}, typing(folder)); got != folder {
		t.Errorf("got %q, want %q", got, folder)
	}
}

func TestTheDialogClosesWithItsCaller(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	if got := choose(ctx, t, Choice{}, func(uintptr) { cancel() }); got != "" {
		t.Errorf("got %q", got)
	}
}
