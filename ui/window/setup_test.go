//go:build !nogui

package window

import (
	"fmt"
	"net"
	"net/url"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/test"

	"tokentray/app/control"
	"tokentray/auth"
	"tokentray/auth/phrase"
	"tokentray/ui/kit"
	"tokentray/ui/words"
)

func TestConnectingAnAccount(t *testing.T) {
	runSteps(t, newSession,
		thePickerHasGroupsThatTheCursorPassesOver,
		enterAloneLeadsThroughTheStepsAndASecondAccountSkipsThem,
		aFaultLandsOnTheStepThatHasItsField,
		aSecretThatTheStepsLeaveOutGetsItsFieldWhenItIsWanted,
		aBusyPortCanBeTriedAgainOrGoneAround,
		aProviderThatRegistersItselfHasNoSteps,
		aRefusedRegistrationLeadsToTheSteps,
		aSuppliedClientTakesTheFlowThatItCanUse,
		aVariableIsAskedForBeforeTheBrowserOpens,
		anHTTPSRedirectIsExplainedBeforeTheBrowserOpens,
		aCallbackWithNoStateOpensTheFieldForTheAddress,
		aNoticeShowsBesideADeviceCode,
		aPastedTokenIsNeverShown,
		aCautionStaysUntilItIsRead,
		reconnectingTakesUpCorrectionsToTheChosenFile,
	)
}

func (s *session) presets() []control.Provider {
	list, err := control.Providers.Do(s.Context(), s.client, control.None{})
	if err != nil || len(list.Providers) == 0 {
		s.Fatal("there are no providers:", err)
	}
	return list.Providers
}

// takeRoute chooses a flow by keyboard.
func (s *session) takeRoute(kind string) {
	s.Helper()
	s.sees(words.T("How would you like to connect?"))
	for _, f := range s.setupForms {
		if f.routes != s.Pages.Top() {
			continue
		}
		s.Canvas.Focus(s.visibleOptions()[0])
		for range slices.IndexFunc(f.provider.Flows, func(flow auth.Flow) bool { return flow.Kind == kind }) {
			s.keys(fyne.KeyDown)
		}
	}
	s.keys(fyne.KeyReturn)
}

func (s *session) visibleOptions() (options []*kit.Button) {
	for _, o := range s.visible() {
		if b, isButton := o.(*kit.Button); isButton && b.Text == "" && b.Icon == nil {
			options = append(options, b)
		}
	}
	return options
}

func (s *session) shows(text string) bool { return strings.Contains(s.text(), text) }

func (s *session) goToLastStep() {
	s.Helper()
	next, connect := "\n"+words.T("Next")+"\n", "\n"+words.T("Connect")+"\n"
	s.until("a step opens", func() bool { return s.shows(next) || s.shows(connect) })
	for s.shows(next) {
		s.press(words.T("Next"))
	}
}

// eachSetupPage opens in turn all that a provider can show before the browser opens. “More” has the name "more".
func (s *session) eachSetupPage(provider control.Provider, look func(name string)) {
	defer s.Pages.Home()
	f := newSetupForm(s.ui, provider, "")
	if len(provider.Flows) > 1 {
		f.chooseRoute()
		look("the routes")
	}
	for _, flow := range provider.Flows {
		routes := []*route{newRoute(f, flow, true)}
		if f.hasApplication(flow) {
			routes = append(routes, newRoute(f, flow, false))
		}
		for _, r := range routes {
			for i := range r.steps {
				r.show(i)
				look(fmt.Sprintf("step %d of the %s flow", i+1, flow.Kind))
			}
		}
		s.Pages.Push(routes[0].morePage())
		look("more")
	}
}

func (s *session) wantNoScrolling(what string) {
	s.Helper()
	scroll := s.Pages.Top().Scroll
	if needs, has := scroll.Content.MinSize(), scroll.Size(); needs.Height > has.Height || needs.Width > has.Width {
		s.Errorf("%s needs %v, and has %v", what, needs, has)
	}
}

func everyStepOfEveryPresetFitsWithNoScrolling(s *session) {
	defer s.Toasts.Hide()
	oneLine, _ := s.Controls.Option("A", "a", nil)
	oneLine.Resize(s.Canvas.Size())
	for _, provider := range s.presets() {
		s.Toasts.Show("Copied.", kit.Good) // A step's own button brings it, and it takes room.
		s.eachSetupPage(provider, func(name string) {
			if width := s.Pages.Top().Body.MinSize().Width; width > kit.MinWidth {
				s.Errorf("%s: %s needs a width of %v", provider.ID, name, width)
			}
			for _, option := range s.visibleOptions() {
				if option.Size().Height > oneLine.MinSize().Height+1 {
					s.Errorf("%s: a route's cost takes more than a line", provider.ID)
				}
			}
			if name != "more" {
				s.wantNoScrolling(provider.ID + ": " + name)
			}
		})
	}
}

func (s *session) wantNoBrowser() {
	s.Helper()
	// A browser opens faster than a call to the keeper returns.
	answered := false
	fetch(s.ui, control.Status, control.None{}, func(control.Snapshot) { answered = true })
	s.until("the keeper answers", func() bool { return answered })
	if len(s.links) > 0 {
		s.Fatal("the browser opened at", <-s.links)
	}
}

func (s *session) wantFocusOn(f *setupForm, key string) {
	s.Helper()
	if s.Canvas.Focused() != f.focusOf(key) || !slices.Contains(s.visible(), f.fields[key].Box) {
		s.Fatalf("%s is not in view with the keyboard in it. The window shows:\n%s", key, s.text())
	}
}

const threeSteps = `console_url = "https://console.example/apps"
scopes = ["read"]
scope_choices = [{ name = "read", description = "Read" }, { name = "write", description = "Write" }]
[[flows]]
kind = "browser"
secret = "required"
steps = ["Make an app.", "Give it this address.", "Paste its id and secret."]
step_actions = ["console", "redirect", "client_id secret"]
[[flows]]
kind = "paste"
`

func enterAloneLeadsThroughTheStepsAndASecondAccountSkipsThem(s *session) {
	acme := s.newProvider(threeSteps)
	pickProvider(s.ui, acme.id)
	s.takeRoute(auth.FlowBrowser)
	s.sees("Step 1 of 3")
	s.keys(fyne.KeyReturn)
	if link := s.next(s.links); link != "https://console.example/apps" {
		s.Error("the console is at", link)
	}
	s.keys(fyne.KeyReturn, fyne.KeyReturn)
	if copied := s.next(s.clipboard); copied != "http://127.0.0.1/callback" || !s.shows(copied) {
		s.Errorf("%q was copied, from:\n%s", copied, s.text())
	}
	s.keys(fyne.KeyReturn)
	s.typeAndEnter("own-id")
	test.Type(s.Canvas.Focused(), "own-secret")
	s.keys(fyne.KeyEscape, fyne.KeyReturn)
	if !s.shows("own-id") || s.shows("own-secret") || s.shows("Name in Tokentray") {
		s.Error("the last step shows", s.text())
	}
	s.keys(fyne.KeyReturn, fyne.KeyReturn)
	s.allow(s.next(s.links), "own-id", "read")
	s.sees("Connected to")

	pickProvider(s.ui, acme.id)
	s.next(s.links)
	s.wantNoScrolling("the wait")
	s.press("Show the steps")
	s.sees("Make an app.")
	s.keys(fyne.KeyEscape)
	s.press("Connect another way")
	s.takeRoute(auth.FlowBrowser)
	s.next(s.links)
	s.press("Other permissions")
	s.keys(fyne.KeyDown, fyne.KeySpace)
	s.press("Done")
	s.sees("ask for: Read; Write.")
	s.press("Connect")
	s.allow(s.next(s.links), "own-id", "read write")
	s.sees("Connected to")
}

func aFaultLandsOnTheStepThatHasItsField(s *session) {
	acme := s.newProvider(`[[flows]]
kind = "browser"
secret = "required"
steps = ["Paste its id and secret.", "Give it this address."]
step_actions = ["client_id secret", "redirect"]`)
	pickProvider(s.ui, acme.id)
	s.goToLastStep()
	s.press("Connect")
	s.sees("needs a client ID")
	form := s.setupForms[acme.id]
	s.wantFocusOn(form, control.FieldClientID)
	s.typeAndEnter("own-id")
	s.typeAndEnter(wrongSecret)
	s.press("Connect")
	s.allow(s.next(s.links), "own-id", "")
	s.sees("Step 1 of 2")
	s.wantFocusOn(form, auth.FieldSecret)
	if form.fields[auth.FieldSecret].Fault.Hidden {
		s.Error("the secret has no fault")
	}
	test.Type(s.Canvas.Focused(), "right")
	if typed := form.text(auth.FieldSecret); typed != "right" {
		s.Errorf("the secret is %q, want the wrong one replaced", typed)
	}
}

func aSecretThatTheStepsLeaveOutGetsItsFieldWhenItIsWanted(s *session) {
	acme := s.newProvider(`flows = [{ kind = "browser", steps = ["Paste its id."], step_actions = ["client_id"] }]`)
	pickProvider(s.ui, acme.id)
	s.sees("Paste its id.")
	s.typeAndEnter(confidentialID)
	s.allow(s.next(s.links), confidentialID, "")
	s.sees("Client secret")
	s.wantFocusOn(s.setupForms[acme.id], auth.FieldSecret)
	s.typeAndEnter("own-secret")
	s.allow(s.next(s.links), confidentialID, "")
	s.sees("Connected to")
}

func aBusyPortCanBeTriedAgainOrGoneAround(s *session) {
	taken, err := net.Listen("tcp", "127.0.0.1:0")
	if err != nil {
		s.Fatal(err)
	}
	defer taken.Close()
	acme := s.newProvider(fmt.Sprintf("redirect_uri = \"http://%s/callback\"\n%s", taken.Addr(), browserOnly))
	pickProvider(s.ui, acme.id)
	s.goToLastStep()
	s.typeAndEnter("own-id")
	s.press("Connect")
	s.sees("in use by another program")
	s.wantFocusOn(s.setupForms[acme.id], auth.FieldRedirect)
	s.wantNoScrolling("the busy port")
	s.press("Try again")
	s.sees("in use by another program")
	s.press("Continue and paste the address")
	s.press("Open browser")
	s.typeAndEnter(finalAddress(s.next(s.links)))
	s.sees("Connected to")
}

func aProviderThatRegistersItselfHasNoSteps(s *session) {
	acme := s.newProvider("register_url = \"SERVER/register\"\n" + threeSteps)
	pickProvider(s.ui, acme.id)
	s.allow(s.next(s.links), registeredID, "read")
	s.sees("Connected to")
}

func aRefusedRegistrationLeadsToTheSteps(s *session) {
	acme := s.newProvider("register_url = \"SERVER/refuse\"\n" + threeSteps)
	pickProvider(s.ui, acme.id)
	s.sees("did not let Tokentray register automatically")
	s.sees("Make an app.")
	s.wantNoScrolling("the first step")
	s.goToLastStep()
	s.typeAndEnter("own-id")
	s.typeAndEnter("own-secret")
	s.allow(s.next(s.links), "own-id", "read")
	s.sees("Connected to")
}

func aSuppliedClientTakesTheFlowThatItCanUse(s *session) {
	acme := s.newProvider(`device_url = "SERVER/device"
flows = [{ kind = "browser", secret = "required" }, { kind = "device", secret = "none" }]`)
	s.write(filepath.Join(s.client.Home, "clients.toml"), fmt.Sprintf("[%s]\nclient_id = \"supplied\"\n", acme.id))
	pickProvider(s.ui, acme.id)
	s.next(s.links)
	s.sees(userCode)
	s.wantNoScrolling("the code")
}

func aVariableIsAskedForBeforeTheBrowserOpens(s *session) {
	acme := s.newProvider(`register_url = "SERVER/register"
authorize_params = { team = "{team}" }
variables = [{ name = "team" }]`)
	pickProvider(s.ui, acme.id)
	s.sees("Check these details")
	s.wantNoBrowser()
	s.wantFocusOn(s.setupForms[acme.id], "team")
	s.typeAndEnter("blue")
	if link := s.next(s.links); !strings.Contains(link, "team=blue") {
		s.Error("the browser opened at", link)
	}
}

func anHTTPSRedirectIsExplainedBeforeTheBrowserOpens(s *session) {
	acme := s.newProvider(`register_url = "SERVER/register"
redirect_uri = "https://localhost:21846/callback"`)
	pickProvider(s.ui, acme.id)
	s.sees("will end on an error page")
	s.wantNoBrowser()
	s.keys(fyne.KeyReturn)
	address := finalAddress(s.next(s.links))
	s.typeAndEnter("localhost")
	s.sees("not the final address")
	s.wantNoScrolling("the field for the address")
	test.Type(s.Canvas.Focused(), address)
	if s.shows("the-code") {
		s.Error("the code shows")
	}
	s.keys(fyne.KeyReturn)
	s.sees("Connected to")
}

func aCallbackWithNoStateOpensTheFieldForTheAddress(s *session) {
	pickProvider(s.ui, s.newProvider(`register_url = "SERVER/register"`).id)
	withoutState, _, _ := strings.Cut(finalAddress(s.next(s.links)), "&state=")
	s.visit(withoutState)
	s.sees("it has no state value")
	s.wantNoScrolling("the notice")
	s.typeAndEnter(withoutState)
	s.sees("Connected to")
}

func aNoticeShowsBesideADeviceCode(s *session) {
	waiting := newWaitingScreen(s.ui, "Acme", control.SignIn{Code: userCode}, nil)
	s.Pages.Push(waiting.page)
	waiting.warn(phrase.Given("Acme cannot be reached."))
	if !s.shows("Acme cannot be reached.") || !s.shows(userCode) {
		s.Error("the window shows", s.text())
	}
}

func aPastedTokenIsNeverShown(s *session) {
	pickProvider(s.ui, s.newProvider("").id)
	s.takeRoute(auth.FlowPaste)
	test.Type(s.Canvas.Focused(), "personal-token")
	if s.shows("personal-token") {
		s.Error("the token shows")
	}
	s.keys(fyne.KeyReturn)
	s.sees("Connected to")
}

func aCautionStaysUntilItIsRead(s *session) {
	pickProvider(s.ui, s.newProvider("register_url = \"SERVER/register\"\nidentity = { url = \"SERVER/refuse\" }").id)
	accounts := len(s.snapshot.Accounts)
	s.allow(s.next(s.links), registeredID, "")
	s.sees("Could not get your name.")
	s.until("the account is known", func() bool { return len(s.snapshot.Accounts) > accounts })
	s.Toasts.Hide()
	if !s.shows("Could not get your name.") {
		s.Error("the caution has gone")
	}
	s.keys(fyne.KeyReturn)
	s.until("the home screen shows", func() bool { return s.Pages.Top().Title == "Accounts" })
}

func reconnectingTakesUpCorrectionsToTheChosenFile(s *session) {
	server := newAuthority(s.T)
	file := server.file("Chosen", `register_url = "SERVER/register"`)
	path := filepath.Join(s.TempDir(), "chosen.toml")
	s.write(path, file)
	openProviderFile(s.ui, path)
	s.allow(s.next(s.links), registeredID, "")
	s.sees("Connected to Chosen")
	isChosen := func(a control.Account) bool { return a.ProviderName == "Chosen" }
	s.until("the account is known", func() bool { return slices.ContainsFunc(s.snapshot.Accounts, isChosen) })

	moved := newAuthority(s.T)
	s.write(path, strings.Replace(file, server.URL+"/authorize", moved.URL+"/authorize", 1))
	reconnect(s.ui, s.snapshot.Accounts[slices.IndexFunc(s.snapshot.Accounts, isChosen)])
	s.sees("Use the new addresses?")
	s.wantNoBrowser()
	s.press("Use new addresses")
	if link := s.next(s.links); !strings.HasPrefix(link, moved.URL) {
		s.Error("the browser opened at", link)
	}
}

func (s *session) write(path, content string) {
	if err := os.WriteFile(path, []byte(content), 0o600); err != nil {
		s.Fatal(err)
	}
}

// allow checks what a sign-in link asks for, and sends the browser back with a code.
func (s *session) allow(link, clientID, scope string) {
	s.Helper()
	parsed, _ := url.Parse(link)
	if query := parsed.Query(); query.Get("client_id") != clientID || query.Get("scope") != scope {
		s.Errorf("the link is %s, want the client %q and the scope %q", link, clientID, scope)
	}
	s.Toasts.Hide() // It may tell of an earlier account.
	s.visit(finalAddress(link))
}
