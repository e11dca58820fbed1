//go:build !nogui

package window

import (
	"slices"
	"time"

	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"

	"tokentray/app/control"
	"tokentray/ui/kit"
	"tokentray/ui/words"
)

// searchFrom is the number of accounts at which the list gets a search field.
const searchFrom = 7

// accountList shows a card for each account. Only the cards in view exist.
type accountList struct {
	ui                 *ui
	rows               *kit.List
	search             *kit.Entry
	searchBox, noMatch object
	shown              []control.Account
	// cards holds the position that each card last showed.
	cards map[*card]int
	// heights holds the height given to each position.
	heights []float32
	// ruler is a card that is never shown, for measuring heights.
	ruler *card
}

func accountsPage(u *ui) *kit.Page {
	l := &accountList{ui: u, cards: map[*card]int{}, ruler: newCard(u)}
	l.makeRows()
	l.makeSearch()
	add := u.Controls.Button(words.T("Add"), theme.ContentAddIcon(), func() { u.Pages.Push(providersPage(u)) })
	cards := kit.Inset(0, 14-cardSide, container.NewStack(l.rows, l.noMatch))
	return &kit.Page{
		Title:    words.T("Accounts"),
		Actions:  []object{add, settingsButton(u)},
		Body:     kit.TopAndRest(l.searchBox, cards),
		OnUpdate: l.update,
		OnTick:   l.tick,
		OnSearch: l.focusSearch,
	}
}

func (l *accountList) makeRows() {
	u := l.ui
	l.rows = u.Controls.List(kit.Rows{
		Count:  func() int { return len(l.shown) },
		Create: func() kit.Row { return newCard(u) },
		Show: func(i int, r kit.Row) {
			c := r.(*card)
			l.cards[c] = i
			c.show(l.shown[i], time.Now())
		},
		Open: func(i int) { u.Pages.Push(detailsPage(u, l.shown[i].ID)) },
	})
	l.rows.HeightOf = func(i int) float32 { return l.heights[i] }
	l.rows.OnWidthChanged = l.fitHeights
	l.rows.OnCopy = func(i int) { copyToken(u, l.shown[i], control.AsToken) }
}

func (l *accountList) makeSearch() {
	l.search = l.ui.Controls.Entry("", words.T("Search accounts"))
	l.search.Searches(l.rows)
	l.search.OnChanged = func(string) {
		l.update()
		l.rows.Restart()
	}
	l.searchBox = kit.Inset(4, 14, l.search)
	l.searchBox.Hide()
	l.noMatch = kit.Centered(kit.Hint(words.T("No accounts found.")))
}

func (l *accountList) focusSearch() {
	l.searchBox.Show()
	l.ui.Relayout()
	l.ui.Canvas.Focus(l.search)
}

func (l *accountList) update() {
	accounts, searching := l.ui.snapshot.Accounts, l.search.Text != ""
	if wanted := len(accounts) >= searchFrom || searching; wanted != l.searchBox.Visible() {
		kit.ShowIf(l.searchBox, wanted)
		l.ui.Relayout()
	}
	before := len(l.shown)
	l.shown = slices.DeleteFunc(slices.Clone(accounts), func(a control.Account) bool {
		return searching && !matches(l.search.Text, a.Name, a.ProviderName, a.Identity, a.Email)
	})
	if len(l.shown) != before {
		l.rows.Refresh()
	}
	l.tick()
	if before > 0 && len(l.shown) == before+1 && !searching {
		l.rows.BringIntoView(before) // The new account.
	}
	l.rows.KeepCursor()
	kit.ShowIf(l.noMatch, len(l.shown) == 0 && searching)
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
		foot := footOf(a, l.ui.pulses[a.ID])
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
