//go:build !nogui

package window

import (
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"

	"tokentray/app/control"
	"tokentray/ui/kit"
	"tokentray/ui/words"
)

// searchFrom is the number of accounts at which the list gets a search field.
const searchFrom = 10

// accountList is the home screen's list: each account, and under it its feeds. Only the rows in view exist.
type accountList struct {
	ui                 *ui
	rows               *kit.List
	search             *kit.Entry
	searchBox, noMatch object
	sheet              *fyne.Container
	lines              []homeLine
	// accounts is how many of the lines are accounts.
	accounts int
	// showing holds the row that last showed each position.
	showing map[int]*homeRow
	// heights holds the height given to each position.
	heights []float32
}

// homeLine is an account, or one of its feeds.
type homeLine struct {
	account *control.Account
	// feed is nil on the account's own line.
	feed *control.Feed
	// problem is the worst that the keeper has found with this very account or feed, or nil.
	problem *control.Problem
	inOBS   bool
}

func accountsPage(u *ui) *kit.Page {
	l, first := &accountList{ui: u, showing: map[int]*homeRow{}}, newFirstLine(u)
	l.makeRows()
	l.makeSearch()
	l.sheet = container.New(l, kit.NewPanel(kit.ColorCard), l.rows)
	l.update() // Heights are cheap to set before the list is laid out.
	login := loginNotice(u)
	list := kit.Padded(0, 14, 14, 14, container.NewStack(l.sheet, l.noMatch))
	return &kit.Page{
		Title:  words.T("Accounts"),
		Header: first.box,
		Body:   kit.TopAndRest(login, kit.TopAndRest(l.searchBox, list)),
		OnUpdate: func() {
			first.update()
			showWhileLoginIsOffered(u, login)
			l.update()
		},
		OnTick:   l.tick,
		OnSearch: l.focusSearch,
	}
}

func (l *accountList) makeRows() {
	l.rows = l.ui.Controls.List(kit.Rows{
		Count:  func() int { return len(l.lines) },
		Create: func() kit.Row { return newHomeRow(l) },
		Show: func(i int, r kit.Row) {
			row := r.(*homeRow)
			if l.showing[row.item] == row {
				delete(l.showing, row.item)
			}
			l.showing[i] = row
			row.show(i, time.Now())
		},
		Open: l.open,
	})
	l.rows.HeightOf = func(i int) float32 { return l.heights[i] }
	l.rows.OnWidthChanged = l.fitHeights
	l.rows.OnCopy = func(i int) { copyToken(l.ui, *l.lines[i].account, control.AsToken) }
}

func (l *accountList) open(i int) {
	if line := l.lines[i]; line.feed != nil {
		l.ui.Pages.Push(feedPage(l.ui, *line.feed))
	} else {
		l.ui.Pages.Push(detailsPage(l.ui, line.account.ID))
	}
}

func (l *accountList) makeSearch() {
	l.search = l.ui.Controls.Entry("", words.T("Search accounts"))
	l.search.Searches(l.rows)
	l.search.OnChanged = func(string) {
		l.update()
		l.rows.Restart()
	}
	l.searchBox = kit.Padded(0, 6, 14, 14, l.search)
	l.searchBox.Hide()
	l.noMatch = kit.Centered(kit.Hint(words.T("No accounts found.")))
}

func (l *accountList) focusSearch() {
	l.searchBox.Show()
	l.ui.Relayout()
	l.ui.Canvas.Focus(l.search)
}

// linesOf keeps the accounts that the search matches, and counts them.
func linesOf(s control.Snapshot, search string) (lines []homeLine, accounts int) {
	type subject struct{ account, feed string }
	worst := map[subject]*control.Problem{}
	for i, problem := range s.Verdict.Problems {
		if about := (subject{problem.AccountID, problem.FeedID}); worst[about] == nil {
			worst[about] = &s.Verdict.Problems[i]
		}
	}
	feeds, inOBS := map[string][]*control.Feed{}, map[string]bool{}
	for i, f := range s.Feeds {
		feeds[f.AccountID] = append(feeds[f.AccountID], &s.Feeds[i])
		inOBS[f.AccountID] = inOBS[f.AccountID] || isOverlay(f) || f.InOBS
	}
	for i := range s.Accounts {
		a := &s.Accounts[i]
		if search != "" && !matches(search, a.Name, a.ProviderName, a.Identity, a.Email) {
			continue
		}
		accounts++
		lines = append(lines, homeLine{account: a, problem: worst[subject{a.ID, ""}], inOBS: inOBS[a.ID]})
		for _, f := range feeds[a.ID] {
			lines = append(lines, homeLine{account: a, feed: f, problem: worst[subject{a.ID, f.ID}]})
		}
	}
	return lines, accounts
}

func isOverlay(f control.Feed) bool {
	return f.Kind == control.FeedOverlay || f.Kind == control.FeedPage
}

func (l *accountList) update() {
	searching := l.search.Text != ""
	if wanted := len(l.ui.snapshot.Accounts) >= searchFrom || searching; wanted != l.searchBox.Visible() {
		kit.ShowIf(l.searchBox, wanted)
		l.ui.Relayout()
	}
	linesBefore, accountsBefore := len(l.lines), l.accounts
	l.lines, l.accounts = linesOf(l.ui.snapshot, l.search.Text)
	l.fitHeights()
	if laidOut := !l.sheet.Size().IsZero(); laidOut && len(l.lines) != linesBefore {
		l.sheet.Refresh()
	}
	l.tick()
	if accountsBefore > 0 && l.accounts == accountsBefore+1 && !searching {
		l.rows.BringIntoView(len(l.lines) - 1) // The new account.
	}
	l.rows.KeepCursor()
	kit.ShowIf(l.sheet.Objects[0], len(l.lines) > 0)
	kit.ShowIf(l.noMatch, len(l.lines) == 0 && searching)
}

// tick touches only what has changed, because any change repaints the whole window.
func (l *accountList) tick() {
	now := time.Now()
	for i, row := range l.showing {
		if i < len(l.lines) && l.rows.IsNearView(i) {
			row.show(i, now)
		} else {
			delete(l.showing, i) // The list throws rows away without a word.
		}
	}
}

func (l *accountList) fitHeights() {
	changed := false
	for i, line := range l.lines {
		if i == len(l.heights) {
			l.heights = append(l.heights, accountHeight)
		}
		if height := line.height(l.rows.Size().Width); height != l.heights[i] {
			l.heights[i], changed = height, true
			l.rows.SetItemHeight(i, height)
		}
	}
	if changed {
		l.Layout(l.sheet.Objects, l.sheet.Size())
	}
}

// MinSize implements [fyne.Layout].
func (*accountList) MinSize([]object) fyne.Size { return fyne.Size{} }

// Layout implements [fyne.Layout]. The panel behind the rows ends where they do.
func (l *accountList) Layout(parts []object, size fyne.Size) {
	const rim = 5
	if size.IsZero() {
		return
	}
	l.rows.Move(fyne.NewPos(rim, rim))
	l.rows.Resize(size.SubtractWidthHeight(2*rim, 2*rim))
	needed := 2*rim - theme.Padding()
	for _, height := range l.heights[:len(l.lines)] {
		needed += height + theme.Padding()
	}
	parts[0].Resize(fyne.NewSize(size.Width, min(needed, size.Height)))
}
