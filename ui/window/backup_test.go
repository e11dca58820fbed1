//go:build !nogui

package window

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"fyne.io/fyne/v2"

	"tokentray/app/control"
)

func TestABackupAndAMoveEachSaveANewFile(t *testing.T) {
	s, folder := sessionWithAccount(t), t.TempDir()
	s.writeFile(filepath.Join(folder, "tokentray-move.age"), "an earlier move")
	save := func(ask func(*ui), name string) {
		ask(s.ui)
		s.typeAndEnter("correct horse")
		s.sees("The passphrases do not match")
		s.typeAndEnter("correct horse")
		s.sees("Choose a folder")
		s.enterPath(folder)
		s.sees(name)
		if content, err := os.ReadFile(filepath.Join(folder, name)); !strings.HasPrefix(string(content), "age-encryption.org") {
			t.Fatalf("%s is no backup: %v", name, err)
		}
		s.keys(fyne.KeyEscape)
	}
	isMoved := func() bool {
		return must(s, s.client, control.Status, control.None{}).Accounts[0].Mend == control.MendTakeBack
	}

	if save(askToExport, "tokentray-accounts.age"); isMoved() {
		t.Error("a backup handed the account over")
	}
	if save(askToMove, "tokentray-move-2.age"); !isMoved() {
		t.Error("a move kept the account")
	}
}
