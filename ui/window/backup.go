//go:build !nogui

package window

import (
	"fyne.io/fyne/v2/theme"

	"tokentray/app/control"
	"tokentray/auth/phrase"
	"tokentray/ui/kit"
	"tokentray/ui/words"
)

// backupSection is part of the settings.
func backupSection(u *ui) object {
	backUp := u.Controls.Button(words.T("Back up…"), theme.DocumentSaveIcon(), func() { askToExport(u) })
	move := u.Controls.Button(words.T("Move to another computer…"), theme.UploadIcon(), func() { askToMove(u) })
	restore := u.Controls.Button(words.T("Import…"), theme.DownloadIcon(), func() { chooseImport(u) })
	change := u.Controls.Button(words.T("Change passphrase…"), nil, func() { askToChangePassphrase(u) })
	change.Hidden = !u.snapshot.Vault.UsesPassphrase
	about := kit.Hint(words.T("One encrypted file with your accounts, feeds and settings."))
	return kit.Section(words.T("Backup and moving"), kit.Inset(-6, 0, about), kit.Buttons(backUp, move, restore, change))
}

// fileQuestion asks for the passphrase of a file that is about to be saved.
func fileQuestion(title, text string, passphrase passphraseFields) kit.Question {
	return kit.Question{
		Title:    title,
		Text:     text,
		Action:   words.T("Choose location…"),
		Fields:   []*kit.Field{passphrase.first, passphrase.again},
		Validate: passphrase.validate,
	}
}

// saveNew writes a new file in the folder that the person chooses. It offers the folders again if that fails.
func saveNew(u *ui, stem string, content []byte, saved func(folder, name string)) {
	chooseFolder(u, words.T("Save in this folder"), func(folder string) {
		var name string
		u.Tasks.Run(func() (err error) {
			name, err = writeNew(folder, stem, ".age", content)
			return err
		}, func(err error) {
			if err != nil {
				saveNew(u, stem, content, saved)
				u.Toasts.Show(words.T("Could not save the file there. Choose another folder."), kit.Bad)
				return
			}
			saved(folder, name)
		})
	})
}

func askToExport(u *ui) {
	passphrase := newPassphraseFields(u, words.T("Passphrase for the backup"))
	text := words.T("A backup is for when this computer is lost or broken. Your accounts keep working here.")
	q := fileQuestion(words.T("Back up"), text, passphrase)
	q.Answer = func(done func(error)) {
		fetchInDialog(u, done, control.Export, passphrase.text(), func(e control.Exported) { saveExport(u, e) })
	}
	u.Dialogs.Ask(q)
}

func saveExport(u *ui, exported control.Exported) {
	saveNew(u, "tokentray-accounts", exported.File, func(_, name string) {
		tone := kit.Good
		if len(exported.LeftOut) > 0 {
			tone = kit.Bad
		}
		saved := phrase.Of("Exported as {{.File}}.", words.With{"File": name})
		u.Toasts.Show(words.Say(saved.And(exported.LeftOut...)), tone)
	})
}

func chooseImport(u *ui) {
	chooseAndRead(u, control.MaxImportSize, func(name string, sealed []byte) { askToImport(u, name, sealed) })
}

func askToImport(u *ui, name string, sealed []byte) {
	passphrase := secretField(u, words.T("The backup's passphrase"), "")
	showReport := func(report []phrase.Text) {
		if len(report) == 0 {
			report = append(report, phrase.Of("The backup contains no accounts."))
		}
		u.Pages.Push(reportPage(u, words.T("Import accounts"), report))
	}
	u.Dialogs.Ask(kit.Question{
		Title:  words.T("Import accounts"),
		Text:   words.T("A sign-in that is newer on this computer is kept."),
		Action: words.T("Import"),
		Fields: []*kit.Field{passphrase},
		Answer: func(done func(error)) {
			request := control.ImportRequest{Name: name, File: sealed, Passphrase: passphrase.Entry.Text}
			fetchInDialog(u, done, control.Import, request, showReport)
		},
	})
}

func reportPage(u *ui, title string, report []phrase.Text) *kit.Page {
	outcome := kit.Spaced(-6)
	for _, line := range report {
		outcome.Add(kit.Paragraph(words.Say(line)))
	}
	done := u.Controls.Button(words.T("Done"), nil, u.Pages.Home).Primary()
	p := &kit.Page{Title: title, Personal: true, Footer: done}
	return p.Scrolling(kit.Section("", outcome))
}
