package cli

import (
	"errors"
	"io/fs"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"tokentray/app"
	"tokentray/app/control"
	"tokentray/app/internal/catalog"
	"tokentray/app/internal/safefile"
	"tokentray/auth"
	"tokentray/auth/phrase"
)

// listProviders needs no keeper: presets and provider files are not secret.
func listProviders(home string) control.ProviderList {
	return (&catalog.Catalog{Home: home}).List()
}

func (p *program) providersCommand() *cobra.Command {
	var asJSON bool
	command := &cobra.Command{
		Use: "providers", Short: "List the providers", Args: takes(),
		Example: "  tokentray providers\n  tokentray providers --json",
		RunE: p.run(func([]string) error {
			type row struct {
				ID          string   `json:"id"`
				Name        string   `json:"name"`
				Flows       []string `json:"flows"`
				RedirectURI string   `json:"redirect_uri"`
			}
			list := listProviders(p.client.Home)
			sayProblems(list.Problems)
			var rows []row
			table := [][]string{{"ID", "NAME", "FLOWS", "REDIRECT ADDRESS"}}
			for _, provider := range list.Providers {
				var flows []string
				for _, flow := range provider.Flows {
					flows = append(flows, flow.Kind)
				}
				rows = append(rows, row{provider.ID, provider.Name, flows, provider.RedirectURI})
				table = append(table, []string{provider.ID, provider.Name, strings.Join(flows, ", "), provider.RedirectURI})
			}
			if asJSON {
				return printJSON(rows)
			}
			return printTable(table)
		}),
	}
	command.Flags().BoolVar(&asJSON, "json", false, "print JSON")
	return command
}

// signInFlags are shared by connect and reconnect.
type signInFlags struct {
	request                control.SignInRequest
	secretStdin, noBrowser bool
	scopes                 []string
}

func (f *signInFlags) register(command *cobra.Command) {
	flags := command.Flags()
	flags.StringVar(&f.request.ClientID, "client-id", "", "your application's id (remembered for the next account)")
	flags.BoolVar(&f.secretStdin, "client-secret-stdin", false, "read the application's secret from standard input")
	flags.StringArrayVar(&f.scopes, "scope", nil, "the permissions to ask for, separated by spaces or commas")
	flags.StringVar(&f.request.Flow, "flow", "", "browser, device or paste (default: the provider's first)")
	flags.StringVar(&f.request.RedirectURI, "redirect-uri", "", "the redirect address that you registered, if not the default")
	flags.BoolVar(&f.noBrowser, "no-browser", false, "print the address, but do not open it")
	flags.BoolVar(&f.request.PasteOnly, "paste-address", false, "read the browser's final address from standard input, even if the port is busy")
	_ = command.RegisterFlagCompletionFunc("flow", cobra.FixedCompletions(flowKinds(), cobra.ShellCompDirectiveNoFileComp)) // The flag exists.
}

func flowKinds() []string { return []string{auth.FlowBrowser, auth.FlowDevice, auth.FlowPaste} }

func (p *program) connectCommand() *cobra.Command {
	var flags signInFlags
	var values []string
	command := &cobra.Command{
		Use: "connect PROVIDER", Short: "Connect an account", Args: takes("a provider"),
		Long: "Connect an account. PROVIDER is an id from “tokentray providers”, an issuer's address, or the path of a provider file.",
		Example: `  tokentray connect demo
  tokentray connect raindrop --client-id ID --client-secret-stdin < secret.txt
  tokentray connect pulsoid --flow device --client-id ID --name pulse
  tokentray connect cronofy --set region=de
  tokentray connect https://login.example.com
  tokentray connect ./acme.toml --client-id ID`,
		ValidArgsFunction: func(*cobra.Command, []string, string) (ids []cobra.Completion, _ cobra.ShellCompDirective) {
			home, _ := app.Home() // The presets are listed all the same.
			for _, provider := range listProviders(home).Providers {
				ids = append(ids, cobra.CompletionWithDesc(provider.ID, provider.Name))
			}
			return ids, cobra.ShellCompDirectiveDefault
		},
		RunE: p.run(func(args []string) (err error) {
			flags.request.Values = map[string]string{}
			for _, pair := range values {
				key, value, found := strings.Cut(pair, "=")
				if !found {
					return p.misuse("--set takes KEY=VALUE, such as region=de.")
				}
				flags.request.Values[strings.ToLower(strings.TrimSpace(key))] = value
			}
			if flags.request.Provider, err = providerRef(args[0]); err != nil {
				return err
			}
			return p.signIn(flags)
		}),
	}
	flags.register(command)
	command.Flags().StringVar(&flags.request.Name, "name", "", "what to call the account (default: your name at the provider)")
	command.Flags().StringArrayVar(&values, "set", nil, "fill a provider's variable, as KEY=VALUE")
	return command
}

// providerRef reads the file if the argument is one. A bare word is always an id.
func providerRef(arg string) (control.ProviderRef, error) {
	arg = auth.Clean(arg)
	if strings.Contains(arg, "://") || !strings.ContainsAny(arg, `./\`) {
		return control.ProviderRef{Name: arg}, nil
	}
	content, err := safefile.ReadUpTo(arg, auth.MaxFileSize)
	meantAsFile := strings.EqualFold(filepath.Ext(arg), ".toml") || filepath.IsAbs(arg) || strings.HasPrefix(arg, ".")
	switch {
	case err == nil:
		return control.ProviderRef{Name: filepath.Base(arg), File: content}, nil
	case errors.Is(err, fs.ErrNotExist) && !meantAsFile:
		return control.ProviderRef{Name: arg}, nil
	}
	return control.ProviderRef{}, errorf("The provider file %q cannot be read. %s", arg, safefile.Advice(err))
}

func (p *program) reconnectCommand() *cobra.Command {
	var flags signInFlags
	command := &cobra.Command{
		Use: "reconnect NAME", Short: "Sign in to an account again, keeping its name and feeds",
		Example: "  tokentray reconnect pulse\n  tokentray reconnect pulse --no-browser",
		Args:    takes("an account's name"), ValidArgsFunction: p.completeAccount,
		RunE: p.run(func(args []string) error {
			account, err := call(p, control.Details, args[0])
			if err != nil {
				return err
			}
			if flags.request.Reconnect = account.ID; flags.request.Flow == "" {
				flags.request.Flow = account.Flow
			}
			return p.signIn(flags)
		}),
	}
	flags.register(command)
	return command
}

func (p *program) completeRequest(flags signInFlags) (request control.SignInRequest, err error) {
	request = flags.request
	if request.Flow = strings.ToLower(request.Flow); request.Flow != "" && !slices.Contains(flowKinds(), request.Flow) {
		return request, p.misuse("--flow takes browser, device or paste.")
	}
	request.Scopes = flags.scopes
	if flags.secretStdin {
		if request.ClientSecret, err = p.askSecret("Client secret"); err == nil && auth.Clean(request.ClientSecret) == "" {
			err = errorf("No secret came on standard input. Pipe it in, or leave out --client-secret-stdin.")
		}
	}
	if request.Flow == auth.FlowPaste && err == nil {
		request.Token, err = p.askSecret("Token")
	}
	return request, err
}

func (p *program) signIn(flags signInFlags) error {
	request, err := p.completeRequest(flags)
	if err != nil {
		return err
	}
	started, err := call(p, control.StartSignIn, request)
	if err != nil {
		return withFlagAdvice(err)
	}
	if started.URL != "" {
		p.sendToBrowser(started, flags)
	}
	account, err := p.client.Await(p.ctx, started.ID, func(notice phrase.Text) { say("%s", notice) })
	if err != nil {
		return withFlagAdvice(err)
	}
	if say("Connected “%s” at %s.", account.Name, account.ProviderName); account.Problem != nil {
		say("%s", account.Problem)
	}
	return nil
}

func (p *program) sendToBrowser(started control.SignIn, flags signInFlags) {
	say("Sign in at this address:\n%s", started.URL)
	if started.Code != "" {
		say("Enter or confirm this code there: %s", started.Code)
	}
	if !flags.noBrowser {
		if err := p.Desktop.OpenBrowser(started.URL); err != nil {
			say("The browser did not open (%v). Open the address yourself.", err)
		}
	}
	if started.Code != "" || !flags.noBrowser && !flags.request.PasteOnly {
		return
	}
	say("If the browser ends on a page that does not load, paste that page's address here.")
	go func() {
		for line := p.readLine(); line != ""; line = p.readLine() {
			if _, err := control.PasteAddress.Do(p.ctx, p.client, control.PastedAddress{SignIn: started.ID, Address: line}); err != nil {
				say("%v", err)
			}
		}
	}()
}

// withFlagAdvice names the flag that goes with the field at fault.
func withFlagAdvice(err error) error {
	fault := control.Explain(err)
	advice, known := map[string]string{
		control.FieldName:     "Use --name.",
		control.FieldClientID: "Give it with --client-id.",
		control.FieldSecret:   "Use --client-id and --client-secret-stdin.",
		control.FieldRedirect: "See --redirect-uri, --paste-address and --flow device.",
		control.FieldToken:    "",
	}[fault.Field]
	if !known && fault.Field != "" {
		return errorf("%s: %s Give it with --set %[1]s=VALUE.", fault.Field, fault.Message)
	}
	return errorf("%s %s", fault.Message, advice).With(fault.Fault)
}
