//go:build !nogui

package kit

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"
)

// Typeset prepares text for a label.
func Typeset(text string) string { return onBaseline(breakable(text)) }

// onBaseline keeps a line that starts with CJK or an emoji from sinking until its descenders are cut off. Fyne takes
// the baseline from the font of the first run, so invisible direction marks make a first run in its own font.
func onBaseline(text string) string {
	const firstSymbol, emptyRun = 0x2600, "\u200e\u200f\u200e"
	if first, _ := utf8.DecodeRuneInString(text); text != "" && first >= firstSymbol {
		return emptyRun + text
	}
	return text
}

// breakable puts a hair space between the phrases of Japanese. Fyne breaks a line at a space, or else anywhere:
// inside a number, or before a full stop. A phrase ends in hiragana or punctuation, and the next starts otherwise.
func breakable(text string) string {
	var spaced strings.Builder
	var afterKana, afterStop bool
	for _, r := range text {
		isKana := unicode.Is(unicode.Hiragana, r) || afterKana && r == 'ー'
		starts := unicode.In(r, unicode.Letter, unicode.Digit, unicode.Ps)
		if starts && (afterStop || afterKana && !isKana) {
			spaced.WriteRune('\u200a')
		}
		spaced.WriteRune(r)
		afterKana, afterStop = isKana, strings.ContainsRune("、。：？", r)
	}
	return spaced.String()
}

// Paragraph shows its text as it is: labels read no markup.
func Paragraph(text string) *widget.Label {
	return &widget.Label{Text: Typeset(text), Wrapping: fyne.TextWrapWord}
}

// Strong is a bold paragraph.
func Strong(text string) *widget.Label {
	label := Paragraph(text)
	label.TextStyle.Bold = true
	return label
}

// Hint is a paragraph in small, soft letters.
func Hint(text string) *widget.Label {
	label := Paragraph(text)
	label.Importance, label.SizeName = widget.LowImportance, theme.SizeNameCaptionText
	return label
}

func Headline(text string) *widget.Label {
	label := Centered(Strong(text))
	label.SizeName = theme.SizeNameHeadingText
	return label
}

func Centered(label *widget.Label) *widget.Label {
	label.Alignment = fyne.TextAlignCenter
	return label
}

// OneLine makes a label end in an ellipsis instead of wrapping.
func OneLine(label *widget.Label) *widget.Label {
	label.Wrapping, label.Truncation = fyne.TextWrapOff, fyne.TextTruncateEllipsis
	return label
}

// faultLabel takes no room while it is empty.
func faultLabel() *widget.Label {
	label := Hint("")
	label.Importance, label.Hidden = widget.DangerImportance, true
	return label
}

// SetText sets a label's text, and hides the label when there is none.
func SetText(label *widget.Label, text string) {
	text = Typeset(text)
	if label.Text != text || label.Hidden != (text == "") {
		label.Hidden = text == ""
		label.SetText(text)
	}
}
