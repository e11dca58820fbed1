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
	"tokentray/ui/internal/words"
)

// details is one account's page. Its controls are made once, so that a refresh never takes the focus away.
type details struct {
	*ui
	page    *page
	account control.Account
	known   control.AccountDetails
	feeds   []control.Feed

	status, token                        *widget.Label
	reveal                               *button
	automatic                            *check
	copying                              object
	trouble                              *fyne.Container
	facts, narrowing, feedRows, timeline *fyne.Container
}

func (u *ui) detailsPage(id string) *page {
	d := &details{ui: u, status: strong(""), token: paragraph(""), facts: spaced(-11), narrowing: spaced(-4), feedRows: column(), timeline: spaced(-11), trouble: column()}
	d.narrowing.Hide()
	d.account, _ = u.account(id)
	d.token.Hidden, d.token.Wrapping, d.token.TextStyle.Monospace = true, fyne.TextWrapBreak, true
	d.reveal = u.button(words.T("Show token"), theme.VisibilityIcon(), d.toggleToken)
	d.automatic = u.check(words.T("Refresh automatically"), d.account.AutoRefresh, func(on bool) {
		tell(u, control.Edit, control.AccountEdit{Account: id, AutoRefresh: &on}, "")
	})
	copyAs := func(label, form string) *button {
		return u.button(label, nil, func() { u.copyToken(d.account, form) })
	}
	var more *button
	more = u.button("", theme.MoreVerticalIcon(), func() { u.showMenu(d.account, more) }).quiet()
	d.page = &page{title: d.account.Name, personal: true, actions: []object{more}, update: d.update, tick: d.tick}
	d.copying = section(words.T("Copy as"), buttons(
		copyAs(words.T("Token"), control.AsToken).primary(), copyAs(words.T("Header"), control.AsHeader),
		copyAs(words.T("Environment line"), control.AsEnv), copyAs(words.T("curl command"), control.AsCurl), d.reveal,
	), d.token)
	return d.page.scrolling(
		d.trouble,
		section("", spaced(-6, d.status, d.facts), d.automatic, d.narrowing),
		d.copying,
		section(words.T("Feeds"), d.feedRows, buttons(u.button(words.T("Add a feed…"), theme.ContentAddIcon(), func() { u.push(u.addFeedPage(d.account)) }))),
		section(words.T("History"), d.timeline),
	)
}

func (d *details) update() {
	a, exists := d.ui.account(d.account.ID)
	if !exists {
		if d.snapshot.Vault.State == control.VaultOpen {
			d.leavePage(d.page)
		}
		return
	}
	if !a.IssuedAt.Equal(d.account.IssuedAt) {
		d.hideToken()
	}
	if d.trouble.Objects == nil || a.Mend != d.account.Mend || !a.Problem.Equal(d.account.Problem) {
		d.showTrouble(a)
	}
	d.account = a
	d.retitle(a.Name)
	d.tick()
	d.automatic.show(a.AutoRefresh)
	showIf(d.automatic, a.Refreshable)
	showIf(d.copying, a.State != control.NeedsSignIn)
	showIf(d.reveal, !d.snapshot.Settings.Streaming)
	d.showFeeds()
	ask(d.ui, control.Details, a.ID, func(next control.AccountDetails, err error) {
		// The snapshot's account is the one with names hidden in streaming mode.
		if next.Account = d.account; d.snapshot.Settings.Streaming {
			next.Fields = nil
		}
		if err == nil && !reflect.DeepEqual(next, d.known) {
			d.show(next)
		}
	})
}

func (d *details) tick() {
	text := words.State(d.account)
	if d.account.State != control.NeedsSignIn {
		text = words.T("{{.State}}, {{.Time}}", words.With{"State": text, "Time": words.TimeLeft(d.account, time.Now(), time.Second)})
	}
	say(d.status, text)
}

func when(t time.Time) string {
	if t.IsZero() {
		return ""
	}
	return t.Local().Format("2006-01-02 15:04")
}

func addFact(to *fyne.Container, label, value string) {
	if value != "" {
		text := hint(value)
		text.Importance = widget.MediumImportance
		to.Add(container.NewBorder(nil, nil, container.NewGridWrap(fyne.NewSize(134, 32), oneLine(hint(label))), nil, text))
	}
}

func (d *details) show(a control.AccountDetails) {
	if !slices.Equal(a.Narrowable, d.known.Narrowable) || !slices.Equal(a.Scopes, d.known.Scopes) {
		d.offerNarrowing(a)
	}
	d.known, d.facts.Objects, d.timeline.Objects = a, nil, nil
	addFact(d.facts, words.T("Provider"), a.ProviderName)
	addFact(d.facts, words.T("Signed in as"), a.Identity)
	addFact(d.facts, words.T("E-mail"), a.Email)
	for _, label := range slices.Sorted(maps.Keys(a.Fields)) {
		addFact(d.facts, words.Given(label), a.Fields[label])
	}
	addFact(d.facts, words.T("Scopes"), strings.Join(a.Scopes, "\n"))
	addFact(d.facts, words.T("First connected"), when(a.ConnectedAt))
	addFact(d.facts, words.T("Token issued"), when(a.IssuedAt))
	addFact(d.facts, words.T("Token expires"), when(a.ExpiresAt))
	addFact(d.facts, words.T("Next refresh"), cmp.Or(when(a.NextRefresh), words.T("None planned")))
	if !a.LapsesAt.IsZero() {
		addFact(d.facts, words.T("Sign-in lapses"), words.T("{{.Date}}, unless it is refreshed first", words.With{"Date": when(a.LapsesAt)}))
	}
	for _, entry := range slices.Backward(a.History) {
		addFact(d.timeline, when(entry.At), words.Say(entry.Text))
	}
	d.relayout()
}

func (d *details) showTrouble(a control.Account) {
	colour, mend := warning, d.button(mendLabel(a), nil, func() { d.mend(d.account) })
	if words.HealthOf(a) == words.NeedsPerson {
		colour, mend = bad, mend.primary()
	}
	d.trouble.Objects = []object{notice(words.Say(a.Problem), colour, inset(4, 4, mend))}
	showIf(d.trouble, a.Mend != "")
	d.relayout()
}

func (d *details) offerNarrowing(a control.AccountDetails) {
	d.narrowing.Objects = nil
	if showIf(d.narrowing, len(a.Narrowable) > 1); !d.narrowing.Visible() {
		return
	}
	var ticks []*check
	d.narrowing.Add(hint(words.T("The token can have fewer scopes than were granted:")))
	for _, scope := range a.Narrowable {
		ticks = append(ticks, d.check(scope, slices.Contains(a.Scopes, scope), nil))
		d.narrowing.Add(ticks[len(ticks)-1])
	}
	d.narrowing.Add(inset(6, 0, buttons(d.button(words.T("Refresh with these"), nil, func() {
		var scopes []string
		for _, tick := range ticks {
			if tick.Checked {
				scopes = append(scopes, tick.Text)
			}
		}
		if scopes == nil {
			d.toast(words.T("Tick at least one scope."), bad)
			return
		}
		d.refresh(d.account, scopes)
	}))))
}

func (d *details) showFeeds() {
	feeds := d.feedsOf(d.account.ID)
	if d.feedRows.Objects != nil && reflect.DeepEqual(feeds, d.feeds) {
		return
	}
	d.feeds, d.feedRows.Objects = feeds, nil
	for _, feed := range feeds {
		open := d.button(words.T("Open"), nil, func() { d.push(d.feedPage(feed)) })
		d.feedRows.Add(container.New(layout.NewCustomPaddedLayout(-4, -4, 0, 8), beside(lines(oneLine(paragraph(feedTitle(feed))), feedStatus(feed)), open)))
	}
	if len(feeds) == 0 {
		d.feedRows.Add(inset(-6, 0, hint(words.T("A feed hands the current token to another program, so that it never holds a stale copy."))))
	}
	d.relayout()
}

// tokenShownFor keeps a token that was asked for from staying on screen.
const tokenShownFor = 20 * time.Second

func (d *details) toggleToken() {
	if d.token.Visible() {
		d.hideToken()
		return
	}
	ask(d.ui, control.Token, control.TokenRequest{Account: d.account.ID}, func(token string, err error) {
		if d.report("", err); err == nil {
			say(d.token, token)
			d.reveal.SetText(words.T("Hide token"))
			d.relayout()
			time.AfterFunc(tokenShownFor, func() { d.later(d.hideToken) })
		}
	})
}

func (d *details) hideToken() {
	if d.token.Visible() {
		say(d.token, "")
		d.reveal.SetText(words.T("Show token"))
		d.relayout()
	}
}
