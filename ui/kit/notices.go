//go:build !nogui

package kit

import (
	"slices"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/layout"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"
)

// Tone is the colour of a notice.
type Tone fyne.ThemeColorName

// The tones.
const (
	Good    = Tone(colorGoodTint)
	Warning = Tone(colorWarnTint)
	Bad     = Tone(colorErrorTint)
)

// Notice is a message on a coloured panel, with its buttons at the right.
func Notice(text string, tone Tone, actions ...Object) Object {
	middle := Spaced(0, layout.NewSpacer(), Note(text), layout.NewSpacer()) // A button can be taller than the text.
	return container.NewStack(NewPanel(fyne.ThemeColorName(tone)), Inset(4, 6, Beside(middle, actions...)))
}

// Note is the text of a notice.
func Note(text string) *widget.Label {
	label := Paragraph(text)
	label.SizeName = theme.SizeNameCaptionText
	return label
}

// Badge is a tone's sign on a disc of its colour.
func Badge(tone Tone) Object {
	disc, sign := theme.ColorNameError, exclamationMark
	switch tone {
	case Good:
		disc, sign = theme.ColorNameSuccess, theme.ConfirmIcon()
	case Warning:
		disc = colorWarnBadge
	}
	icon := widget.NewIcon(theme.NewColoredResource(sign, ColorCard))
	return container.NewStack(newFill(disc, badgeSize/2), Inset(4, 4, icon))
}

const badgeSize = 26

var exclamationMark fyne.Resource = fyne.NewStaticResource("exclamation.svg",
	[]byte(`<svg viewBox="0 0 24 24"><path d="M10.5 4h3v11h-3zM10.5 17.5h3v3h-3z"/></svg>`))

// NewBand is a tone's background with square corners, to reach from edge to edge.
func NewBand(tone Tone) Object { return newFill(fyne.ThemeColorName(tone), 0) }

// Toasts answers an action at the foot of the window, one notice at a time.
type Toasts struct {
	frame *Frame
	box   *fyne.Container
	tone  Tone
	// count keeps the timer of an earlier toast from hiding a later one.
	count int
}

// Show replaces any toast. A [Bad] one stays until it is closed or its page is left; others go by themselves.
func (t *Toasts) Show(text string, tone Tone, actions ...Object) {
	t.count++
	t.tone = tone
	this := t.count
	hide := func() {
		if this == t.count {
			t.Hide()
			t.frame.Relayout()
		}
	}
	actions = append(actions, t.frame.Controls.Button("", theme.CancelIcon(), hide).Quiet())
	t.box.Objects = []Object{Inset(8, 14, Notice(text, tone, actions...))}
	t.box.Show()
	t.frame.Relayout()
	if tone != Bad {
		readingTime := 4*time.Second + time.Duration(len(text))*80*time.Millisecond
		t.frame.Tasks.After(readingTime, hide)
	}
}

// Report shows the error if there is one, or else the text of success, if there is one.
func (t *Toasts) Report(success string, err error) {
	if err != nil {
		t.Fault(err)
	} else if success != "" {
		t.Show(success, Good)
	}
}

// Fault shows an error.
func (t *Toasts) Fault(err error) { t.Show(t.frame.wording.Fault(err), Bad) }

// Hide takes the toast away.
func (t *Toasts) Hide() { t.box.Hide() }

// hideFault is for a change of page: a fault belongs to the page on which it happened.
func (t *Toasts) hideFault() {
	if t.tone == Bad {
		t.Hide()
	}
}

// Banners are the warnings above every page.
type Banners struct {
	box      *fyne.Container
	texts    []string
	relayout func()
}

// Set shows a banner for each text, with the button that action makes for it. The same texts again change nothing.
func (b *Banners) Set(texts []string, action func(text string) Object) {
	if slices.Equal(texts, b.texts) {
		return
	}
	b.texts, b.box.Objects = texts, nil
	for _, text := range texts {
		b.box.Add(Padded(8, 0, 14, 14, Notice(text, Warning, action(text))))
	}
	ShowIf(b.box, len(texts) > 0)
	b.relayout()
}
