//go:build !nogui

package window

import (
	"slices"
	"time"

	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"

	"tokentray/app/control"
	"tokentray/ui/internal/words"
)

// searchFrom is the number of accounts at which the list gets a search field.
const searchFrom = 7

// accountList shows a card for each account. Only the cards in view exist.
type accountList struct {
	*ui
	rows   *list
	search *entry
	shown  []control.Account
	// cards holds the position that each card last showed.
	cards map[*card]int
	// heights holds the height given to each position, and ruler measures them.
	heights []float32
	ruler   *card
}

func (u *ui) settingsButton() object {
	return u.button("", theme.SettingsIcon(), func() { u.push(u.settingsPage()) }).quiet()
}

func (u *ui) accountsPage() *page {
	l := &accountList{ui: u, search: u.entry("", words.T("Search accounts")), cards: map[*card]int{}, ruler: u.newCard()}
	l.rows = u.list(func() int { return len(l.shown) }, func() row { return u.newCard() },
		func(i int, r row) {
			l.cards[r.(*card)] = i
			r.(*card).show(l.shown[i], time.Now())
		},
		func(i int) { u.push(u.detailsPage(l.shown[i].ID)) })
	l.rows.resized, l.rows.heightOf = l.fitHeights, func(i int) float32 { return l.heights[i] }
	l.rows.copyRow = func(i int) { u.copyToken(l.shown[i], control.AsToken) }
	l.search.leadTo(l.rows)
	searchBox, nothing := inset(4, 14, l.search), centered(hint(words.T("No account matches.")))
	searchBox.Hide()
	update := func() {
		if wanted := len(u.snapshot.Accounts) >= searchFrom || l.search.Text != ""; wanted != searchBox.Visible() {
			showIf(searchBox, wanted)
			u.relayout()
		}
		l.update()
		showIf(nothing, len(l.shown) == 0 && l.search.Text != "")
	}
	l.search.OnChanged = func(string) {
		update()
		l.rows.restart()
	}
	return &page{
		title:   words.T("Accounts"),
		actions: []object{u.button(words.T("Add"), theme.ContentAddIcon(), func() { u.push(u.pickerPage()) }), u.settingsButton()},
		body:    topAndRest(searchBox, inset(0, 14-cardSide, container.NewStack(l.rows, nothing))),
		update:  update, tick: l.tick,
		search: func() {
			searchBox.Show()
			u.relayout()
			u.window.Canvas().Focus(l.search)
		},
	}
}

func (l *accountList) update() {
	before := len(l.shown)
	l.shown = slices.DeleteFunc(slices.Clone(l.snapshot.Accounts), func(a control.Account) bool {
		return l.search.Text != "" && !matches(l.search.Text, a.Name, a.ProviderName, a.Identity, a.Email)
	})
	if len(l.shown) != before {
		l.rows.Refresh()
	}
	l.tick()
	if before > 0 && len(l.shown) == before+1 && l.search.Text == "" {
		l.rows.bringIntoView(before) // The new account.
	}
	l.rows.keepCursor()
}

// tick touches only what has changed, because any change repaints the whole window.
func (l *accountList) tick() {
	l.fitHeights()
	now := time.Now()
	for c, i := range l.cards {
		if i < len(l.shown) {
			c.show(l.shown[i], now)
		}
	}
}

func (l *accountList) fitHeights() {
	width := l.rows.Size().Width
	measured := map[cardFoot]float32{}
	for i, a := range l.shown {
		foot := l.footOf(a)
		if foot.live {
			foot.text = "" // A rate is always one line.
		}
		if measured[foot] == 0 {
			measured[foot] = l.ruler.heightWith(foot, width)
		}
		if i == len(l.heights) {
			l.heights = append(l.heights, cardHeight)
		}
		if height := measured[foot]; height != l.heights[i] {
			l.heights[i] = height
			l.rows.SetItemHeight(i, height)
		}
	}
}
