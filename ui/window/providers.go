//go:build !nogui

package window

import (
	"slices"

	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"tokentray/app/control"
	"tokentray/auth"
	"tokentray/ui/kit"
	"tokentray/ui/words"
)

const (
	demoProvider = "demo"

	goalRowHeight     = 68
	providerRowHeight = 52
	headingRowHeight  = 32
)

// providerList is the screen on which a goal, or a new account's provider, is picked.
type providerList struct {
	ui      *ui
	goals   []providerItem
	pick    func(id string)
	all     []control.Provider
	shown   []providerItem
	search  *kit.Entry
	rows    *kit.List
	noMatch *widget.Label
}

// providerItem is a provider, a goal, or the heading of a group.
type providerItem struct {
	heading  string
	provider control.Provider
	goal     *goal
}

func providersPage(u *ui) *kit.Page {
	p := providerListPage(u, words.T("Add"), goalItems(), func(id string) { pickProvider(u, id) })
	p.Footer = container.NewGridWithColumns(2, demoButton(u), anotherProviderButton(u))
	return p
}

func providerListPage(u *ui, title string, goals []providerItem, pick func(id string)) *kit.Page {
	l := &providerList{ui: u, goals: goals, pick: pick, noMatch: kit.Centered(kit.Hint(""))}
	l.rows = u.Controls.List(kit.Rows{
		Count:  func() int { return len(l.shown) },
		Create: newProviderRow,
		Show:   func(i int, r kit.Row) { r.(*providerRow).show(l.shown[i]) },
		Open:   l.open,
	})
	l.rows.IsHeading, l.rows.HeightOf = l.isHeading, l.heightOf
	l.search = u.Controls.Entry("", words.T("Search"))
	l.search.OnChanged = l.filter
	l.search.Searches(l.rows)
	ask(u, control.Providers, control.None{}, l.fill)

	results := kit.Inset(0, 14, container.NewStack(l.rows, l.noMatch))
	return &kit.Page{
		Title:    title,
		Body:     kit.TopAndRest(kit.Inset(4, 14, l.search), results),
		Focus:    l.search,
		OnSearch: func() { u.Canvas.Focus(l.search) },
	}
}

func demoButton(u *ui) *kit.Button {
	return u.Controls.Button(words.T("Try the demo"), theme.MediaPlayIcon(), func() { pickProvider(u, demoProvider) })
}

func anotherProviderButton(u *ui) *kit.Button {
	open := func() { u.Pages.Push(customProviderPage(u)) }
	return u.Controls.Button(words.T("Other provider…"), theme.ContentAddIcon(), open)
}

func (l *providerList) open(i int) {
	if item := l.shown[i]; item.goal != nil {
		item.goal.start(l.ui)
	} else {
		l.pick(item.provider.ID)
	}
}

func (l *providerList) isHeading(i int) bool { return i < len(l.shown) && l.shown[i].heading != "" }

func (l *providerList) heightOf(i int) float32 {
	switch {
	case l.isHeading(i):
		return headingRowHeight
	case i < len(l.shown) && l.shown[i].goal != nil:
		return goalRowHeight
	}
	return providerRowHeight
}

func (l *providerList) fill(list control.ProviderList, err error) {
	l.all = list.Providers
	l.filter(l.search.Text)
	l.ui.Toasts.Report("", err)
	if len(list.Problems) > 0 {
		l.ui.Toasts.Show(words.Say(list.Problems[0]), kit.Bad)
	}
}

// filter shows the goals and the groups, or during a search its matches with the best first.
func (l *providerList) filter(search string) {
	if len(searchWords(search)) == 0 {
		l.shown = slices.Concat(l.goals, groupProviders(l.all))
	} else {
		l.shown = searchItems(slices.Concat(l.goals, providerItems(l.all)), search)
	}
	message := ""
	if len(l.shown) == 0 {
		message = words.T("No providers found. To add one that is not listed, click “Other provider…” below.")
	}
	kit.SetText(l.noMatch, message)
	for i := range l.shown {
		l.rows.SetItemHeight(i, l.heightOf(i))
	}
	l.rows.Restart()
}

// groupProviders lists each provider under its group, and above them all those that most people come for.
func groupProviders(all []control.Provider) (items []providerItem) {
	add := func(heading string, belongs func(control.Provider) bool) {
		members := slices.DeleteFunc(slices.Clone(all), func(p control.Provider) bool { return !belongs(p) })
		if len(members) > 0 {
			items = slices.Concat(items, []providerItem{{heading: heading}}, providerItems(members))
		}
	}
	add(words.T("Popular"), isPopular)
	for _, group := range []string{
		auth.GroupStreaming, auth.GroupSocial, auth.GroupHealth, auth.GroupGames, auth.GroupWork, auth.GroupOther,
	} {
		add(groupName(group), func(p control.Provider) bool { return p.Group == group })
	}
	return items
}

func isPopular(p control.Provider) bool {
	return slices.Contains([]string{"pulsoid", "raindrop", "twitch"}, p.ID)
}

func goalItems() (items []providerItem) {
	for _, g := range goals() {
		items = append(items, providerItem{provider: g.searchable(), goal: &g})
	}
	return items
}

func providerItems(providers []control.Provider) (items []providerItem) {
	for _, p := range providers {
		items = append(items, providerItem{provider: p})
	}
	return items
}

func groupName(group string) string {
	switch group {
	case auth.GroupStreaming:
		return words.T("Streaming and music")
	case auth.GroupSocial:
		return words.T("Social and video")
	case auth.GroupHealth:
		return words.T("Health and sport")
	case auth.GroupGames:
		return words.T("Games and hobbies")
	case auth.GroupWork:
		return words.T("Work and files")
	}
	return words.T("Other")
}

func pickProvider(u *ui, id string) {
	fetch(u, control.Describe, control.ProviderRef{Name: id}, func(provider control.Provider) { openSetup(u, provider) })
}

// providerRow shows any kind of item, because rows are recycled.
type providerRow struct {
	kit.PlainRow
	// shows holds the heading and the provider's id.
	shows [2]string

	provider                          object
	goal                              goalCard
	tile                              *kit.Tile
	heading, name, description, ready *widget.Label
}

func newProviderRow() kit.Row {
	r := &providerRow{
		goal:        newGoalCard(),
		tile:        kit.NewTile(kit.TileSize),
		heading:     kit.OneLine(kit.Hint("")),
		name:        kit.OneLine(kit.Strong("")),
		description: kit.OneLine(kit.Hint("")),
		ready:       &widget.Label{Importance: widget.SuccessImportance, SizeName: theme.SizeNameCaptionText},
	}
	r.heading.TextStyle.Bold, r.ready.TextStyle.Bold = true, true
	text := kit.Lines(kit.Beside(r.name, r.ready), r.description)
	r.provider = kit.LeftAndRest(container.NewCenter(r.tile.Container), text)
	r.Content = container.NewStack(kit.Inset(1, -6, r.goal.object), kit.Inset(0, 6, r.provider), kit.Padded(4, -4, -2, 0, r.heading))
	r.ExtendBaseWidget(r)
	return r
}

func (r *providerRow) show(item providerItem) {
	if r.shows == [2]string{item.heading, item.provider.ID} { // Each move of the cursor shows every row again.
		return
	}
	r.shows = [2]string{item.heading, item.provider.ID}
	kit.SetText(r.heading, item.heading)
	kit.ShowIf(r.provider, item.heading == "" && item.goal == nil)
	kit.ShowIf(r.goal.object, item.goal != nil)
	if item.goal != nil {
		r.goal.show(*item.goal)
		return
	}
	p, ready := item.provider, ""
	if p.Ready {
		ready = words.T("No setup")
	}
	r.tile.Set(p.Name, p.Color)
	r.name.SetText(p.Name)
	r.description.SetText(words.Given(p.Description))
	if ready != r.ready.Text {
		r.ready.SetText(ready)
		r.provider.Refresh() // The name's room has changed.
	}
}
