//go:build !nogui

package kit

import (
	"slices"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/layout"
	"fyne.io/fyne/v2/theme"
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
	label := Paragraph(text)
	label.SizeName = theme.SizeNameCaptionText
	middle := Spaced(0, layout.NewSpacer(), label, layout.NewSpacer()) // A button can be taller than the text.
	return container.NewStack(NewPanel(fyne.ThemeColorName(tone)), Inset(4, 6, Beside(middle, actions...)))
}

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
