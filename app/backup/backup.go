// Package backup puts the accounts, feeds, provider files and settings into one encrypted file, and takes them out again.
//
// Start at [Parts].
package backup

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

// document is the content of an exported file. Its JSON is part of the stored format.
// Early exports hold only the keeper's part.
type document struct {
	keeper.Backup
	Feeds    feed.Backup        `json:"feeds,omitzero"`
	Files    catalog.Files      `json:"files,omitzero"`
	Settings *settings.Settings `json:"settings,omitempty"`
}

// Parts are what a backup is made from, and what an import adds to.
type Parts struct {
	Keeper     *keeper.Keeper
	Feeds      *feed.Hub
	Catalog    *catalog.Catalog
	Settings   *settings.Store
	WorkFactor vault.WorkFactor
}

// Export returns a backup. The accounts go on working here.
func (p Parts) Export(passphrase string) (control.Exported, error) {
	file, err := p.seal(p.Keeper.Export(), passphrase)
	return control.Exported{File: file, LeftOut: p.leftOut()}, err
}

func (p Parts) seal(accounts keeper.Backup, passphrase string) ([]byte, error) {
	files, _ := p.Catalog.Export() // leftOut names those that cannot be read.
	content := document{Backup: accounts, Feeds: p.Feeds.Export(), Files: files, Settings: new(p.Settings.Current())}
	return vault.Seal(content, passphrase, p.WorkFactor)
}

// Move writes a backup and hands its accounts over. It returns a sentence for each thing that was left out.
func (p Parts) Move(request control.MoveRequest) ([]phrase.Text, error) {
	if err := disk.CheckNames(request.Path); err != nil {
		return nil, err
	}
	written := false
	movedBefore, err := p.Keeper.Move(func(accounts keeper.Backup) error {
		sealed, err := p.seal(accounts, request.Passphrase)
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
			_ = os.Remove(request.Path) // The accounts were not handed over, so nobody must import it.
		}
		return nil, err
	}
	leftOut := p.leftOut()
	if movedBefore > 0 {
		leftOut = append(leftOut, phrase.Of("Some accounts had been moved already. If the file from that move is lost, take them back and move them again."))
	}
	return leftOut, nil
}

// leftOut has a sentence for each file that cannot be read, and so cannot travel.
func (p Parts) leftOut() []phrase.Text {
	_, unreadable := p.Catalog.Export()
	var sentences []phrase.Text
	for _, problem := range slices.Concat(p.Keeper.Problems(), p.Feeds.Unreadable(), unreadable, p.Settings.Problems()) {
		sentences = append(sentences, phrase.Of("Not in the backup:").And(problem))
	}
	return sentences
}

// Import adds what a backup holds, and returns a sentence for each thing in it.
func (p Parts) Import(ctx context.Context, request control.ImportRequest) ([]phrase.Text, error) {
	if len(request.File) > control.MaxImportSize {
		return nil, phrase.Failure("That file is larger than {{.Size}} MB, so it is not a Tokentray backup. Choose another file.",
			phrase.With{"Size": strconv.Itoa(control.MaxImportSize >> 20)})
	}
	name := cmp.Or(phrase.Printable(request.Name), "export")
	content, err := vault.Unseal[document](name, request.File, request.Passphrase)
	if err != nil {
		return nil, err
	}
	accounts := p.Keeper.Import(ctx, content.Backup)
	report, complete := accounts.Report, accounts.Failed == 0
	// If every account failed, the rest waits for the next try: feeds and settings are of no use without them.
	if complete || len(accounts.IDs) > 0 {
		add := func(lines []phrase.Text, err error) {
			report = append(report, lines...)
			if err != nil {
				report, complete = append(report, phrase.Explain(err).Message), false
			}
		}
		add(p.Feeds.Import(content.Feeds, accounts.IDs))
		add(p.Catalog.Import(content.Files))
		add(p.Settings.Import(content.Settings))
	}
	if !complete {
		advice := phrase.Of("The import did not finish. Keep the old computer as it is, fix the problem, and import again.")
		return nil, phrase.Saying(slices.Concat(report...)).And(advice)
	}
	return report, nil
}
