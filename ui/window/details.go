//go:build !nogui

package window

import (
	"cmp"
	"maps"
	"reflect"
	"slices"
	"strings"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/layout"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"tokentray/app/control"
	"tokentray/app/store/vault"
	"tokentray/ui/kit"
	"tokentray/ui/words"
)

// details is one account's screen. Its controls are made once, so that a refresh never takes the focus away.
type details struct {
	ui      *ui
	page    *kit.Page
	account control.Account
	// shown and feeds are what is on the page, so that it is rebuilt only when they change.
	shown control.AccountDetails
	feeds []control.Feed

	status, pulse                                *widget.Label
	automatic                                    *kit.Check
	token                                        *tokenView
	ids                                          idRows
	copySection                                  object
	trouble, facts, narrowing, feedRows, history *fyne.Container
}

func detailsPage(u *ui, id string) *kit.Page {
	d := &details{ui: u, token: newTokenView(u, id), ids: newIDRows(u, id), trouble: kit.Column(), history: kit.Spaced(-11)}
	d.account, _ = u.account(id)
	d.copySection = kit.Section(words.T("Copy as"), d.copyButtons(), d.token.label, d.ids.box)
	more := u.Controls.Button("", theme.MoreVerticalIcon(), nil).Quiet()
	more.OnTapped = func() { showAccountMenu(u, d.account, more) }
	d.page = &kit.Page{Title: d.account.Name, Personal: true, Actions: []object{more}, OnUpdate: d.update, OnTick: d.tick}
	history := kit.Section(words.T("History"), d.history)
	return d.page.Scrolling(d.trouble, d.stateSection(), d.copySection, d.feedSection(), history)
}

func (d *details) stateSection() object {
	d.status, d.facts, d.narrowing = kit.Strong(""), kit.Spaced(-11), kit.Spaced(-4)
	d.pulse = kit.Note("")
	d.pulse.Hide()
	d.narrowing.Hide()
	d.automatic = d.ui.Controls.Check(words.T("Refresh automatically"), d.account.AutoRefresh, func(on bool) {
		send(d.ui, control.Edit, control.AccountEdit{Account: d.account.ID, AutoRefresh: &on}, "")
	})
	return kit.Section("", kit.Spaced(-6, d.status, d.pulse, d.facts), d.automatic, d.narrowing)
}

func (d *details) copyButtons() object {
	copyAs := func(label, form string) *kit.Button {
		return d.ui.Controls.Button(label, nil, func() { copyToken(d.ui, d.account, form) })
	}
	return kit.Buttons(
		copyAs(words.T("Token"), control.AsToken).Primary(),
		copyAs(words.T("Header"), control.AsHeader),
		copyAs(words.T("Environment variable"), control.AsEnv),
		copyAs(words.T("curl command"), control.AsCurl),
		d.token.toggle,
	)
}

func (d *details) feedSection() object {
	u := d.ui
	d.feedRows = kit.Column()
	add := u.Controls.Button(words.T("Add feed…"), theme.ContentAddIcon(), func() { u.Pages.Push(addFeedPage(u, d.account)) })
	return kit.Section(words.T("Feeds"), d.feedRows, kit.Buttons(add))
}

func (d *details) update() {
	u := d.ui
	a, exists := u.account(d.account.ID)
	if !exists {
		if u.snapshot.Vault.State == vault.Open { // Otherwise the keeper is only restarting.
			u.Pages.Leave(d.page)
		}
		return
	}
	if !a.IssuedAt.Equal(d.account.IssuedAt) {
		d.token.hide()
	}
	if d.trouble.Objects == nil || a.Mend != d.account.Mend || !a.Problem.Equal(d.account.Problem) {
		d.showTrouble(a)
	}
	d.account = a
	u.Pages.Retitle(a.Name)
	d.tick()
	d.automatic.Display(a.AutoRefresh)
	kit.ShowIf(d.automatic, a.Refreshable)
	kit.ShowIf(d.copySection, a.State != control.NeedsSignIn)
	kit.ShowIf(d.token.toggle, !u.streaming())
	d.showFeeds()
	ask(u, control.Details, a.ID, d.showDetails)
}

func (d *details) tick() {
	text := words.State(d.account)
	if d.account.State != control.NeedsSignIn {
		left := words.Countdown(d.account, time.Now(), time.Second)
		text = words.T("{{.State}}, {{.Time}}", words.With{"State": text, "Time": left})
	}
	kit.SetText(d.status, text)
	if why := words.Say(d.ui.pulses[d.account.ID].State.Problem()); kit.Typeset(why) != d.pulse.Text {
		kit.SetText(d.pulse, why)
		d.ui.Relayout()
	}
}

func (d *details) showDetails(next control.AccountDetails, err error) {
	next.Account = d.account // Unlike the reply, the snapshot has the names hidden in streaming mode.
	if d.ui.streaming() {
		next.Fields = nil
		hideIDs(&next)
	}
	if err != nil || reflect.DeepEqual(next, d.shown) {
		return
	}
	if !slices.Equal(next.Narrowable, d.shown.Narrowable) || !slices.Equal(next.Scopes, d.shown.Scopes) {
		d.offerNarrowing(next)
	}
	d.shown = next
	d.showFacts(next)
	d.ids.show(next)
	d.history.Objects = nil
	for _, entry := range slices.Backward(next.History) {
		addFact(d.history, words.Date(entry.At), words.Say(entry.Text))
	}
	d.ui.Relayout()
}

func (d *details) showFacts(a control.AccountDetails) {
	d.facts.Objects = nil
	addFact(d.facts, words.T("Provider"), a.ProviderName)
	addFact(d.facts, words.T("Notice"), words.Say(a.Notice))
	addFact(d.facts, words.T("Signed in as"), a.Identity)
	addFact(d.facts, words.T("Email"), a.Email)
	for _, label := range slices.Sorted(maps.Keys(a.Fields)) {
		addFact(d.facts, words.Given(label), a.Fields[label])
	}
	addFact(d.facts, words.T("Permissions"), strings.Join(a.Scopes, "\n"))
	if len(a.UnconfirmedScopes) > 0 {
		asked := words.With{"Scopes": strings.Join(a.UnconfirmedScopes, ", ")}
		addFact(d.facts, words.T("Permissions"), words.T("Not stated by the provider. Asked for: {{.Scopes}}", asked))
	}
	addFact(d.facts, words.T("First connected"), words.Date(a.ConnectedAt))
	addFact(d.facts, words.T("Token issued"), words.Date(a.IssuedAt))
	addFact(d.facts, words.T("Token expires"), words.Date(a.ExpiresAt))
	addFact(d.facts, words.T("Next refresh"), cmp.Or(words.Date(a.NextRefresh), words.T("Not scheduled")))
	addFact(d.facts, words.T("Reconnect by"), words.Date(a.EndsAt))
	if !a.LapsesAt.IsZero() {
		lapse := words.T("{{.Date}}, unless it is refreshed first", words.With{"Date": words.Date(a.LapsesAt)})
		addFact(d.facts, words.T("Sign-in expires"), lapse)
	}
}

// addFact adds a row with a label and its value, unless the value is empty.
func addFact(to *fyne.Container, label, value string) {
	if value == "" {
		return
	}
	to.Add(container.NewBorder(nil, nil, factName(label), nil, kit.Note(value)))
}

func factName(label string) object {
	return container.NewStack(container.NewGridWrap(fyne.NewSize(144, 32), layout.NewSpacer()), kit.Hint(label))
}

func (d *details) showTrouble(a control.Account) {
	tone, mend := kit.Warning, d.ui.Controls.Button(mendLabel(a), nil, func() { mendAccount(d.ui, d.account) })
	hasStopped := func(p control.Problem) bool { return p.AccountID == a.ID && p.FeedID == "" && p.Stopped }
	if slices.ContainsFunc(d.ui.snapshot.Verdict.Problems, hasStopped) {
		tone, mend = kit.Bad, mend.Primary()
	}
	actions := kit.Column(mend)
	if a.State == control.Connected && len(a.MissingScopes) > 0 {
		actions.Add(d.ui.Controls.Button(words.T("Dismiss"), nil, func() { dismissScopes(d.ui, d.account) }))
	}
	d.trouble.Objects = []object{kit.Notice(words.Say(a.Problem), tone, kit.Inset(4, 4, actions))}
	kit.ShowIf(d.trouble, a.Mend != "")
	d.ui.Relayout()
}

func (d *details) offerNarrowing(a control.AccountDetails) {
	d.narrowing.Objects = nil
	kit.ShowIf(d.narrowing, len(a.Narrowable) > 1)
	if !d.narrowing.Visible() {
		return
	}
	d.narrowing.Add(kit.Hint(words.T("You can limit the token to some of its permissions:")))
	var checks []*kit.Check
	for _, scope := range a.Narrowable {
		check := d.ui.Controls.Check(scope, slices.Contains(a.Scopes, scope), nil)
		checks = append(checks, check)
		d.narrowing.Add(check)
	}
	refresh := d.ui.Controls.Button(words.T("Refresh with these permissions"), nil, func() { d.refreshWith(checks) })
	d.narrowing.Add(kit.Inset(6, 0, kit.Buttons(refresh)))
}

func (d *details) refreshWith(checks []*kit.Check) {
	var scopes []string
	for _, check := range checks {
		if check.Checked {
			scopes = append(scopes, check.Text())
		}
	}
	if scopes == nil {
		d.ui.Toasts.Show(words.T("Tick at least one permission."), kit.Bad)
		return
	}
	refreshAccount(d.ui, d.account, scopes)
}

func (d *details) showFeeds() {
	u := d.ui
	feeds := u.feedsOf(d.account.ID)
	if d.feedRows.Objects != nil && reflect.DeepEqual(feeds, d.feeds) {
		return
	}
	d.feeds, d.feedRows.Objects = feeds, nil
	for _, feed := range feeds {
		summary := kit.Lines(kit.OneLine(kit.Paragraph(kindOf(feed).title(feed))), feedStatus(feed))
		open := u.Controls.Button(words.T("Open"), nil, func() { u.Pages.Push(feedPage(u, feed)) })
		d.feedRows.Add(kit.Padded(-4, -4, 0, 8, kit.Beside(summary, open)))
	}
	if len(feeds) == 0 {
		about := kit.Hint(words.T("A feed sends the current token to another program, so that it never has an expired one."))
		d.feedRows.Add(kit.Inset(-6, 0, about))
	}
	u.Relayout()
}
