//go:build !nogui

package window

import (
	"context"
	"slices"
	"strings"

	"tokentray/app/control"
	"tokentray/auth"
	"tokentray/auth/phrase"
	"tokentray/ui/desktop"
	"tokentray/ui/kit"
	"tokentray/ui/words"
)

// botGoal leads from a bot's settings file to an account, and on to the feed.
type botGoal struct {
	ui *ui
	// path is empty for a bot that has no settings file.
	path string
	// accounts is the page that offers them, once it has been opened.
	accounts *kit.Page
}

// startBotGoal asks for the file first, since that tells the provider, the permissions and the account.
func startBotGoal(u *ui) {
	f := formForExistingFile(u, "")
	dialog, closeDialog := context.WithCancel(u.Tasks.Context())
	f.onSubmit = func() {
		closeDialog()
		g := &botGoal{ui: u, path: f.path()}
		g.read("", g.goOn, f.showFault)
	}
	f.onPicked = f.onSubmit
	noFile, _ := u.Controls.Option(words.T("My bot has no settings file"), words.T("Choose an account, and then another way to give it the token."), func() {
		closeDialog()
		g := &botGoal{ui: u}
		g.read("", g.offerAccounts, u.Toasts.Fault)
	})
	title := words.T("Choose your bot's settings file")
	about := kit.Paragraph(words.T("It is in the bot's folder, and is often called .env or config.json. Tokentray reads from it what the bot needs, and shows you any change first."))
	f.above = []object{kit.Spaced(-4, kit.Instruction(title), about)}
	f.build(words.T("A token for my bot"), words.T("Next"), nil, noFile).OnLeave = closeDialog
	u.Pages.Push(f.page)
	if u.streaming() { // The dialog would show folders.
		return
	}
	var path string
	choice := desktop.Choice{Title: title, Parent: nativeHandle(u.window)}
	u.Tasks.Run(func() (err error) {
		path, err = u.desktop.Choose(dialog, choice)
		return err
	}, func(error) { // With no dialog, or after Cancel, the page takes a path that is typed or dropped.
		if path != "" && u.Pages.Top() == f.page {
			f.pick(path)
		}
	})
}

// read asks what suits the file, at that provider if one is given.
func (g *botGoal) read(provider string, use func(control.BotFile), failed func(error)) {
	askedOn := g.ui.Pages.Top()
	ask(g.ui, control.ReadBotFile, control.BotFileRequest{Path: g.path, Provider: provider}, func(file control.BotFile, err error) {
		switch {
		case g.ui.Pages.Top() != askedOn: // The person has gone on.
		case err != nil:
			failed(err)
		default:
			use(file)
		}
	})
}

// goOn asks for the account only if the file leaves a choice.
func (g *botGoal) goOn(file control.BotFile) {
	g.offerAccounts(file) // It lies beneath what follows, so that Back undoes a wrong guess.
	switch accounts := file.Accounts; {
	case len(file.Providers) != 1 || file.Caution != nil:
	case len(accounts) == 0:
		g.connect(file)
	case accounts[0].IsNamed, len(accounts) == 1 && !accounts[0].NamesAnother:
		g.use(accounts[0].Account)
	}
}

// offerAccounts puts a new sign-in above the accounts that the file speaks against.
func (g *botGoal) offerAccounts(file control.BotFile) {
	u, p := g.ui, &kit.Page{Title: words.T("A token for my bot"), Personal: true}
	sections := []object{kit.Instruction(words.T("Which account should the bot use?"))}
	if file.Caution != nil {
		sections = append(sections, kit.Notice(words.Say(file.Caution), kit.Warning))
	}
	offer := func(title, detail string, chosen func()) {
		card, button := u.Controls.Option(title, detail, chosen)
		sections = append(sections, card)
		if p.Focus == nil {
			p.Focus = button
		}
	}
	offerAccounts := func(namesAnother bool) {
		for _, a := range file.Accounts {
			if a.NamesAnother == namesAnother {
				offer(a.Shown(u.streaming()).Name, g.describe(a), func() { g.use(a.Account) })
			}
		}
	}
	offerAccounts(false)
	if len(file.Providers) == 0 {
		file.Providers = []control.BotProvider{{ID: "twitch", Name: "Twitch"}} // Most bots are for Twitch.
	}
	for _, provider := range file.Providers {
		title := words.T("Connect {{.Provider}}", words.With{"Provider": provider.Name})
		offer(title, words.T("Sign in as the user that the bot should act as."), func() {
			g.read(provider.ID, g.connect, u.Toasts.Fault)
		})
	}
	offerAccounts(true)
	offer(words.T("Choose a provider"), words.T("If your bot is for another service."), g.chooseProvider)
	u.Pages.Leave(g.accounts)
	g.accounts = p
	u.Pages.Push(p.Scrolling(sections...))
}

func (g *botGoal) chooseProvider() {
	u := g.ui
	p := providerListPage(u, words.T("Choose a provider"), nil, func(id string) { g.read(id, g.goOn, u.Toasts.Fault) })
	p.Footer = anotherProviderButton(u)
	u.Pages.Push(p)
}

func (g *botGoal) describe(a control.BotAccount) string {
	user := words.With{"User": userOf(g.ui, a.Account, a.Login)}
	switch {
	case a.IsNamed:
		return words.T("{{.User}}. The file names this user.", user)
	case a.NamesAnother:
		return words.T("{{.User}}. The file names a different user.", user)
	}
	return user["User"]
}

// connect signs in at the file's one provider, and asks what the token is for only if the file does not say.
func (g *botGoal) connect(file control.BotFile) {
	if len(file.Providers) == 0 { // Its provider file has gone, or cannot be read. The list says so.
		g.chooseProvider()
		return
	}
	wanted := file.Providers[0]
	fetch(g.ui, control.Describe, control.ProviderRef{Name: wanted.ID}, func(provider control.Provider) {
		if len(wanted.Scopes) > 0 {
			provider.Purposes = nil
			provider.Scopes = auth.SplitScopes(strings.Join(slices.Concat(provider.Scopes, wanted.Scopes), " "))
		}
		f := setupFormOf(g.ui, provider)
		f.then = g.addFeed
		_, settled := f.usualFlow()
		switch first := provider.Flows[0]; {
		case g.ui.Pages.Top() != g.accounts: // The person has gone on, or clicked twice.
		case !settled && first.Kind == auth.FlowDevice: // A code takes no secret, so no other way is quicker.
			f.afterNotice(func() { f.follow(first) })
		default:
			f.open()
		}
	})
}

func (g *botGoal) use(a control.Account) {
	if a.State == control.NeedsSignIn && a.Mend == control.MendReconnect {
		reconnectThen(g.ui, a, g.addFeed, "")
		return
	}
	g.addFeed(a)
}

// addFeed opens the form, with all filled in that the file suggests.
func (g *botGoal) addFeed(a control.Account) {
	u := g.ui
	if g.path == "" {
		u.Pages.Push(addFeedPage(u, a))
		return
	}
	form := openFilledIn(u, a, g.path)
	form.accountActions.Add(u.Controls.Button(words.T("Change…"), nil, func() {
		g.path = form.path()
		g.read("", g.offerAccounts, form.showFault)
	}))
	form.onAdded = func(feed control.Feed) {
		u.Pages.Home()
		u.Pages.Push(botDonePage(u, feed))
	}
}

func botDonePage(u *ui, feed control.Feed) *kit.Page {
	place := words.With{"Key": phrase.Printable(feed.Key), "File": control.FileName(feed.Path)}
	text := words.T("Tokentray keeps {{.Key}} in {{.File}} up to date. Start your bot now, or restart it if it is running.", place)
	p := &kit.Page{Title: words.T("A token for my bot"), Personal: true}
	finishGoal(u, p)
	return p.Scrolling(pageIntro(words.T("The token is in your bot's file"), text))
}
