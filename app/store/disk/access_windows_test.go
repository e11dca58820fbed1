package disk

import (
	"errors"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"golang.org/x/sys/windows"
)

func rulesOf(t *testing.T, path string) string {
	descriptor, err := windows.GetNamedSecurityInfo(path, windows.SE_FILE_OBJECT, windows.DACL_SECURITY_INFORMATION)
	check(t, err)
	return descriptor.String()
}

// admitsOthers looks for Everyone, Users, Authenticated Users and Administrators.
func admitsOthers(rules string) bool {
	return strings.Contains(rules, ";WD)") || strings.Contains(rules, ";BU)") || strings.Contains(rules, ";AU)") || strings.Contains(rules, ";BA)")
}

func TestATokenFileIsOwnerOnly(t *testing.T) {
	created := filepath.Join(t.TempDir(), "created")
	check(t, Create(created, []byte("token"), 0o600))
	taken, _ := fileWith(t, "token")
	before := rulesOf(t, taken)
	previous, err := MakePrivate(taken)
	check(t, err)
	if !admitsOthers(before) || admitsOthers(rulesOf(t, created)) || admitsOthers(rulesOf(t, taken)) {
		t.Errorf("a plain file has %s, a created one %s, and a taken one %s", before, rulesOf(t, created), rulesOf(t, taken))
	}
	check(t, RestoreAccess(taken, previous))
	if !admitsOthers(rulesOf(t, taken)) {
		t.Errorf("%s came back as %s", before, rulesOf(t, taken))
	}
}

func TestAnEditedFileKeepsItsACL(t *testing.T) {
	path, info := fileWith(t, "old")
	rules, err := ownerOnly()
	check(t, err)
	check(t, RestoreAccess(path, rules+"(A;;FA;;;WD)"))
	before := rulesOf(t, path)
	file, err := OpenUnchanged(path, info, []byte("old"))
	check(t, err)
	_, err = file.WriteAt([]byte("newer"), 0)
	check(t, errors.Join(err, file.Close()))
	if after := rulesOf(t, path); after != before {
		t.Errorf("%s became %s", before, after)
	}
}

func TestAFileThatAnotherProgramIsWritingIsBusy(t *testing.T) {
	path, info := fileWith(t, "old")
	editor, err := os.OpenFile(path, os.O_WRONLY, 0)
	check(t, err)
	defer editor.Close()
	if _, err := OpenUnchanged(path, info, []byte("old")); !errors.Is(err, ErrBusy) {
		t.Errorf("got %v", err)
	}
}
