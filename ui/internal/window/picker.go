//go:build !nogui

package window

import (
	"slices"
	"strings"

	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"tokentray/app/control"
	"tokentray/ui/internal/words"
)

const demoProvider = "demo"

// welcomePage is the picker for someone with no account yet.
func (u *ui) welcomePage() *page {
	p := u.pickerPage()
	p.title, p.focus = "Tokentray", nil
	p.actions = []object{u.settingsButton()}
	try := u.button(words.T("Try the demo"), theme.MediaPlayIcon(), func() { u.pick(demoProvider) }).primary()
	welcome := headline(words.T("Connect once, stay signed in"))
	text := centered(paragraph(words.T("Tokentray keeps your accounts' tokens fresh from the tray. Pick a provider below, or practise first: the demo needs no account.")))
	text.Importance = widget.LowImportance
	p.body = topAndRest(inset(0, 14, spaced(-4, welcome, text, inset(8, 0, container.NewCenter(try)))), p.body)
	return p
}

func matches(search string, texts ...string) bool {
	all := strings.ToLower(strings.Join(texts, " "))
	return !slices.ContainsFunc(strings.Fields(strings.ToLower(search)), func(word string) bool { return !strings.Contains(all, word) })
}

func (u *ui) pickerPage() *page {
	var all, shown []control.Provider
	search, nothing := u.entry("", words.T("Search providers")), centered(hint(""))
	rows := u.list(func() int { return len(shown) }, newProviderRow,
		func(i int, r row) { r.(*providerRow).show(shown[i]) },
		func(i int) { u.pick(shown[i].ID) })
	search.OnChanged = func(text string) {
		shown = slices.DeleteFunc(slices.Clone(all), func(p control.Provider) bool { return !matches(text, p.Name, words.Given(p.Description)) })
		if say(nothing, ""); len(shown) == 0 {
			say(nothing, words.T("No provider matches. “Another provider” below takes any other."))
		}
		rows.restart()
	}
	search.leadTo(rows)
	ask(u, control.Providers, control.None{}, func(list control.ProviderList, err error) {
		all = list.Providers
		slices.SortStableFunc(all, func(a, b control.Provider) int { return prominence(b) - prominence(a) })
		search.OnChanged(search.Text)
		if u.report("", err); len(list.Problems) > 0 {
			u.toast(words.Say(list.Problems[0]), bad)
		}
	})
	return &page{
		title: words.T("Add an account"), focus: search, search: func() { u.window.Canvas().Focus(search) },
		body:   topAndRest(inset(4, 14, search), inset(0, 14, container.NewStack(rows, nothing))),
		footer: u.button(words.T("Another provider…"), theme.ContentAddIcon(), func() { u.push(u.customPage()) }),
	}
}

// prominence puts first what most people come for.
func prominence(p control.Provider) int {
	return slices.Index([]string{"twitch", "raindrop", "pulsoid"}, p.ID)
}

func (u *ui) pick(id string) {
	ask(u, control.Describe, control.ProviderRef{Name: id}, func(provider control.Provider, err error) {
		if u.report("", err); err == nil {
			u.setUp(provider)
		}
	})
}

type providerRow struct {
	plainRow
	tile              *tile
	name, description *widget.Label
}

func newProviderRow() row {
	r := &providerRow{tile: newTile("", ""), name: oneLine(strong("")), description: oneLine(hint(""))}
	r.content = container.NewBorder(nil, nil, container.NewCenter(r.tile.Container), nil, lines(r.name, r.description))
	r.ExtendBaseWidget(r)
	return r
}

func (r *providerRow) show(p control.Provider) {
	r.tile.set(p.Name, p.Color)
	r.name.SetText(p.Name)
	r.description.SetText(words.Given(p.Description))
}
