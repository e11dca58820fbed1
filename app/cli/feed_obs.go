package cli

import (
	"strings"

	"github.com/spf13/cobra"

	"tokentray/app/control"
	"tokentray/auth/phrase"
)

// obsFlags have no flag that takes the password, because other users can read a program's arguments.
type obsFlags struct {
	wanted, passwordOnStdin bool
	login                   control.OBSLogin
}

func (f *obsFlags) register(command *cobra.Command, usage string) {
	flags := command.Flags()
	flags.BoolVar(&f.wanted, "obs", false, usage)
	flags.IntVar(&f.login.Port, "obs-port", 0, "with --obs: the port of OBS's WebSocket server, if not the one in its settings")
	flags.BoolVar(&f.passwordOnStdin, "obs-password-stdin", false, "with --obs: read its password from standard input, not from its settings")
}

// reachOBS comes before any change, so that a command that fails for OBS can simply be run again.
func (p *program) reachOBS(f *obsFlags) (err error) {
	if !f.wanted && (f.passwordOnStdin || f.login.Port != 0) {
		return p.misuse("--obs-port and --obs-password-stdin go with --obs.")
	}
	if !f.wanted {
		return nil
	}
	if f.passwordOnStdin {
		f.login.Password, err = p.askSecret("OBS password")
		if err != nil {
			return err
		}
	}
	err = do(p, control.CheckOBS, f.login)
	if phrase.Explain(err).Fault == control.OBSPassword && !f.passwordOnStdin && isTerminal() {
		say("%v", err)
		f.passwordOnStdin = true
		return p.reachOBS(f)
	}
	switch phrase.Explain(err).Fault {
	case control.OBSPassword:
		return errorf("%v\nNothing was changed. Run this again, and give the password with --obs-password-stdin.", err)
	case control.OBSSilent:
		return errorf("%v\nNothing was changed. Run this again, with --obs-port if OBS uses another port.", err)
	case control.OBSIsStreamlabs:
		return errorf("%v\nNothing was changed. Run this again without --obs. Then give the address that it prints to a Browser source, or the file to a Text source.", err)
	case control.OBSClosed, control.OBSServerOff:
		return errorf("%v\nNothing was changed. Run this again once that is done.", err)
	}
	return err
}

// finishFeed follows an add or an edit. It prints where the feed is, after putting it into OBS if that is wanted.
func (p *program) finishFeed(f control.Feed, obs obsFlags) error {
	if !obs.wanted {
		return printFeed(f)
	}
	placed, err := call(p, control.AddToOBS, control.OBSRequest{ID: f.ID, Login: obs.login})
	if err != nil {
		return errorf("%v\nThe feed is not in OBS. To try again, run: tokentray feed edit %s --obs", err, f.ID)
	}
	if placed.Instead != nil {
		say("%s That file is the feed %s.", placed.Instead, placed.Feed.ID)
	}
	say("%s\n%s", placed.Where, placed.Login)
	return printFeed(placed.Feed)
}

// offerToRemoveSource comes before a feed's removal. With no flag and no terminal it leaves OBS alone.
func (p *program) offerToRemoveSource(id string, answer *bool) error {
	f, err := call(p, control.GetFeed, id)
	switch {
	case err != nil:
		return err
	case answer == nil && !f.InOBS, answer != nil && !*answer:
		return nil
	case answer == nil && !p.confirm("Remove its source from OBS too?"):
		say("Its source stays in OBS, and will be blank. To remove a source with its feed, add --obs.")
		return nil
	}
	names, err := call(p, control.RemoveFromOBS, f.ID)
	switch {
	case err != nil:
		return errorf("%v\nNothing was removed. To remove the feed and leave its source, add --obs=false.", err)
	case len(names) == 0:
		say("OBS has no source for this feed.")
	default:
		say("Removed from OBS: %s", phrase.Printable(strings.Join(names, ", ")))
	}
	return nil
}
