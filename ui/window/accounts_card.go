//go:build !nogui

package window

import (
	"cmp"
	"image/color"
	"strconv"
	"strings"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"tokentray/app/control"
	"tokentray/ui/kit"
	"tokentray/ui/words"
)

const (
	// cardMargin is the room around a card, in which the list shows its focus.
	cardMargin  = 3
	cardPadding = 14 + cardMargin
	// At the sides there is room for the scroll bar too.
	cardSide = 9
	cardEdge = 14 + cardSide
	// cardHeight is that of a card with no foot.
	cardHeight = 110
	footTop    = cardHeight - 10
	// labelPadding is the room that a label keeps around its text.
	labelPadding = 8
)

// card is one account.
type card struct {
	widget.BaseWidget
	ui      *ui
	account control.Account
	face    cardFace
	foot    cardFoot
	// left is the part of the token's lifetime that remains.
	left float32

	back                         *kit.Panel
	tile                         *kit.Tile
	name, who, message           *widget.Label
	mark                         *widget.Icon
	state, countdown             canvas.Text
	track, bar                   canvas.Rectangle
	test, copy, more, footButton *kit.RowButton
}

// cardFace is what changes rarely.
type cardFace struct {
	name, who, provider, color, state string
	health                            words.Health
	// background is here so that a change of theme repaints the card, though it came while the list was covered.
	background color.Color
	copyable   bool
}

// cardFoot is the row below the bar: trouble and its mend, or the heart rate and the way into OBS.
type cardFoot struct {
	text, action string
	// live is set while the text is a heart rate.
	live       bool
	importance widget.Importance
}

func newCard(u *ui) *card {
	c := &card{
		ui:      u,
		back:    kit.NewPanel(kit.ColorCard),
		tile:    kit.NewTile(),
		mark:    widget.NewIcon(nil),
		name:    kit.OneLine(kit.Strong("")),
		who:     kit.OneLine(kit.Hint("")),
		message: kit.Hint(""),
	}
	c.test = u.Controls.RowButton(words.T("Test"), nil, widget.LowImportance, func() { testAccount(u, c.account) })
	c.copy = u.Controls.RowButton(words.T("Copy"), theme.ContentCopyIcon(), widget.HighImportance, func() {
		copyToken(u, c.account, control.AsToken)
	})
	c.more = u.Controls.RowButton("", theme.MoreVerticalIcon(), widget.LowImportance, func() {
		showAccountMenu(u, c.account, c.more)
	})
	c.footButton = u.Controls.RowButton("", nil, widget.MediumImportance, func() {
		if c.account.Mend != "" {
			mendAccount(u, c.account)
		} else {
			addToOBS(u, c.account)
		}
	})
	c.state.TextStyle.Bold, c.countdown.Alignment = true, fyne.TextAlignTrailing
	c.face.background = theme.Color(kit.ColorCard)
	// Otherwise the labels would put off their layout until they are painted, and then do it twice.
	c.name.ExtendBaseWidget(c.name)
	c.who.ExtendBaseWidget(c.who)
	c.ExtendBaseWidget(c)
	return c
}

// Stops implements [kit.Row].
func (c *card) Stops() []object { return []object{c.back, c.copy, c.test, c.more, c.footButton} }

func footOf(a control.Account, pulse control.Pulse) cardFoot {
	switch {
	case a.Mend != "":
		return cardFoot{text: words.Say(a.Problem), action: mendLabel(a), importance: widget.MediumImportance}
	case !a.HeartRate:
		return cardFoot{}
	case pulse.BPM > 0:
		rate := "♥\u2002" + words.T("{{.Rate}} bpm", words.With{"Rate": strconv.Itoa(pulse.BPM)})
		return cardFoot{text: rate, action: words.T("Add to OBS"), live: true, importance: widget.MediumImportance}
	default:
		text := cmp.Or(words.Say(pulse.State.Problem()), words.T("Heart rate for your stream"))
		return cardFoot{text: text, action: words.T("Add to OBS"), importance: widget.LowImportance}
	}
}

func faceOf(a control.Account, streaming bool) cardFace {
	who := a.ProviderName
	switch isEmail := strings.Contains(a.Identity, "@"); {
	case streaming && strings.HasPrefix(a.Name, a.ProviderName):
		who = words.T("Name hidden in streaming mode")
	case a.Identity != "" && a.Identity != a.Name && !isEmail:
		who += " · " + a.Identity
	}
	return cardFace{
		name:       a.Name,
		who:        who,
		provider:   a.ProviderName,
		color:      a.Color,
		state:      words.State(a),
		health:     words.HealthOf(a),
		background: theme.Color(kit.ColorCard),
		copyable:   a.State != control.NeedsSignIn,
	}
}

func lifeLeft(a control.Account, now time.Time) float32 {
	switch {
	case a.State == control.NeedsSignIn:
		return 0
	case a.ExpiresAt.IsZero():
		return 1
	}
	return float32(min(max(a.ExpiresAt.Sub(now).Seconds()/a.ExpiresAt.Sub(a.IssuedAt).Seconds(), 0), 1))
}

func (c *card) show(a control.Account, now time.Time) {
	c.account, c.left = a, lifeLeft(a, now)
	face, foot := faceOf(a, c.ui.streaming()), footOf(a, c.ui.pulses[a.ID])
	countdown := words.TimeLeft(a, now, time.Second)
	if a.State == control.NeedsSignIn {
		countdown = ""
	}
	if face.background != c.face.background { // A button reads and draws its icon anew at each refresh.
		c.test.Refresh()
		c.copy.Refresh()
		c.more.Refresh()
	}
	bothLive := foot.live && c.foot.live // A new rate needs only its label repainted.
	switch {
	case face != c.face || foot != c.foot && !bothLive:
		c.face, c.foot, c.countdown.Text = face, foot, countdown
		c.Refresh()
		return
	case foot != c.foot:
		c.foot = foot
		c.message.SetText(kit.Typeset(foot.text))
	}
	if countdown != c.countdown.Text {
		c.countdown.Text = countdown
		c.countdown.Refresh()
		c.placeBar()
	}
}

func (c *card) placeBar() {
	c.bar.Resize(fyne.NewSize(c.track.Size().Width*c.left, c.track.Size().Height))
}

// heightWith returns the height that a card of this width needs for a foot.
func (c *card) heightWith(foot cardFoot, width float32) float32 {
	if foot == (cardFoot{}) {
		return cardHeight
	}
	c.foot = foot
	c.styleFoot()
	return footTop + c.placeFoot(max(width, 300)) + cardPadding - 4
}

func (c *card) styleFoot() {
	c.message.Text, c.message.Importance = kit.Typeset(c.foot.text), c.foot.importance
	c.message.TextStyle.Bold, c.message.SizeName = c.foot.live, theme.SizeNameCaptionText
	if c.foot.live {
		c.message.SizeName = theme.SizeNameText
	}
	c.footButton.Text, c.footButton.Hidden = c.foot.action, c.foot.action == ""
	c.footButton.Importance = widget.MediumImportance
	if c.face.health == words.NeedsPerson {
		c.footButton.Importance = widget.HighImportance
	}
	c.message.Refresh()
	c.footButton.Refresh()
}

// placeFoot returns the foot's height.
func (c *card) placeFoot(width float32) float32 {
	var button fyne.Size
	if c.foot.action != "" {
		button = c.footButton.MinSize().AddWidthHeight(8, 0)
	}
	c.message.Resize(fyne.NewSize(width-2*cardEdge-button.Width+labelPadding-4, c.message.Size().Height))
	text := c.message.MinSize().Height
	height := max(text-labelPadding, button.Height)
	c.message.Resize(fyne.NewSize(c.message.Size().Width, text))
	c.message.Move(fyne.NewPos(cardEdge-labelPadding, footTop+(height-text)/2))
	c.footButton.Resize(button)
	c.footButton.Move(fyne.NewPos(width-cardEdge-button.Width, footTop+(height-button.Height)/2))
	return height
}

// MinSize needs no renderer, which matters because the list makes a card at each refresh, only to measure it.
func (*card) MinSize() fyne.Size { return fyne.NewSize(300, cardHeight) }

func (c *card) CreateRenderer() fyne.WidgetRenderer { return cardRenderer{c} }

type cardRenderer struct{ c *card }

func (cardRenderer) Destroy()             {}
func (r cardRenderer) MinSize() fyne.Size { return r.c.MinSize() }

func (r cardRenderer) Objects() []object {
	c := r.c
	return []object{
		c.back, c.tile.Container, c.name, c.who, c.mark, &c.state, &c.countdown, &c.track, &c.bar,
		c.message, c.test, c.copy, c.more, c.footButton,
	}
}

func (r cardRenderer) Refresh() {
	c := r.c
	tone, mark := theme.ColorNameSuccess, theme.ConfirmIcon()
	switch c.face.health {
	case words.Troubled:
		tone, mark = theme.ColorNameWarning, theme.HistoryIcon()
	case words.NeedsPerson:
		tone, mark = theme.ColorNameError, theme.WarningIcon()
	}
	c.tile.Set(c.face.provider, c.face.color)
	kit.SetText(c.name, c.face.name)
	c.who.SetText(c.face.who)
	c.mark.SetResource(theme.NewColoredResource(mark, tone))
	c.state.Text, c.state.Color, c.countdown.Color = c.face.state, theme.Color(tone), theme.Color(kit.ColorSoft)
	c.state.TextSize, c.countdown.TextSize = theme.CaptionTextSize(), theme.CaptionTextSize()
	c.track.FillColor, c.bar.FillColor = theme.Color(theme.ColorNameSeparator), theme.Color(tone)
	kit.ShowIf(c.copy, c.face.copyable)
	c.styleFoot()
	r.Layout(c.Size())
	for _, o := range []object{c.back, &c.state, &c.countdown, &c.track, &c.bar} {
		o.Refresh()
	}
}

func (r cardRenderer) Layout(size fyne.Size) {
	c := r.c
	place := func(o object, x, y, width, height float32) {
		o.Move(fyne.NewPos(x, y))
		o.Resize(fyne.NewSize(width, height))
	}
	const left, button, stateTop = cardEdge, 34, cardPadding + kit.TileSize + 9
	right, copyWidth, testWidth := size.Width-cardEdge, c.copy.MinSize().Width+8, c.test.MinSize().Width
	testLeft := right - button + 8 - testWidth
	textLeft, copyLeft := float32(left+kit.TileSize+4), testLeft-4-copyWidth
	place(c.back, cardSide, cardMargin, size.Width-2*cardSide, size.Height-2*cardMargin)
	place(c.tile.Container, left, cardPadding, kit.TileSize, kit.TileSize)
	place(c.name, textLeft, cardPadding-7, copyLeft-textLeft, 36)
	place(c.who, textLeft, cardPadding+13, copyLeft-textLeft, 34)
	place(c.test, testLeft, cardPadding+3, testWidth, button)
	place(c.copy, copyLeft, cardPadding+3, copyWidth, button)
	place(c.more, right-button+8, cardPadding+3, button, button)
	place(c.mark, left, stateTop+1, 16, 16)
	place(&c.state, left+21, stateTop, (right-left)/2, 18)
	place(&c.countdown, left, stateTop, right-left, 18)
	place(&c.track, left, stateTop+23, right-left, 3)
	c.bar.Move(c.track.Position())
	c.placeBar()
	c.placeFoot(size.Width)
}
