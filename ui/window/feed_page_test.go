//go:build !nogui

package window

import (
	"path/filepath"
	"slices"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/storage"

	"tokentray/app/control"
	"tokentray/ui/kit"
)

func (s *session) drop(path string) {
	target := &dropTarget{Window: s.window}
	s.window = target
	s.Pages.Update() // A page asks for drops when it comes on top.
	target.dropped(fyne.Position{}, []fyne.URI{storage.NewFileURI(path)})
}

func anOwnOverlayIsDroppedWarnedOfPreviewedAndEdited(s *session) {
	folder := s.TempDir()
	s.writeFile(filepath.Join(folder, "mine.html"), `<iframe src="https://pulsoid.net/widget/view/abc"></iframe>`)
	addToOBS(s.ui, s.snapshot.Accounts[0])
	s.sees("My own overlay")
	s.drop(filepath.Join(folder, "mine.html"))
	s.sees("only shows Pulsoid's own widget")
	s.keys(fyne.KeyTab, fyne.KeyTab)
	s.typeAndEnter("mine.html?color=red&token=abcdefgh12")
	if link := s.next(s.links); !strings.Contains(link, ".localhost:") || strings.Contains(link, "key=") {
		s.Errorf("the preview is at %s", link)
	}
	s.sees("Overlay: mine.html")
	s.sees("Add to OBS")

	s.until("the address has come", func() bool {
		return slices.ContainsFunc(s.visible(), func(o object) bool { b, is := o.(*kit.Button); return is && b.Text == "Save" && !b.Disabled() })
	})
	for _, o := range s.visible() {
		if hide, found := o.(*kit.Check); found {
			hide.SetChecked(false)
		}
	}
	s.press("Save")
	s.sees("Saved.")
	want := control.Page{Query: "?color=red&token=00000000-0000-4000-8000-000000000000", Width: 800, Height: 600, AlwaysShown: true}
	if got := must(s, s.client, control.Feeds, control.None{})[0].Page; got != want {
		s.Errorf("the page is %+v", got)
	}
}

func aDroppedFileGetsTheTokenAndTheClientIDAfterAWarning(s *session) {
	const before = "TOKEN=old\nCLIENT_ID=theirs\n"
	path := filepath.Join(s.TempDir(), ".env")
	s.writeFile(path, before)
	s.Pages.Push(addFeedPage(s.ui, s.snapshot.Accounts[0]))
	s.drop(path)
	s.sees("TOKEN=" + control.TokenMask + "\nCLIENT_ID=" + control.TokenMask)
	s.sees("gets the current token when it starts")
	s.press("Add feed")
	s.sees("and the client ID in CLIENT_ID")
	if got := fileText(path); !strings.HasPrefix(got, "TOKEN=demo-access") || !strings.HasSuffix(got, "\nCLIENT_ID=tokentray\n") {
		s.Errorf("the file holds %q", got)
	}
	s.press("Remove…")
	s.press("Remove")
	s.until("both are back", func() bool { return fileText(path) == before })
}
