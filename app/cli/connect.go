package cli

import (
	"context"
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"

	"github.com/spf13/cobra"

	"tokentray/app/control"
	"tokentray/app/store/disk"
	"tokentray/app/system/host"
	"tokentray/auth"
	"tokentray/auth/phrase"
)

// signInFlags are shared by connect and reconnect.
type signInFlags struct {
	request                control.SignInRequest
	secretStdin, noBrowser bool
	scopes, values         []string
	acceptHosts            bool
}

func (f *signInFlags) register(command *cobra.Command) {
	flags := command.Flags()
	flags.StringVar(&f.request.ClientID, "client-id", "", "your app's client ID (remembered for the next account)")
	flags.BoolVar(&f.secretStdin, "client-secret-stdin", false, "read the app's client secret from standard input")
	flags.StringArrayVar(&f.scopes, "scope", nil, "the permissions to ask for: a list as a program's guide gives it, or its sign-in address")
	flags.StringArrayVar(&f.request.AddScopes, "add-scope", nil, "permissions to ask for as well as the usual ones, or as well as the account's")
	flags.StringArrayVar(&f.values, "set", nil, "fill a provider's variable, as KEY=VALUE")
	flags.StringVar(&f.request.Flow, "flow", "", "browser, device, paste, or app for an app token (default: the provider's first)")
	flags.StringVar(&f.request.RedirectURI, "redirect-uri", "", "the redirect URL that you registered, if not the default; with https, you paste the final address")
	flags.BoolVar(&f.request.ChooseAccount, "choose-account", false, "have the provider ask who signs in, where it can (default for a second account)")
	flags.BoolVar(&f.noBrowser, "no-browser", false, "print the address, but do not open it")
	flags.BoolVar(&f.request.PasteOnly, "paste-address", false, "read the browser's final address from standard input, even if the port is busy")
	flows := cobra.FixedCompletions(flowKinds(), cobra.ShellCompDirectiveNoFileComp)
	_ = command.RegisterFlagCompletionFunc("flow", flows) // The flag exists.
}

func flowKinds() []string {
	return []string{auth.FlowBrowser, auth.FlowDevice, auth.FlowPaste, auth.FlowApp}
}

func (p *program) connectCommand() *cobra.Command {
	var flags signInFlags
	command := &cobra.Command{
		Use: "connect PROVIDER", Short: "Connect an account", Args: takes("a provider"),
		Long: "Connect an account. PROVIDER is an ID from “tokentray providers”, an issuer URL, or the path of a provider file.",
		Example: `  tokentray connect demo
  tokentray connect raindrop --client-id ID --client-secret-stdin < secret.txt
  tokentray connect pulsoid --flow device --client-id ID --name pulse
  tokentray connect twitch --flow app --client-id ID --client-secret-stdin < secret.txt
  tokentray connect cronofy --set region=de
  tokentray connect https://login.example.com
  tokentray connect ./acme.toml --client-id ID`,
		ValidArgsFunction: completeProvider,
		RunE: p.run(func(args []string) (err error) {
			if flags.request.Provider, err = providerRef(args[0]); err != nil {
				return err
			}
			return p.signIn(flags, p.describeHere(flags.request.Provider))
		}),
	}
	flags.register(command)
	command.Flags().StringVar(&flags.request.Name, "name", "", "what to call the account (default: the provider's name)")
	return command
}

// providerRef reads the file if the argument is one. A bare word is always an id.
func providerRef(arg string) (control.ProviderRef, error) {
	arg = host.TypedPath(arg)
	if strings.Contains(arg, "://") || !strings.ContainsAny(arg, `./\`) {
		return control.ProviderRef{Name: arg}, nil
	}
	meantAsFile := strings.EqualFold(filepath.Ext(arg), ".toml") || filepath.IsAbs(arg) || strings.HasPrefix(arg, ".")
	if _, err := os.Stat(arg); errors.Is(err, fs.ErrNotExist) && !meantAsFile {
		return control.ProviderRef{Name: arg}, nil
	}
	return providerFile(arg)
}

func providerFile(path string) (control.ProviderRef, error) {
	content, err := disk.ReadUpTo(path, auth.MaxFileSize)
	if err != nil {
		return control.ProviderRef{}, errorf("Could not read the provider file %q. %s", path, disk.Advice(err))
	}
	whole, err := filepath.Abs(path)
	return control.ProviderRef{Name: filepath.Base(path), File: content, Path: whole}, err
}

func (p *program) reconnectCommand() *cobra.Command {
	var flags signInFlags
	var file string
	command := &cobra.Command{
		Use: "reconnect NAME", Short: "Sign in to an account again, keeping its name and feeds",
		Long:    "Sign in to an account again, keeping its name and feeds.\nAn account that came from a provider file gets that file's changes.",
		Example: "  tokentray reconnect pulse\n  tokentray reconnect pulse --flow device\n  tokentray reconnect bot --add-scope chat:read,chat:edit\n  tokentray reconnect acme --provider-file ./acme.toml",
		Args:    takes("an account's name"), ValidArgsFunction: p.completeAccount,
		RunE: p.run(func(args []string) error { return p.reconnect(args[0], file, flags) }),
	}
	flags.register(command)
	command.Flags().StringVar(&file, "provider-file", "", "take the provider from this file, if the account's own has moved")
	command.Flags().BoolVar(&flags.acceptHosts, "accept-hosts", false, "continue without asking if the provider file now names other hosts")
	command.Flags().BoolVar(&flags.request.AcceptPerson, "accept-person", false, "give the account and its feeds the new sign-in, even if it is someone else's")
	return command
}

func (p *program) reconnect(name, file string, flags signInFlags) error {
	account, err := call(p, control.Details, name)
	if err != nil {
		return err
	}
	flags.request.Reconnect = account.ID
	if flags.request.Flow == "" && account.Flow == auth.FlowPaste {
		flags.request.Flow = auth.FlowPaste // So that the token is asked for.
	}
	if file != "" {
		if flags.request.Provider, err = providerFile(host.TypedPath(file)); err != nil {
			return err
		}
	}
	provider := p.describeHere(control.ProviderRef{Name: account.Provider})
	provider.Notice = account.Notice
	return p.signIn(flags, provider)
}

func (p *program) completeRequest(flags signInFlags) (request control.SignInRequest, err error) {
	request = flags.request
	request.Flow, request.Scopes, request.Values = strings.ToLower(request.Flow), flags.scopes, map[string]string{}
	if request.Flow != "" && !slices.Contains(flowKinds(), request.Flow) {
		return request, p.misuse("--flow takes browser, device, paste or app.")
	}
	for _, pair := range flags.values {
		key, value, found := strings.Cut(pair, "=")
		if !found {
			return request, p.misuse("--set takes KEY=VALUE, such as region=de.")
		}
		request.Values[strings.ToLower(strings.TrimSpace(key))] = value
	}
	if flags.secretStdin {
		if request.ClientSecret, err = p.askSecret("Client secret"); err != nil {
			return request, err
		}
		if auth.Clean(request.ClientSecret) == "" {
			return request, errorf("No secret came on standard input. Pipe it in, or leave out --client-secret-stdin.")
		}
	}
	if request.Flow == auth.FlowPaste {
		if len(request.AddScopes) > 0 {
			say("The token that you paste also needs these permissions: %s", phrase.Printable(strings.Join(request.AddScopes, " ")))
		}
		request.Token, err = p.askSecret("Token")
	}
	return request, err
}

func (p *program) signIn(flags signInFlags, provider control.Provider) error {
	if provider.Notice != nil {
		say("Warning: %s", provider.Notice)
	}
	chosen := slices.IndexFunc(provider.Flows, func(flow auth.Flow) bool {
		return flags.request.Flow == "" || strings.EqualFold(flow.Kind, flags.request.Flow)
	})
	if chosen >= 0 && flags.request.Reconnect == "" && provider.Flows[chosen].Needs != "" {
		say("%s", phrase.Printable(provider.Flows[chosen].Needs))
	}
	request, err := p.completeRequest(flags)
	if err != nil {
		return err
	}
	started, err := p.startSignIn(request, flags.acceptHosts)
	if err != nil {
		return withGuide(err, provider)
	}
	stopWatching := p.cancelOnSignal(started.ID)
	if started.URL != "" {
		p.sendToBrowser(started, flags.noBrowser)
	}
	account, err := p.awaitSignIn(started, flags.noBrowser || request.PasteOnly)
	if signalled := stopWatching(); signalled != nil {
		return signalled
	}
	if phrase.Explain(err).Fault == control.OtherPerson {
		say("%v", err)
		if !p.confirm("Use this sign-in?") {
			return errorf("The account was not changed. To accept a different user, add --accept-person. To try again as the same user, switch accounts in the browser, or add --choose-account.")
		}
		account, err = call(p, control.AcceptPerson, started.ID)
	}
	if err != nil {
		return withGuide(err, provider)
	}
	say("Connected “%s” at %s.", nameOf(account, p.isStreaming()), account.ProviderName)
	defer p.mentionLogin()
	if account.Flow == auth.FlowApp {
		say("This is an app token. It cannot act as a user.")
	}
	if account.Problem != nil {
		say("%s", account.Problem)
	}
	if request.Reconnect != "" && account.ID != request.Reconnect {
		say("To give such a sign-in to the old account and its feeds instead, add --accept-person.")
	}
	return nil
}

// startSignIn shows a change of host, and goes on only once that is accepted.
func (p *program) startSignIn(request control.SignInRequest, acceptHosts bool) (control.SignIn, error) {
	started, err := call(p, control.StartSignIn, request)
	change := phrase.Explain(err)
	if change.Fault != control.HostChanged {
		return started, err
	}
	say("%s", change.Message)
	if !acceptHosts && !p.confirm("Continue?") {
		return started, errorf("Nothing was changed. To accept the change, add --accept-hosts.")
	}
	request.AcceptHosts = change.Hosts
	return call(p, control.StartSignIn, request)
}

func (p *program) sendToBrowser(started control.SignIn, noBrowser bool) {
	viewersSeeCode := started.Code != "" && !noBrowser && isTerminal() && p.isStreaming()
	if viewersSeeCode && p.passCodeUnseen(started) {
		return
	}
	if started.PasteAddress {
		say("After you allow access, the browser ends on a page that may not load. That is expected: copy its full address.")
	}
	say("Sign in at this address:\n%s", started.URL)
	if started.Code != "" {
		say("Enter or confirm this code there: %s", started.Code)
	}
	if noBrowser {
		return
	}
	if err := p.Desktop.OpenBrowser(started.URL); err != nil {
		say("Could not open the browser (%v). Open the address yourself.", err)
	}
}

// awaitSignIn waits for the account. It reads the browser's final address where that is needed, wanted or may help.
func (p *program) awaitSignIn(started control.SignIn, wantsPaste bool) (control.Account, error) {
	ctx, giveUp := context.WithCancelCause(p.ctx)
	defer giveUp(nil)
	offerPaste := sync.OnceFunc(func() {
		switch {
		case started.PasteAddress:
			say("Paste the final address here, and press Enter:")
		case started.URL != "" && started.Code == "":
			say("If the browser ends on an error, or on a page that does not load, paste that page's address here.")
		default:
			return
		}
		p.peeking.Go(func() {
			if taken := p.takeAddress(ctx, started.ID); !taken && started.PasteAddress {
				giveUp(errorf("Standard input ended without the browser's final address. Connect again, and paste it."))
			}
		})
	})
	if wantsPaste || started.PasteAddress {
		offerPaste()
	}
	account, err := p.client.Await(ctx, started.ID, func(notice phrase.Text) {
		say("%s", notice)
		if isTerminal() { // A script's standard input may be the script itself.
			offerPaste() // Something has gone wrong with the callback, which a pasted address may mend.
		}
	})
	if err != nil && ctx.Err() != nil && p.ctx.Err() == nil {
		return account, context.Cause(ctx)
	}
	return account, err
}

// takeAddress hands lines of standard input to the sign-in, and reports whether it took one.
// What is typed once ctx has ended is left for the next question.
func (p *program) takeAddress(ctx context.Context, signIn string) bool {
	for {
		if _, err := p.stdin().Peek(1); err != nil || ctx.Err() != nil {
			return false
		}
		line, _ := p.stdin().ReadString('\n') // The end of the input shows at the next peek.
		if strings.TrimSpace(line) == "" {
			continue
		}
		_, err := control.PasteAddress.Do(p.ctx, p.client, control.PastedAddress{SignIn: signIn, Address: line})
		if err == nil {
			return true
		}
		say("%v", err)
	}
}

// withGuide advises on a failed sign-in, and adds the provider's own guide if the fault is with the application.
func withGuide(err error, provider control.Provider) error {
	fault, advised := phrase.Explain(err), withFlagAdvice(err)
	isAboutApp := fault.Field == control.FieldClientID || fault.Field == auth.FieldSecret
	if fault.Field == control.FieldClientID && slices.ContainsFunc(provider.Flows, auth.Flow.IsShortcut) {
		advised = errorf("%v\nThe quickest way needs no app: paste a personal token with --flow paste.", advised).With(fault.Fault)
	}
	if provider.GuideURL == "" || !isAboutApp {
		return advised
	}
	return errorf("%v\nThe provider's own guide: %s", advised, provider.GuideURL).With(fault.Fault)
}

// withFlagAdvice names the flag that goes with the field at fault.
func withFlagAdvice(err error) error {
	fault := phrase.Explain(err)
	advice, known := map[string]string{
		control.FieldName:     "Use --name.",
		control.FieldClientID: "Give it with --client-id.",
		auth.FieldSecret:      "Use --client-id and --client-secret-stdin.",
		auth.FieldRedirect:    "See --redirect-uri, --paste-address and --flow device.",
		control.FieldScopes:   "",
		control.FieldToken:    "",
	}[fault.Field]
	if !known && fault.Field != "" {
		return errorf("%s: %s Give it with --set %[1]s=VALUE.", fault.Field, fault.Message)
	}
	return errorf("%s %s", fault.Message, advice).With(fault.Fault)
}
