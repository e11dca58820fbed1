//go:build !nogui

package window

// These steps of TestAPersonsFirstVisit are about the kinds of feed.

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/storage"

	"tokentray/app/control"
	"tokentray/ui/kit"
)

func eachKindOfFeedHasItsOwnPage(s *session) {
	for _, c := range []struct {
		feed                   control.Feed
		title, copyLabel, used string
		hasKey                 bool
	}{
		{control.Feed{Kind: control.FeedOverlay, Style: control.DefaultStyle()}, "Overlay: Heart", "Copy address", "Last used", true},
		{control.Feed{Kind: control.FeedURL}, "Token address", "Copy address", "Last used", true},
		{control.Feed{Kind: control.FeedFile, Path: "a.txt"}, "Token in a.txt", "Copy path", "Updated", false},
		{control.Feed{Kind: control.FeedFile, Path: ".env", TokenFile: control.TokenFile{Key: "KEY"}}, "KEY in .env", "Copy path", "Updated", false},
		{control.Feed{Kind: control.FeedBPMFile, Path: "b.txt"}, "Heart rate in b.txt", "Copy path", "Updated", false},
	} {
		c.feed.LastUsed = time.Now()
		s.Pages.Push(feedPage(s.ui, c.feed))
		shows := func(text string) bool { return strings.Contains(s.text(), text) }
		if s.Pages.Top().Title != c.title || !shows(c.copyLabel) || !shows(c.used) || shows("New feed key…") != c.hasKey {
			s.Errorf("the page for %q shows:\n%s", c.title, s.text())
		}
		s.Pages.Back()
	}
	for look, size := range map[string]string{control.LookHeart: "600 by 240", control.LookNumber: "400 by 200"} {
		s.Pages.Push(byHandPage(s.ui, control.Feed{Kind: control.FeedOverlay, Style: control.Style{Look: look}}))
		if !strings.Contains(s.text(), size) {
			s.Errorf("the manual setup of the look %s shows:\n%s", look, s.text())
		}
		s.Pages.Back()
	}
}

func aKeyInASettingsFileNeedsBothAndIsWritten(s *session) {
	path := filepath.Join(s.TempDir(), ".env")
	s.writeFile(path, "KEY=old\n")
	s.Pages.Push(newSettingsKeyPage(s.ui, s.snapshot.Accounts[0]))
	s.press("Add feed")
	s.sees("Choose a file, or type its path.")
	s.typeAndEnter(path)
	s.sees("Which key is for the token?")
	s.typeAndEnter("KEY")
	s.sees("KEY=" + control.TokenMask)
	s.press("Add feed")
	s.sees("KEY in .env")
	s.until("the token is written", func() bool { return strings.Contains(fileText(path), "demo-access") })
	s.press("Remove…")
	s.press("Remove")
	s.sees("Copy as")
}

func TestAFileThatGitWouldTakeNeedsASecondChoice(t *testing.T) {
	s := sessionWithAccount(t)
	folder := t.TempDir()
	s.writeFile(filepath.Join(folder, ".git"), "gitdir: elsewhere") // With or without git, nothing says that the file is ignored.
	path := filepath.Join(folder, "token.txt")
	add := func() {
		addFeed(s.ui, control.FeedRequest{Account: s.snapshot.Accounts[0].ID, Kind: control.FeedFile, Path: path}, func(err error) { t.Fatal(err) })
		s.sees(".gitignore")
	}
	add()
	s.Canvas.Focused().TypedKey(&fyne.KeyEvent{Name: fyne.KeyReturn})
	s.until("Enter cancels", func() bool { return !s.Dialogs.IsOpen() })
	add()
	if fileText(path) != "" {
		t.Fatal("the token was written")
	}
	s.press("Write it anyway")
	s.sees("Token in token.txt")
	s.sees("could publish the token")
	if !strings.HasPrefix(fileText(path), "demo-access") {
		t.Errorf("the file holds %q", fileText(path))
	}
}

func TestConsentToOverwriteOneKeyIsNoConsentForAnother(t *testing.T) {
	s := sessionWithAccount(t)
	path := filepath.Join(t.TempDir(), ".env")
	s.writeFile(path, "SMTP_PASSWORD=one\nDB_PASSWORD=two\n")
	form := newSettingsKeyForm(s.ui, s.snapshot.Accounts[0])
	s.Pages.Push(form.page)
	form.setPath(path)
	form.key.Entry.SetText("SMTP_PASSWORD")
	s.press("Add feed")
	s.sees("seems to contain a password")
	s.sees("Overwrite its contents")
	form.replace.SetChecked(true)
	if form.key.Entry.SetText("DB_PASSWORD"); form.fullRequest().Replace {
		t.Error("the consent stayed")
	}
}

// dropTarget stands for the system's side of a drop, which Fyne's test driver lacks.
type dropTarget struct {
	fyne.Window
	dropped func(fyne.Position, []fyne.URI)
}

func (d *dropTarget) SetOnDropped(dropped func(fyne.Position, []fyne.URI)) { d.dropped = dropped }

func (s *session) writeFile(path, content string) {
	if err := os.WriteFile(path, []byte(content), 0o600); err != nil {
		s.Fatal(err)
	}
}

func fileText(path string) string {
	content, _ := os.ReadFile(path)
	return string(content)
}

func aDroppedFileIsPreviewedFedAndPutBackWithNoFolderShown(s *session) {
	const before = "const name = 'mybot';\nconst token = 'oauth:0ld';\n"
	folder := s.TempDir()
	path := filepath.Join(folder, "config.js")
	s.writeFile(path, before)
	target := &dropTarget{Window: s.window}
	s.window = target
	s.setStreaming(true)
	defer s.setStreaming(false)
	seesNoSecret := func(text string) {
		s.Helper()
		s.sees(text)
		for _, secret := range []string{"mybot", "0ld", "demo-access", filepath.Dir(folder)} {
			if strings.Contains(s.text(), secret) {
				s.Errorf("%s shows in:\n%s", secret, s.text())
			}
		}
	}

	s.Pages.Push(addFeedPage(s.ui, s.snapshot.Accounts[0]))
	target.dropped(fyne.Position{}, []fyne.URI{storage.NewFileURI(path)})
	seesNoSecret("const token = 'oauth:" + control.TokenMask + "';")
	s.press("Choose…")
	seesNoSecret("Suggested, line 2")
	s.typeAndEnter("")
	seesNoSecret("const token = 'oauth:" + control.TokenMask + "';")
	for _, o := range s.visible() {
		if prefix, found := o.(*kit.Choice); found {
			prefix.SetSelected("Bearer and a space")
		}
	}
	seesNoSecret("'Bearer " + control.TokenMask)
	if fileText(path) != before {
		s.Error("the preview wrote the file")
	}
	s.press("Add feed")
	seesNoSecret("token in config.js")
	if !strings.Contains(fileText(path), "'Bearer demo-access") {
		s.Errorf("the file holds %q", fileText(path))
	}
	s.press("Remove…")
	s.sees("Restore the old value of token in config.js")
	s.press("Remove")
	s.sees("restored the old value of token in config.js")
	if fileText(path) != before {
		s.Errorf("the file holds %q", fileText(path))
	}
}

func aStoppedFeedIsMendedWithOneButtonOrAnotherPath(s *session) {
	path, moved := filepath.Join(s.TempDir(), "token.txt"), filepath.Join(s.TempDir(), "moved.txt")
	addFeed(s.ui, control.FeedRequest{Account: s.snapshot.Accounts[0].ID, Kind: control.FeedFile, Path: path}, func(err error) { s.Fatal(err) })
	s.next(s.clipboard)
	s.writeFile(path, "my own words")
	s.sees("did not write")
	s.press("Overwrite")
	s.sees("The feed is running.")
	if !strings.HasPrefix(fileText(path), "demo-access") {
		s.Errorf("the file holds %q", fileText(path))
	}

	if err := os.Rename(path, moved); err != nil {
		s.Fatal(err)
	}
	s.sees("moved or deleted")
	s.press("Use another file…")
	s.Canvas.Focused().(*kit.Entry).SetText("")
	s.typeAndEnter(moved)
	s.sees("Token in moved.txt")
	s.press("Remove…")
	s.press("Remove")
	s.until("the words are back", func() bool { return fileText(moved) == "my own words" })
}
