//go:build !nogui

package window

// These small parts are on several screens.

import (
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/widget"

	"tokentray/assets"
	"tokentray/ui/kit"
)

func resource(name string) fyne.Resource {
	content, _ := assets.Files.ReadFile(name) // They are built in.
	return fyne.NewStaticResource(name, content)
}

// pageIntro is the program's icon over a headline and a sentence.
func pageIntro(title, text string) object {
	icon := kit.Inset(10, 0, kit.Picture(resource("icons/app.png"), 64, 64))
	sentence := kit.Centered(kit.Paragraph(text))
	sentence.Importance = widget.LowImportance
	return kit.Spaced(-4, icon, kit.Headline(title), sentence)
}

// matches reports whether each word of the search is in one of the texts, in any case.
func matches(search string, texts ...string) bool {
	all := strings.ToLower(strings.Join(texts, " "))
	for word := range strings.FieldsSeq(strings.ToLower(search)) {
		if !strings.Contains(all, word) {
			return false
		}
	}
	return true
}
