package app

import (
	"cmp"
	"context"
	"os"
	"slices"
	"strconv"

	"tokentray/app/account/catalog"
	"tokentray/app/account/keeper"
	"tokentray/app/control"
	"tokentray/app/feed"
	"tokentray/app/store/disk"
	"tokentray/app/store/settings"
	"tokentray/app/store/vault"
	"tokentray/auth/phrase"
)

// backup is the content of an exported file. Its JSON is part of the stored format. Early exports hold only the keeper's part.
type backup struct {
	keeper.Backup
	Feeds    feed.Backup        `json:"feeds,omitzero"`
	Files    catalog.Files      `json:"files,omitzero"`
	Settings *settings.Settings `json:"settings,omitempty"`
}

func (s *Server) export(_ context.Context, u *unlocked, passphrase string) (control.Exported, error) {
	file, err := s.seal(u, u.keeper.Export(), passphrase)
	return control.Exported{File: file, LeftOut: s.leftOutOfExport(u)}, err
}

func (s *Server) seal(u *unlocked, accounts keeper.Backup, passphrase string) ([]byte, error) {
	files, _ := s.catalog.Export() // leftOutOfExport names those that cannot be read.
	content := backup{Backup: accounts, Feeds: u.feeds.Export(), Files: files, Settings: new(s.currentSettings())}
	return vault.Seal(content, passphrase, s.options.workFactor)
}

func (s *Server) move(ctx context.Context, u *unlocked, request control.MoveRequest) ([]phrase.Text, error) {
	written := false
	movedBefore, err := u.keeper.Move(func(accounts keeper.Backup) error {
		sealed, err := s.seal(u, accounts, request.Passphrase)
		if err != nil {
			return err
		}
		if err := disk.Write(request.Path, sealed, 0o600); err != nil {
			return phrase.Failure("Nothing was moved, because the file could not be written.").And(disk.Advice(err))
		}
		written = true
		return nil
	})
	if err != nil {
		if written {
			_ = os.Remove(request.Path) // The error says that it is of no use.
		}
		return nil, err
	}
	leftOut := s.leftOutOfExport(u)
	if movedBefore > 0 {
		leftOut = append(leftOut, phrase.Of("Some accounts had been moved already. If that file is lost, take them back, and move again."))
	}
	return leftOut, nil
}

// leftOutOfExport has a sentence for each file that cannot be read, and so cannot travel.
func (s *Server) leftOutOfExport(u *unlocked) []phrase.Text {
	_, unreadable := s.catalog.Export()
	var sentences []phrase.Text
	for _, problem := range slices.Concat(u.keeper.Problems(), u.feeds.Unreadable(), unreadable, s.settings.Problems()) {
		sentences = append(sentences, phrase.Of("Not in the backup:").And(problem))
	}
	return sentences
}

func (s *Server) importBackup(ctx context.Context, u *unlocked, request control.ImportRequest) ([]phrase.Text, error) {
	if len(request.File) > control.MaxImportSize {
		return nil, phrase.Failure("That file is larger than {{.Size}} MB, so it is not a Tokentray backup. Choose another file.",
			phrase.With{"Size": strconv.Itoa(control.MaxImportSize >> 20)})
	}
	content, err := vault.Unseal[backup](cmp.Or(phrase.Printable(request.Name), "export"), request.File, request.Passphrase)
	if err != nil {
		return nil, err
	}
	accounts := u.keeper.Import(ctx, content.Backup)
	report, complete := accounts.Report, accounts.Failed == 0
	// With no account here, the person is not moving in yet.
	if complete || len(accounts.IDs) > 0 {
		add := func(lines []phrase.Text, err error) {
			report = append(report, lines...)
			if err != nil {
				report, complete = append(report, phrase.Explain(err).Message), false
			}
		}
		add(u.feeds.Import(content.Feeds, accounts.IDs))
		add(s.catalog.Import(content.Files))
		add(s.importSettings(content.Settings))
	}
	if !complete {
		advice := phrase.Of("The import did not finish. Keep the old computer as it is, fix the problem, and import again.")
		return nil, phrase.Saying(slices.Concat(report...)).And(advice)
	}
	return report, nil
}
