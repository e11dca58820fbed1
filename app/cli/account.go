package cli

import (
	"fmt"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"tokentray/app/control"
	"tokentray/auth"
	"tokentray/auth/phrase"
)

// onAccount is a command whose one argument is an account's name.
func (p *program) onAccount(use, short, example string, work func(name string) error) *cobra.Command {
	return &cobra.Command{
		Use: use + " NAME", Short: short, Example: example,
		Args: takes("an account's name"), ValidArgsFunction: p.completeAccount,
		RunE: p.run(func(args []string) error { return withAccountAdvice(args[0], work(args[0])) }),
	}
}

// withAccountAdvice adds the command that fixes the account.
func withAccountAdvice(name string, err error) error {
	switch fault := phrase.Explain(err); {
	case fault.Fault == control.SignInNeeded:
		return errorf("%v\nTo sign in again, run: tokentray reconnect %q", err, name).With(fault.Fault)
	case fault.Fault == control.NotRevoked:
		return errorf("%v\nTo remove it anyway, add --no-revoke.", err)
	case fault.Field == auth.FieldSecret:
		return errorf("%v\nTo update the secret, run: tokentray secret %q", err, name)
	}
	return err
}

func (p *program) tokenCommand() *cobra.Command {
	var minValid time.Duration
	command := p.onAccount("token", "Print an account's current token",
		"  tokentray token pulse\n  curl -H \"Authorization: Bearer $(tokentray token code --min-valid 5m)\" https://api.github.com/user",
		func(name string) error {
			if minValid < 0 {
				return p.misuse("--min-valid takes a length of time, such as 5m.")
			}
			token, err := call(p, control.Token, control.TokenRequest{Account: name, MinValid: minValid})
			if err == nil {
				_, err = fmt.Println(token)
			}
			return err
		})
	command.Flags().DurationVar(&minValid, "min-valid", 0, "refresh first unless the token is valid for this long, such as 5m")
	return command
}

func (p *program) copyCommand() *cobra.Command {
	var form string
	command := p.onAccount("copy", "Put an account's token, or an ID that goes with it, on the clipboard", "  tokentray copy pulse\n  tokentray copy pulse --as curl\n  tokentray copy bot --as client-id", func(name string) error {
		copied, err := call(p, control.CopyToken, control.CopyRequest{Account: name, As: strings.ToLower(form)})
		if err != nil {
			return err
		}
		say("Copied.")
		if copied.ClearedAfter > 0 {
			say("The clipboard will be cleared in %s.", span(copied.ClearedAfter))
		}
		if copied.Rotates {
			say("This token is valid for %s, until the next refresh. A feed stays up to date: see “tokentray feed add --help”.", span(copied.GoodFor))
		}
		return nil
	})
	command.Flags().StringVar(&form, "as", control.AsToken, "token, header, env or curl; or client-id, user-id or login")
	return command
}

func (p *program) refreshCommand() *cobra.Command {
	var scopes []string
	var automatic string
	var force bool
	command := p.onAccount("refresh", "Refresh an account's token now",
		"  tokentray refresh pulse\n  tokentray refresh mail --scope emails:send\n  tokentray refresh pulse --automatic off",
		func(name string) error {
			if automatic != "" {
				return p.switchAutomatic(name, automatic)
			}
			return p.refresh(name, scopes, force)
		})
	command.Flags().StringArrayVar(&scopes, "scope", nil, `limit this and later tokens to these permissions, where the provider can; "" removes the limit`)
	command.Flags().StringVar(&automatic, "automatic", "", "instead of refreshing, turn automatic refresh on or off")
	command.Flags().BoolVar(&force, "force", false, "send a refresh token that is probably used up, though the provider may then revoke all of the app's tokens")
	command.MarkFlagsMutuallyExclusive("scope", "automatic")
	command.MarkFlagsMutuallyExclusive("force", "automatic")
	return command
}

func (p *program) switchAutomatic(name, to string) error {
	if to != "on" && to != "off" {
		return p.misuse("--automatic takes on or off.")
	}
	return do(p, control.Edit, control.AccountEdit{Account: name, AutoRefresh: new(to == "on")})
}

func (p *program) refresh(name string, scopes []string, force bool) error {
	request := control.RefreshRequest{Account: name, AwaitFiles: true}
	if scopes != nil { // An empty list, unlike nil, widens the token again.
		request.Scopes = append([]string{}, auth.SplitScopes(strings.Join(scopes, " "))...)
	}
	err := do(p, control.Refresh, request)
	if phrase.Explain(err).Fault == control.ProbablySpent {
		say("Warning: %v", err)
		if request.Force = force || p.confirm("Refresh anyway?"); !request.Force {
			return errorf("Nothing was sent. To refresh anyway, add --force.").With(control.SignInNeeded)
		}
		err = do(p, control.Refresh, request)
	}
	if err != nil {
		return err
	}
	say("Refreshed.")
	return nil
}

func (p *program) checkCommand() *cobra.Command {
	command := p.onAccount("check", "Ask the provider whether an account's token works", "  tokentray check pulse", func(name string) error {
		answer, err := call(p, control.CheckToken, name)
		if err != nil {
			return err
		}
		_, err = fmt.Println(answer)
		return err
	})
	command.Long = command.Short + ".\nExit status: 0 it works, 3 the account needs a sign-in, 1 any other answer, or none."
	return command
}

func (p *program) renameCommand() *cobra.Command {
	return &cobra.Command{
		Use: "rename NAME NEW-NAME", Short: "Rename an account", Example: `  tokentray rename "Twitch 2" bot`,
		Args: takes("an account's name", "its new name"), ValidArgsFunction: p.completeAccount,
		RunE: p.run(func(args []string) error {
			return do(p, control.Edit, control.AccountEdit{Account: args[0], Name: &args[1]})
		}),
	}
}

func (p *program) secretCommand() *cobra.Command {
	return p.onAccount("secret", "Update an account's client secret, without reconnecting", "  tokentray secret pulse\n  tokentray secret pulse < secret.txt", func(name string) error {
		secret, err := p.askSecret("Client secret")
		if err == nil {
			err = do(p, control.Edit, control.AccountEdit{Account: name, ClientSecret: &secret})
		}
		if err == nil {
			say("The secret works and has been saved.")
		}
		return err
	})
}

func (p *program) dismissCommand() *cobra.Command {
	return p.onAccount("dismiss", "Dismiss the warning about permissions that an account was not granted", "  tokentray dismiss bot", func(name string) error {
		return do(p, control.Edit, control.AccountEdit{Account: name, DismissScopes: true})
	})
}

func (p *program) removeCommand() *cobra.Command {
	var noRevoke, force bool
	var restore restoreFlags
	command := p.onAccount("remove", "Revoke an account's access where the provider can, and remove it with its feeds",
		"  tokentray remove pulse\n  tokentray remove pulse --no-revoke",
		func(name string) error { return p.confirmAndRemove(name, noRevoke, force, restore) })
	command.Flags().BoolVar(&noRevoke, "no-revoke", false, "remove the account from Tokentray only; its tokens keep working")
	command.Flags().BoolVar(&force, "force", false, "revoke without asking, even if that ends other accounts' access too")
	restore.register(command)
	return command
}

func (p *program) confirmAndRemove(name string, noRevoke, force bool, restore restoreFlags) error {
	account, err := call(p, control.Details, name)
	if err != nil {
		return err
	}
	if account.RevokeWarning != "" && !noRevoke {
		say("Warning: %s", account.RevokeWarning)
		if !force && !p.confirm("Revoke and remove it?") {
			return errorf("Nothing was removed. To revoke it anyway, add --force. To remove it from Tokentray only, add --no-revoke.")
		}
	}
	remove := func() ([]control.Restored, error) { return p.remove(account, noRevoke, restore.no) }
	return p.removeAndReport(account.ID, restore, remove)
}

func (p *program) remove(account control.AccountDetails, noRevoke, noRestore bool) ([]control.Restored, error) {
	request := control.RemoveRequest{Account: account.ID, NoRevoke: noRevoke, NoRestore: noRestore}
	files, err := call(p, control.Remove, request)
	if err != nil {
		return nil, err
	}
	say("Removed “%s”.", nameOf(account.Account, p.isStreaming()))
	if account.Mend == control.MendTakeBack {
		say("The account keeps working on the other computer.")
	} else if !account.Revocable && !noRevoke {
		say("Tokentray cannot revoke this sign-in, or another account shares it. To end its access, go to your %s settings.", account.ProviderName)
	}
	return files, nil
}
