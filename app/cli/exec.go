package cli

import (
	"os"
	"strings"

	"github.com/spf13/cobra"

	"tokentray/app/control"
	"tokentray/app/system/child"
)

// tokenVariable is one --env: a variable, and the account whose token it holds.
type tokenVariable struct {
	variable, account string
}

func (p *program) execCommand() *cobra.Command {
	var pairs []string
	var restart bool
	command := &cobra.Command{
		Use: "exec [--restart] --env VAR=NAME... -- COMMAND...", Short: "Run a program with current tokens in its environment",
		Long: `Run a program with current tokens in its environment. It gets the signals, and its exit status is this command's.
The variable keeps the token of that moment. VAR is the name that the program reads, as its guide gives it.

With --restart, each new token stops the program and starts it again. It is asked to end, and has 10 seconds to do so.`,
		Example: "  tokentray exec --env PULSOID_TOKEN=pulse -- node overlay.js\n" +
			"  tokentray exec --restart --env TWITCH_TOKEN=twitch -- node bot.js",
		RunE: p.run(func(args []string) error {
			if len(pairs) == 0 || len(args) == 0 {
				return p.misuse("“tokentray exec” needs --env VAR=NAME, then -- and a command.")
			}
			var wanted []tokenVariable
			for _, pair := range pairs {
				variable, name, _ := strings.Cut(pair, "=")
				if variable == "" || name == "" {
					return p.misuse("--env takes VAR=NAME, such as PULSOID_TOKEN=pulse.")
				}
				wanted = append(wanted, tokenVariable{variable, name})
			}
			if restart {
				return p.runRestarting(wanted, args)
			}
			tokens := map[string]string{}
			for _, want := range wanted {
				token, err := p.tokenOf(want.account)
				if err != nil {
					return err
				}
				tokens[want.variable] = token
			}
			return runWith(tokens, args)
		}),
	}
	command.Flags().StringArrayVar(&pairs, "env", nil, "set the variable VAR to the token of the account NAME")
	command.Flags().BoolVar(&restart, "restart", false, "stop the program and start it again with each new token")
	command.Flags().SetInterspersed(false)
	return command
}

func (p *program) tokenOf(name string) (string, error) {
	token, err := call(p, control.Token, control.TokenRequest{Account: name, AwaitFiles: true})
	return token, withAccountAdvice(name, err)
}

func runWith(variables map[string]string, args []string) error {
	for variable, value := range variables {
		if err := os.Setenv(variable, value); err != nil {
			return errorf("%q cannot be the name of a variable. Use letters, digits and _.", variable)
		}
	}
	cmd, err := child.Program{Args: args}.Command()
	if err != nil {
		return err
	}
	return become(cmd)
}
