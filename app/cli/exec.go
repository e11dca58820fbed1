package cli

import (
	"os"
	"os/exec"
	"strings"

	"github.com/spf13/cobra"

	"tokentray/app/control"
)

func (p *program) execCommand() *cobra.Command {
	var pairs []string
	command := &cobra.Command{
		Use: "exec --env VAR=NAME... -- COMMAND...", Short: "Run a program with current tokens in its environment",
		Long:    "Run a program with current tokens in its environment. It gets every signal, and its exit status is this command's.\nThe variable keeps the token of that moment, so a program that runs for long is better served by a feed.",
		Example: "  tokentray exec --env PULSOID_TOKEN=pulse -- node overlay.js",
		RunE: p.run(func(args []string) error {
			if len(pairs) == 0 || len(args) == 0 {
				return p.misuse("“tokentray exec” needs --env VAR=NAME, then -- and a command.")
			}
			tokens := map[string]string{}
			for _, pair := range pairs {
				variable, name, _ := strings.Cut(pair, "=")
				if variable == "" || name == "" {
					return p.misuse("--env takes VAR=NAME, such as PULSOID_TOKEN=pulse.")
				}
				token, err := call(p, control.Token, control.TokenRequest{Account: name})
				if err != nil {
					return withAccountAdvice(name, err)
				}
				tokens[variable] = token
			}
			return runWith(tokens, args)
		}),
	}
	command.Flags().StringArrayVar(&pairs, "env", nil, "set the variable VAR to the token of the account NAME")
	command.Flags().SetInterspersed(false)
	return command
}

func runWith(variables map[string]string, args []string) error {
	path, err := exec.LookPath(args[0])
	if err != nil {
		return errorf("The program %q was not found, or cannot be run. Check its name, or give its whole path.", args[0])
	}
	for variable, value := range variables {
		if err := os.Setenv(variable, value); err != nil {
			return errorf("%q cannot be the name of a variable. Use letters, digits and _.", variable)
		}
	}
	return become(path, args)
}
