//go:build !nogui

package window

import (
	"strconv"
	"strings"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"

	"tokentray/app/control"
	"tokentray/auth/phrase"
	"tokentray/ui/kit"
	"tokentray/ui/words"
)

const obsRetry = 2 * time.Second

// obsScreen puts a feed into OBS. While something stands in the way it says what to do, and keeps trying.
type obsScreen struct {
	ui      *ui
	page    *kit.Page
	feed    control.Feed
	request control.OBSRequest
	// isOnlyForOBS is set for a feed that was made just now, and is of no use if OBS cannot show it.
	isOnlyForOBS bool
	// state is the part that says how things stand, and said is the fault that it shows.
	state          *fyne.Container
	said           string
	login, offer   object
	port, password *kit.Field
	// attempts counts them, so that only the latest goes on.
	attempts int
}

func newOBSScreen(u *ui, feed control.Feed) *obsScreen {
	s := &obsScreen{ui: u, feed: feed, request: control.OBSRequest{ID: feed.ID}}
	s.state = kit.Column(pageIntro(words.T("Looking for OBS…"), ""))
	s.login = s.loginSection()
	s.login.Hide()
	s.offer = container.NewCenter(u.Controls.Button(words.T("Enter port or password"), theme.HelpIcon(), s.showLogin).Quiet())
	leave := u.Controls.Button(words.T("Add another way"), nil, s.goOnByHand)
	s.page = &kit.Page{Title: words.T("Add to OBS"), Footer: leave, Stays: true}
	s.page.Scrolling(s.state, kit.Column(s.login, s.offer, kit.Centered(kit.Hint(aboutOBSSettings()))))
	return s
}

func aboutOBSSettings() string {
	return words.T("Tokentray reads the port and password from OBS's settings. It does not change or save them.")
}

func (s *obsScreen) goOnByHand() {
	s.ui.Pages.Leave(s.page)
	if s.feed.Kind != control.FeedBPMFile {
		s.ui.Pages.Push(byHandPage(s.ui, s.feed))
	}
}

func putInOBS(u *ui, feed control.Feed, isOnlyForOBS bool) {
	s := newOBSScreen(u, feed)
	s.isOnlyForOBS = isOnlyForOBS
	u.Pages.Push(s.page)
	s.try()
}

func (s *obsScreen) loginSection() object {
	u := s.ui
	connect := u.Controls.Button(words.T("Connect"), nil, s.useTyped).Primary()
	kept := words.T("These are saved, encrypted, so that Tokentray can keep the source up to date.")
	s.password = u.Controls.Field(words.T("OBS password"), kept, u.Controls.SecretEntry(""), connect)
	s.port = u.Controls.Field(words.T("OBS port"), "", u.Controls.Entry("", words.T("Automatic")))
	s.password.Entry.OnEnter(connect.Press)
	s.port.Entry.OnEnter(connect.Press)
	return kit.Section("", s.password.Box, s.port.Box)
}

func (s *obsScreen) showLogin() {
	if s.login.Visible() {
		return
	}
	s.offer.Hide()
	s.login.Show()
	s.ui.Relayout()
	s.ui.Canvas.Focus(s.password.Entry)
}

func (s *obsScreen) useTyped() {
	typed := strings.TrimSpace(s.port.Entry.Text)
	port, err := strconv.ParseUint(typed, 10, 16)
	if typed != "" && (err != nil || port == 0) {
		s.port.ShowFault(words.T("The OBS port must be a number from 1 to 65535."))
		return
	}
	s.request.Login = control.OBSLogin{Port: int(port), Password: s.password.Entry.Text}
	s.said = "" // A second wrong password is answered too.
	s.try()
}

func (s *obsScreen) try() {
	s.attempts++
	this, u := s.attempts, s.ui
	isWanted := func() bool { return this == s.attempts && u.Pages.IsOpen(s.page) }
	ask(u, control.AddToOBS, s.request, func(placed control.OBSPlacement, err error) {
		switch {
		case !isWanted():
		case err == nil:
			s.showDone(placed)
		case s.showObstacle(phrase.Explain(err)):
			u.Tasks.After(obsRetry, func() {
				if isWanted() {
					s.try()
				}
			})
		}
	})
}

func (s *obsScreen) show(parts ...object) {
	s.state.Objects = parts
	s.state.Refresh()
	s.ui.Relayout()
}

// showObstacle reports whether it is one that passes without another click here.
func (s *obsScreen) showObstacle(fault *phrase.Error) (passes bool) {
	if fault.Fault == control.OBSIsStreamlabs && s.feed.Kind != control.FeedBPMFile {
		s.goOnByHand()
		return false
	}
	title, text, steps := describeObstacle(fault)
	if steps == nil {
		again := s.ui.Controls.Button(words.T("Try again"), theme.ViewRefreshIcon(), s.try)
		s.said = ""
		s.show(pageIntro(title, text), kit.CenteredRow(again))
		return false
	}
	if s.said == fault.Error() {
		return true
	}
	s.said = fault.Error()
	s.show(pageIntro(title, text), kit.Section("", kit.Numbered(steps)))
	if fault.Fault == control.OBSPassword {
		s.showLogin()
		if s.request.Login.Password != "" {
			s.password.ShowFault(words.T("OBS rejected that password."))
			s.password.Entry.SelectAll()
		}
	}
	return true
}

func describeObstacle(fault *phrase.Error) (title, text string, steps []string) {
	goesOn := words.T("Tokentray continues automatically once that is done.")
	openSettings := words.T("In OBS, open the Tools menu, and choose WebSocket Server Settings.")
	turnOn := []string{openSettings, words.T("Tick “Enable WebSocket server”."), words.T("Click OK.")}
	switch fault.Fault {
	case control.OBSClosed:
		return words.T("Start OBS"), goesOn, []string{
			words.T("Start OBS Studio, version 28 or later."),
			words.T("Wait for it to open. Your heart rate is added to the current scene."),
		}
	case control.OBSServerOff:
		return words.T("Turn on the WebSocket server"), goesOn, turnOn
	case control.OBSSilent:
		return words.T("Waiting for OBS"), goesOn, []string{
			words.T("Wait until OBS has started, and answer any question that it shows. If it is in Safe Mode, restart it normally."),
			openSettings,
			words.T("Check that “Enable WebSocket server” is ticked, and click OK. If nothing happens, enter its port below."),
		}
	case control.OBSPassword:
		return words.T("Enter the OBS password"), words.T("Tokentray could not find a working password in OBS's settings."), []string{
			openSettings,
			words.T("Off stream, click Show Connect Info, copy the password, and paste it below."),
		}
	}
	return words.T("Could not add to OBS"), words.Say(fault.Message), nil
}

func (s *obsScreen) showDone(placed control.OBSPlacement) {
	u := s.ui
	parts := []object{pageIntro(words.T("Your heart rate is in OBS"), words.Say(placed.Where))}
	if placed.Instead != nil {
		parts = append(parts, kit.Notice(words.Say(placed.Instead), kit.Warning))
	}
	next := kit.Paragraph(words.T("Drag it to where you want it. It is blank while no heart rate is coming in. You can start OBS and Tokentray in any order."))
	parts = append(parts, kit.Section("", next), kit.Centered(kit.Hint(words.Say(placed.Login))))
	p := &kit.Page{Title: s.page.Title, Stays: true}
	finishGoal(u, p)
	u.Pages.Leave(s.page)
	if s.isOnlyForOBS && placed.Feed.ID != s.feed.ID {
		u.Pages.Home() // The feed's own page lies beneath.
		fetch(u, control.RemoveFeed, control.RemoveFeedRequest{ID: s.feed.ID}, func([]control.Restored) {})
	}
	u.Pages.Push(p.Scrolling(parts...))
}

// obsButtons are on the page of each feed that OBS can show.
func obsButtons(s *feedScreen, others ...object) object {
	u := s.ui
	add := u.Controls.Button("", nil, func() { putInOBS(u, s.feed, false) }).Primary()
	forget := u.Controls.Button(words.T("Stop updating OBS"), nil, func() {
		edit := control.FeedEdit{ID: s.feed.ID, ForgetOBS: true}
		send(u, control.EditFeed, edit, words.T("The source stays in OBS, but Tokentray no longer updates it."))
	})
	s.follow(func() {
		add.SetText(words.T("Add to OBS"))
		if s.feed.InOBS {
			add.SetText(words.T("Update in OBS"))
		}
		kit.ShowIf(add, !s.feed.Mend.NeedsConfirm())
		kit.ShowIf(forget, s.feed.Mend == control.MendOBS)
	})
	return kit.Buttons(append(append([]object{add}, others...), forget)...)
}
