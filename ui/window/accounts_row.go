//go:build !nogui

package window

import (
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"tokentray/ui/kit"
	"tokentray/ui/words"
)

const (
	accountHeight, feedHeight = 52, 28
	rowTile, rowButton        = 34, 32
	rowLeft, rowRight         = 9, 6
	textLeft                  = rowLeft + rowTile + 12
	feedTextLeft              = textLeft + 23
	// labelPadding is the room that a label keeps around its text.
	labelPadding = 8
)

// homeRow shows an account or a feed, because rows are recycled.
type homeRow struct {
	widget.BaseWidget
	list *accountList
	item int
	line homeLine
	face rowFace

	outline, rule                     canvas.Rectangle
	tile                              *kit.Tile
	name, rate, state, about, warning *widget.Label
	mark, arrow                       *widget.Icon
	action, copy, more                *kit.RowButton
}

func newHomeRow(l *accountList) *homeRow {
	u := l.ui
	r := &homeRow{
		list: l, tile: kit.NewTile(rowTile), mark: widget.NewIcon(nil), arrow: widget.NewIcon(nil),
		name: kit.OneLine(kit.Paragraph("")), rate: kit.OneLine(kit.Strong("")),
		state: kit.OneLine(kit.Hint("")), about: kit.OneLine(kit.Hint("")), warning: kit.Hint(""),
	}
	r.action = u.Controls.RowButton("", nil, widget.MediumImportance, func() {
		if a := *r.line.account; a.Mend != "" {
			mendAccount(u, a)
		} else {
			addToOBS(u, a)
		}
	})
	copyIcon := theme.NewDisabledResource(theme.ContentCopyIcon())
	moreIcon := theme.NewDisabledResource(theme.MoreVerticalIcon())
	r.copy = u.Controls.RowButton(words.T("Copy"), copyIcon, widget.LowImportance, func() { l.rows.OnCopy(r.item) })
	r.more = u.Controls.RowButton("", moreIcon, widget.LowImportance, func() {
		showAccountMenu(u, *r.line.account, r.more)
	})
	// Otherwise the labels would put off their layout until they are painted, and then do it twice.
	for _, label := range []*widget.Label{r.name, r.rate, r.state, r.about, r.warning} {
		label.ExtendBaseWidget(label)
	}
	r.ExtendBaseWidget(r)
	return r
}

// Stops implements [kit.Row].
func (r *homeRow) Stops() []object { return []object{&r.outline, r.action, r.copy, r.more} }

func (r *homeRow) Tapped(*fyne.PointEvent) { r.list.rows.Click(r.item) }

func (r *homeRow) TappedSecondary(click *fyne.PointEvent) {
	if r.line.feed == nil { // On a feed, the account's Remove would be taken for the feed's.
		accountMenu(r.list.ui, *r.line.account).ShowAtPosition(click.AbsolutePosition)
	}
}

func (r *homeRow) show(item int, now time.Time) {
	r.item, r.line = item, r.list.lines[item]
	face := r.line.face(r.list.ui.pulses[r.line.account.ID], now)
	face.isFirst = item == 0
	if face == r.face {
		return
	}
	old := r.face
	r.face = face
	r.Refresh()
	// An icon is read and drawn anew at each refresh, so it gets one only when it must.
	isNew := face.isFeed != old.isFeed || face.background != old.background
	switch {
	case face.isFeed && (isNew || face.tone != old.tone):
		r.mark.SetResource(markOf(face.tone))
		r.arrow.SetResource(theme.NewDisabledResource(chevron))
	case !face.isFeed && (isNew || face.copyable != old.copyable):
		r.copy.Refresh()
		r.more.Refresh()
	}
}

var chevron fyne.Resource = fyne.NewStaticResource("chevron.svg",
	[]byte(`<svg viewBox="0 0 24 24"><path d="M9.5 6 8 7.5l4.5 4.5L8 16.5 9.5 18l6-6z"/></svg>`))

func markOf(tone widget.Importance) fyne.Resource {
	switch tone {
	case widget.SuccessImportance:
		return theme.NewSuccessThemedResource(theme.ConfirmIcon())
	case widget.WarningImportance:
		return theme.NewWarningThemedResource(theme.WarningIcon())
	case widget.DangerImportance:
		return theme.NewErrorThemedResource(theme.ErrorIcon())
	}
	return theme.NewDisabledResource(theme.RadioButtonIcon())
}

// height is the one that the line needs in a list of that width.
func (line homeLine) height(width float32) float32 {
	if line.feed == nil {
		return accountHeight
	}
	text := warningOf(*line.feed)
	if text == "" || width == 0 {
		return feedHeight
	}
	ruler := kit.Hint(text)
	ruler.ExtendBaseWidget(ruler)
	ruler.Resize(fyne.NewSize(warningWidth(width)+2*labelPadding, 0))
	return feedHeight + ruler.MinSize().Height - 2*labelPadding + 3
}

func warningWidth(row float32) float32 { return row - feedTextLeft - rowRight - rowButton }

// MinSize needs no renderer, which matters because the list makes a row at each refresh, only to measure it.
func (*homeRow) MinSize() fyne.Size { return fyne.NewSize(300, accountHeight) }

func (r *homeRow) CreateRenderer() fyne.WidgetRenderer { return homeRowRenderer{r} }

type homeRowRenderer struct{ *homeRow }

func (homeRowRenderer) Destroy() {}

func (r homeRowRenderer) Objects() []object {
	if r.face.isFeed {
		return []object{r.mark, r.name, r.state, r.warning, r.arrow}
	}
	return []object{&r.rule, r.tile.Container, r.name, r.rate, r.state, r.about, r.action, r.copy, r.more}
}

func (r homeRowRenderer) Refresh() {
	face := r.face
	r.name.TextStyle.Bold, r.state.TextStyle.Bold = !face.isFeed, !face.isFeed && face.tone != widget.LowImportance
	r.state.Importance = face.tone
	if face.tone == widget.SuccessImportance {
		r.state.Importance = widget.LowImportance // The mark is green enough.
	}
	if face.state != "" && face.about != "" {
		face.about = "· " + face.about
	}
	for label, text := range map[*widget.Label]string{
		r.name: face.name, r.rate: face.rate, r.state: face.state, r.about: face.about, r.warning: face.warning,
	} {
		label.Text, label.Hidden = kit.Typeset(text), text == ""
	}
	r.action.Text, r.action.Hidden = face.action, face.action == ""
	r.copy.Hidden, r.more.Hidden = !face.copyable, face.isFeed
	r.rule.FillColor, r.rule.Hidden = theme.Color(theme.ColorNameSeparator), face.isFirst
	r.tile.Set(face.provider, face.color)
	for _, o := range []object{&r.rule, r.name, r.rate, r.state, r.about, r.warning, r.action} {
		if o.Visible() {
			o.Refresh()
		}
	}
	r.Layout(r.Size())
	canvas.Refresh(r.homeRow)
}

func (r homeRowRenderer) Layout(size fyne.Size) {
	place(&r.outline, 3, 3, size.Width-6, size.Height-6)
	if r.face.isFeed {
		r.layOutFeed(size)
	} else {
		r.layOutAccount(size.Width)
	}
}

func (r homeRowRenderer) layOutAccount(width float32) {
	const buttonTop, leastText = (accountHeight - rowButton) / 2, 130
	place(&r.rule, textLeft, -theme.Padding()/2-0.5, width-textLeft-rowLeft, 1)
	place(r.tile.Container, rowLeft, (accountHeight-rowTile)/2, rowTile, rowTile)
	right := width - rowRight - rowButton
	place(r.more, right, buttonTop, rowButton, rowButton)

	var actionWidth float32
	if r.action.Visible() {
		actionWidth = r.action.MinSize().Width + 4
	}
	// In a narrow window, the icon alone must do.
	copyLabel := words.T("Copy")
	copyWidth := fyne.MeasureText(copyLabel, theme.TextSize(), fyne.TextStyle{Bold: true}).Width + 40
	if right-copyWidth-actionWidth-textLeft < leastText {
		copyLabel, copyWidth = "", rowButton
	}
	if r.copy.Text != copyLabel {
		r.copy.SetText(copyLabel)
	}
	if r.copy.Visible() {
		right -= copyWidth
		place(r.copy, right, buttonTop, copyWidth, rowButton)
	}
	right -= actionWidth + 4
	place(r.action, right, buttonTop, actionWidth, rowButton)

	right -= 6
	nameEnd := placeText(r.name, textLeft, 6, right-textWidth(r.rate)-6)
	placeText(r.rate, nameEnd+6, 6, right)
	placeText(r.about, placeText(r.state, textLeft, 27, right), 27, right)
}

func (r homeRowRenderer) layOutFeed(size fyne.Size) {
	right := size.Width - rowRight - rowButton
	place(r.mark, textLeft-1, (feedHeight-17)/2.0, 17, 17)
	place(r.arrow, right+(rowButton-18)/2, (feedHeight-18)/2, 18, 18)
	// If both do not fit, each has at least half.
	nameEnd := placeText(r.name, feedTextLeft, 4, max(right-textWidth(r.state)-8, (feedTextLeft+right)/2))
	placeText(r.state, max(nameEnd+8, right-textWidth(r.state)), 5, right)
	place(r.warning, feedTextLeft-labelPadding, feedHeight-2-labelPadding,
		warningWidth(size.Width)+2*labelPadding, size.Height-feedHeight+2*labelPadding)
}

func place(o object, x, y, width, height float32) {
	o.Move(fyne.NewPos(x, y))
	o.Resize(fyne.NewSize(width, height))
}

// placeText puts a label's text between left and right, and returns where more text can follow.
func placeText(label *widget.Label, left, top, right float32) float32 {
	width := max(0, min(textWidth(label), right-left))
	place(label, left-labelPadding, top-labelPadding, width+2*labelPadding, 36)
	return left + width
}

// textWidth has a little to spare, so that no rounding brings an ellipsis.
func textWidth(label *widget.Label) float32 {
	if label.Hidden {
		return 0
	}
	size := theme.TextSize()
	if label.SizeName != "" {
		size = theme.Size(label.SizeName)
	}
	return fyne.MeasureText(label.Text, size, label.TextStyle).Width + 3
}
