//go:build !nogui

package window

// The keeper's verdict: the home screen's first line, and the page of all problems.

import (
	"cmp"
	"slices"
	"strconv"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/layout"
	"fyne.io/fyne/v2/theme"

	"tokentray/app/control"
	"tokentray/ui/kit"
	"tokentray/ui/words"
)

// problemView is all that is shown of a problem. It is made anew only when this changes, since that takes the focus.
type problemView struct {
	title, text, button string
	tone                kit.Tone
	fix                 control.Fix
	account, feed       string
}

func viewOf(u *ui, p control.Problem) problemView {
	v := problemView{
		title: words.T("Not ready"), text: words.Say(p.Text), tone: kit.Warning,
		fix: p.Fix, account: p.AccountID, feed: p.FeedID,
	}
	if p.Subject != nil {
		v.title, v.text = words.Say(p.Subject), words.Say(p.Detail)
	}
	if state := stateOfSubject(u, p); state != "" && p.Subject != nil {
		v.title = words.T("{{.Name}}: {{.State}}", words.With{"Name": v.title, "State": state})
	}
	if p.Stopped {
		v.tone = kit.Bad
	}
	v.button, _ = v.cure(u)
	return v
}

// stateOfSubject is the word or two that the problem's own row has for it.
func stateOfSubject(u *ui, p control.Problem) string {
	if f, found := u.feed(p.FeedID); found {
		return cmp.Or(words.Say(f.Reason), words.T("Warning"))
	}
	if a, _ := u.account(p.AccountID); a.Mend != "" {
		return words.State(a)
	}
	return ""
}

// cure returns the label of the problem's button and what it does, or nothing if no button helps.
func (v problemView) cure(u *ui) (label string, act func()) {
	a, _ := u.account(v.account)
	switch v.fix {
	case control.FixAccount:
		return mendLabel(a), func() { mendAccount(u, a) }
	case control.FixReconnect:
		return words.T("Reconnect"), func() { reconnect(u, a) }
	case control.FixFeed:
		if f, found := u.feed(v.feed); found {
			return feedCure(u, a, f)
		}
	case control.FixSettings:
		return words.T("Settings"), func() { u.Pages.Push(settingsPage(u)) }
	case control.FixCheck:
		return words.T("Check this computer"), func() { u.Pages.Push(doctorPage(u)) }
	}
	return "", nil
}

// feedCure goes straight to the sign-in if a permission is all that the feed lacks. Its page has the other cures.
func feedCure(u *ui, a control.Account, f control.Feed) (label string, act func()) {
	for _, w := range f.Warnings {
		if w.Scopes != nil && f.State != control.FeedStopped && f.Mend == "" {
			return words.T("Reconnect"), func() { reconnectWith(u, a, w.Flow, w.Scopes...) }
		}
	}
	return words.T("Fix feed"), func() { u.Pages.Push(feedPage(u, f)) }
}

// buttons leads to the other problems too, if there are more than one in all.
func (v problemView) buttons(u *ui, all int) object {
	var buttons []object
	if v.button != "" {
		buttons = append(buttons, u.Controls.Button(v.button, nil, func() {
			if _, act := v.cure(u); act != nil { // The account may have changed since the button was made.
				act()
			}
		}).Primary())
	}
	if all > 1 {
		label := words.T("Show all {{.Count}} problems", words.With{"Count": strconv.Itoa(all)})
		buttons = append(buttons, u.Controls.Button(label, nil, func() { u.Pages.Push(problemsPage(u)) }).Quiet())
	}
	row := kit.Padded(0, 6, 0, 0, kit.Buttons(buttons...))
	kit.ShowIf(row, buttons != nil)
	return row
}

func (v problemView) card(u *ui, all int) object {
	text := kit.Spaced(0, kit.Lines(kit.Strong(v.title), kit.Note(v.text)), v.buttons(u, all))
	mark := container.NewVBox(kit.Padded(5, 0, 4, -4, kit.Badge(v.tone)))
	return container.NewStack(kit.NewPanel(kit.ColorCard), kit.Inset(8, 10, kit.LeftAndRest(mark, text)))
}

// firstLine heads the home screen with Ready, or with the worst problem and its button.
type firstLine struct {
	ui       *ui
	box      *fyne.Container
	add      *kit.Button
	settings object
	shown    problemView
	count    int
}

func newFirstLine(u *ui) *firstLine {
	add := u.Controls.Button(words.T("Add"), theme.ContentAddIcon(), func() { u.Pages.Push(providersPage(u)) })
	l := &firstLine{ui: u, add: add.Quiet(), settings: settingsButton(u)}
	l.box = container.New(l)
	return l
}

// MinSize implements [fyne.Layout].
func (*firstLine) MinSize(parts []object) fyne.Size { return layout.NewStackLayout().MinSize(parts) }

// Layout implements [fyne.Layout]. In a narrow window, a problem needs the room of Add's label.
func (l *firstLine) Layout(parts []object, size fyne.Size) {
	const narrow = 440
	label := words.T("Add")
	if size.Width < narrow && l.shown.text != "" {
		label = ""
	}
	if label != l.add.Text {
		l.add.SetText(label)
	}
	layout.NewStackLayout().Layout(parts, size)
}

func (l *firstLine) update() {
	u, verdict := l.ui, l.ui.snapshot.Verdict
	v := problemView{title: words.T("Not ready"), tone: kit.Warning}
	if verdict.Ready {
		v = problemView{title: words.T("Ready"), tone: kit.Good}
	} else if len(verdict.Problems) > 0 {
		v = viewOf(u, verdict.Problems[0])
	}
	if v == l.shown && len(verdict.Problems) == l.count {
		return
	}
	l.shown, l.count = v, len(verdict.Problems)
	u.Input.GuardDoubleClick() // The rows move, and another button may come under the pointer.

	title := kit.Strong(v.title)
	title.SizeName = theme.SizeNameSubHeadingText
	line := kit.LeftAndRest(kit.Padded(0, 0, 18, 0, container.NewCenter(kit.Badge(v.tone))),
		kit.Beside(title, l.add, l.settings))
	if v.text == "" {
		l.box.Objects = []object{kit.Padded(10, 6, 14, 18, line)}
	} else {
		below := kit.Padded(0, 6, 47, 0, kit.Spaced(0, kit.Note(v.text), v.buttons(u, l.count)))
		band := container.NewStack(kit.NewBand(v.tone), kit.Padded(10, 2, 14, 18, kit.Spaced(-10, line, below)))
		l.box.Objects = []object{kit.Padded(0, 10, 0, 0, band)}
	}
	u.Relayout()
}

// mostProblems keeps the page quick when an outage hits hundreds of accounts. The rest follow as these end.
const mostProblems = 30

func problemsPage(u *ui) *kit.Page {
	cards := kit.Spaced(10)
	p := &kit.Page{Title: words.T("Problems")}
	var shown []problemView
	p.OnUpdate = func() {
		problems := u.snapshot.Verdict.Problems
		if len(problems) == 0 {
			u.Pages.Leave(p)
			return
		}
		var views []problemView
		for _, problem := range problems[:min(len(problems), mostProblems)] {
			views = append(views, viewOf(u, problem))
		}
		if slices.Equal(views, shown) {
			return
		}
		shown, cards.Objects = views, nil
		for _, v := range views {
			cards.Add(v.card(u, 1))
		}
		u.Relayout()
	}
	return p.Scrolling(cards)
}

// withProblems puts the worst problem above a first page that has no line for it: a damaged file can hide every account.
// It sets the page's OnUpdate.
func withProblems(u *ui, p *kit.Page) *kit.Page {
	box := container.NewStack()
	var shown problemView
	p.Body = kit.TopAndRest(box, p.Body)
	p.OnUpdate = func() {
		var v problemView
		problems := u.snapshot.Verdict.Problems
		if len(problems) > 0 {
			v = viewOf(u, problems[0])
		}
		if v != shown {
			shown, box.Objects = v, nil
			if len(problems) > 0 {
				box.Add(kit.Padded(0, 6, 14, 14, v.card(u, len(problems))))
			}
			u.Relayout()
		}
	}
	return p
}
