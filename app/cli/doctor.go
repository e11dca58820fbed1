package cli

import (
	"fmt"

	"github.com/spf13/cobra"

	"tokentray/app/control"
)

func (p *program) doctorCommand() *cobra.Command {
	var report bool
	command := &cobra.Command{
		Use: "doctor", Short: "Check the accounts, feeds, folder, keyring, tray, clipboard, OpenGL, ports and proxy", Args: takes(),
		Example: "  tokentray doctor\n  tokentray doctor --report > report.txt",
		RunE: p.run(func([]string) error {
			if report {
				text, err := call(p, control.Report, control.None{})
				fmt.Print(text)
				return err
			}
			checks, err := call(p, control.Doctor, control.None{})
			if err != nil {
				return err
			}
			fmt.Println("Tokentray's folder is", shownPath(p.client.Home, p.isStreaming()))
			for _, check := range checks {
				mark := "ok"
				if !check.OK {
					mark, err = "FAULT", exitStatus(exitFailed)
				}
				fmt.Printf("%-5s  %s: %s\n", mark, check.Name, check.Finding)
			}
			return err
		}),
	}
	command.Flags().BoolVar(&report, "report", false, "print the checks, the histories and the log for a bug report, without secrets or names")
	return command
}
