//go:build !nogui

package window

import (
	"fyne.io/fyne/v2/theme"

	"tokentray/app/control"
	"tokentray/auth/phrase"
	"tokentray/ui/internal/words"
)

func twoMachines() string {
	return words.T("Only one computer may refresh an account, or the provider can sign both out. After a move, quit Tokentray on the old one for good.")
}

func (u *ui) backupSection() object {
	change := u.button(words.T("Change passphrase…"), nil, u.changePassphrase)
	change.Hidden = !u.snapshot.Vault.UsesPassphrase
	return section(words.T("Backup"),
		inset(-6, 0, hint(words.T("One encrypted file with every account, for moving to another computer."))),
		buttons(u.button(words.T("Export…"), theme.UploadIcon(), u.export), u.button(words.T("Import…"), theme.DownloadIcon(), u.chooseImport), change))
}

func (u *ui) newPassphraseFields(label string) (first, again *field) {
	return newField(label, "", u.secretEntry("")), newField(words.T("Once more"), words.T("Nobody can recover it for you."), u.secretEntry(""))
}

func (u *ui) export() {
	first, again := u.newPassphraseFields(words.T("Passphrase for the file"))
	u.pose(question{
		title: words.T("Export your accounts"), text: twoMachines(), action: words.T("Choose where…"), fields: []*field{first, again},
		check: func() bool { return u.repeated(first, again) },
		answer: func(done func(error)) {
			ask(u, control.Export, first.entry.Text, func(sealed []byte, err error) {
				if done(err); err == nil {
					u.saveExport(sealed)
				}
			})
		},
	})
}

// saveExport offers the folders again if the file cannot be written.
func (u *ui) saveExport(sealed []byte) {
	u.chooseFolder(words.T("Save in this folder"), func(folder string) {
		var name string
		u.work(func() (err error) {
			name, err = writeNew(folder, "tokentray-accounts", ".age", sealed)
			return err
		}, func(err error) {
			if err != nil {
				u.saveExport(sealed)
				u.toast(words.T("The file could not be written there. Choose another folder."), bad)
				return
			}
			u.toast(words.T("Exported as {{.File}}.", words.With{"File": name}), good)
		})
	})
}

func (u *ui) chooseImport() { u.chooseAndRead(control.MaxImportSize, u.importFile) }

func (u *ui) importFile(name string, sealed []byte) {
	passphrase := newField(words.T("The file's passphrase"), "", u.secretEntry(""))
	u.pose(question{
		title: words.T("Import accounts"), text: twoMachines(), action: words.T("Import"), fields: []*field{passphrase},
		answer: func(done func(error)) {
			ask(u, control.Import, control.ImportRequest{Name: name, File: sealed, Passphrase: passphrase.entry.Text}, func(report []phrase.Text, err error) {
				if done(err); err != nil {
					return
				}
				outcome := spaced(-6)
				for _, line := range sayEach(report) {
					outcome.Add(paragraph(line))
				}
				if len(report) == 0 {
					outcome.Add(paragraph(words.T("The file holds no accounts.")))
				}
				u.push((&page{title: words.T("Import accounts"), personal: true, footer: u.button(words.T("Done"), nil, u.home).primary()}).scrolling(section("", outcome), notice(twoMachines(), warning)))
			})
		},
	})
}

func (u *ui) changePassphrase() {
	old := newField(words.T("Present passphrase"), "", u.secretEntry(""))
	first, again := u.newPassphraseFields(words.T("New passphrase"))
	u.pose(question{
		title: words.T("Change the passphrase"), text: words.T("Files that you exported keep their own."), action: words.T("Change"), fields: []*field{old, first, again},
		check: func() bool { return u.repeated(first, again) },
		answer: func(done func(error)) {
			ask(u, control.ChangePassphrase, control.PassphraseChange{Old: old.entry.Text, New: first.entry.Text}, finish[control.None](u, done, words.T("The passphrase is changed.")))
		},
	})
}
