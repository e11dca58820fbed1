package cli

import (
	"github.com/spf13/cobra"

	"tokentray/app/control"
	"tokentray/auth/phrase"
)

const feedEditExamples = `  tokentray feed edit k3x9qa --new-key
  tokentray feed edit k3x9qa --obs
  tokentray feed edit k3x9qa --look number --text-color 00e5ff
  tokentray feed edit k3x9qa --cors=false
  tokentray feed edit k3x9qa --confirm --file bot/.env`

func (p *program) feedEditCommand() *cobra.Command {
	var (
		edit                           control.FeedEdit
		style                          styleFlags
		page                           pageFlags
		obs                            obsFlags
		cors                           bool
		path, key, clientIDKey, prefix string
	)
	command := &cobra.Command{
		Use: "edit ID", Short: "Change, confirm or fix a feed, and print its path or address",
		Example: feedEditExamples, Args: takes("a feed's id"),
	}
	command.RunE = p.run(func(args []string) error {
		current, err := call(p, control.GetFeed, args[0])
		if err != nil {
			return err
		}
		whole, err := wholePath(path)
		if err != nil {
			return err
		}
		edit.ID = current.ID
		edit.CORS = given(command, "cors", cors)
		edit.Path = given(command, "file", whole)
		if command.Flags().Changed("page") {
			if current.Kind != control.FeedPage {
				return p.misuse("--page is for a feed that was added with --page.")
			}
			edit.Path, edit.Confirm = &whole, true
		}
		if edit.Page, err = p.applyPageFlags(command, current.Page, page); err != nil {
			return err
		}
		edit.Key = given(command, "key", key)
		edit.ClientIDKey = given(command, "client-id-key", clientIDKey)
		edit.Prefix = given(command, "prefix", prefix)
		if style.given(command) {
			restyled, err := p.restyle(command, current.Style, style)
			if err != nil {
				return err
			}
			edit.Style = &restyled
		}
		edit.ForgetOBS = command.Flags().Changed("obs") && !obs.wanted
		if err = p.editFeed(current, edit, obs); err == nil {
			return nil
		}
		// The person has not typed the account's name, so streaming mode may have to hide it.
		details, _ := call(p, control.Details, current.AccountID) // The edit's error is the one to report.
		return withAccountAdvice(nameOf(details.Account, p.isStreaming()), err)
	})
	flags := command.Flags()
	flags.BoolVar(&edit.NewKey, "new-key", false, "create a new feed key; the old address stops working")
	flags.BoolVar(&cors, "cors", false, "let web pages read a token address")
	flags.BoolVar(&edit.Confirm, "confirm", false, "start an imported feed, or fix one that has stopped")
	flags.StringVar(&path, "file", "", "with --confirm: use this file")
	flags.StringVar(&path, "page", "", "run this HTML file in place of the feed's, as after a move")
	flags.StringVar(&key, "key", "", "with --confirm: set this key of the file")
	flags.StringVar(&clientIDKey, "client-id-key", "", `with --confirm: keep the client ID in this key too; "" for none`)
	flags.StringVar(&prefix, "prefix", "", `with --confirm: put this before the token; "" for none`)
	flags.BoolVar(&edit.Replace, "replace", false, "with --confirm: overwrite a file that contains something else")
	flags.BoolVar(&edit.Force, "force", false, "with --confirm: write despite a warning, such as that git would take the file")
	obs.register(command, "add the feed to OBS, or update its source; =false stops updating it")
	style.register(command)
	page.register(command)
	return command
}

func (p *program) editFeed(current control.Feed, edit control.FeedEdit, obs obsFlags) error {
	if obs.wanted && current.GivesToken {
		return p.misuse("--obs is for an overlay or a heart rate file.")
	}
	if err := p.reachOBS(&obs); err != nil {
		return err
	}
	if edit.Confirm && current.Program != "" && !p.agreesToRun(current) {
		return errorf("Nothing was changed.")
	}
	edited, err := call(p, control.EditFeed, edit)
	if phrase.Explain(err).Field == control.FieldForce {
		say("Warning: %v", err)
		if edit.Force = p.confirm("Write the token there anyway?"); !edit.Force {
			return errorf("Nothing was changed. To write the token there anyway, add --force.")
		}
		edited, err = call(p, control.EditFeed, edit)
	}
	if err != nil {
		return withFeedAdvice(err)
	}
	if edited.Mend == control.MendOBS && !obs.wanted {
		say("%s", edited.Problem)
	}
	if edit.Path != nil {
		p.warnOfPage(edited)
	}
	return p.finishFeed(edited, obs)
}
