//go:build !nogui

package kit

import (
	"strings"
	"testing"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/layout"
	"fyne.io/fyne/v2/test"
)

func TestWrappedTextHasItsRoomAfterOneResize(t *testing.T) {
	test.NewTempApp(t)
	text, rest := Paragraph(strings.Repeat("This is a long explanation. ", 9)), layout.NewSpacer()
	both := TopAndRest(text, rest)
	for _, width := range []float32{500, MinWidth} {
		both.Resize(fyne.NewSize(width, 660))
		if needs, room := text.MinSize().Height, rest.Position().Y; room < needs {
			t.Errorf("at a width of %v, the text needs %v and has %v", width, needs, room)
		}
	}
}
