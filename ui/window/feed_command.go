//go:build !nogui

package window

import (
	"strings"

	"fyne.io/fyne/v2/theme"

	"tokentray/app/control"
	"tokentray/ui/kit"
	"tokentray/ui/words"
)

// commandFeed runs a program with each new token.
type commandFeed struct{}

func (commandFeed) id() control.FeedKind { return control.FeedCommand }

func (commandFeed) title(f control.Feed) string {
	return words.T("Run {{.Program}}", words.With{"Program": f.Program})
}

func (commandFeed) delivery() feedDelivery {
	return feedDelivery{
		lastUsed: func(date string) string { return words.T("Last successful run: {{.Date}}", words.With{"Date": date}) },
	}
}

func (commandFeed) offers(u *ui, a control.Account) []feedOffer {
	return []feedOffer{{
		title:  words.T("Run a program"),
		text:   words.T("Runs your own script with each new token, to pass it on or restart something."),
		choose: func() { u.Pages.Push(newCommandPage(u, a)) },
	}}
}

func aboutCommands() string {
	return words.T("The program runs once for each new token, which it gets in the environment variable TOKENTRAY_TOKEN. It has 30 seconds to finish.")
}

func newCommandPage(u *ui, a control.Account) *kit.Page {
	form := newFileFeedForm(u, words.T("Program"), "", browseForFile)
	help := words.T("Put quotation marks around an argument that has spaces. $, %, > and * have no special meaning.")
	arguments := u.Controls.Field(words.T("Arguments (optional)"), help, u.Controls.Entry("", ""))
	arguments.Entry.OnEnter(form.submit)
	form.onSubmit = func() {
		args, closed := splitArguments(arguments.Entry.Text)
		if !closed {
			arguments.ShowFault(words.T("A closing quotation mark is missing."))
			return
		}
		program := form.path()
		if typed := strings.TrimSpace(form.file.Entry.Text); !strings.ContainsAny(typed, `/\`) {
			program = typed // The keeper looks for it among the installed programs.
		}
		command := control.Command{Args: append([]string{program}, args...)}
		addFeed(u, control.FeedRequest{Account: a.ID, Kind: control.FeedCommand, Command: command}, form.showFault)
	}
	return form.build(words.T("Run a program"), words.T("Add and run"), []object{arguments.Box}, kit.Hint(aboutCommands()))
}

// splitArguments splits at the spaces outside quotation marks. A backslash is itself, as Windows's paths need.
func splitArguments(line string) (args []string, closed bool) {
	var word strings.Builder
	var inWord bool
	var mark rune
	for _, r := range line + " " {
		switch {
		case mark != 0 && r == mark:
			mark = 0
		case mark == 0 && (r == '"' || r == '\'' && !inWord):
			mark, inWord = r, true
		case mark != 0 || r != ' ' && r != '\t':
			word.WriteRune(r)
			inWord = true
		case inWord:
			args, inWord = append(args, word.String()), false
			word.Reset()
		}
	}
	return args, mark == 0
}

// sections keeps the command back in streaming mode until it is asked for, and lets none be run unseen.
func (commandFeed) sections(s *feedScreen) []object {
	u, details, uncovered := s.ui, kit.Lines(), !s.ui.streaming()
	run := u.Controls.Button("", theme.MediaPlayIcon(), func() {
		send(u, control.EditFeed, control.FeedEdit{ID: s.feed.ID, Confirm: true}, words.T("The program is running."))
	})
	run.Hide()
	show := u.Controls.Button(words.T("Show command"), theme.VisibilityIcon(), func() {
		uncovered = true
		s.update()
	})
	s.follow(func() {
		kit.ShowIf(show, !uncovered)
		if !uncovered {
			return
		}
		// Snapshots leave out the command and its output, which can hold folders and secrets.
		ask(u, control.GetFeed, s.feed.ID, func(f control.Feed, err error) {
			if err != nil {
				return // The feed has been removed.
			}
			details.Objects = commandDetails(f)
			details.Refresh()
			run.SetText(words.T("Run now"))
			if f.Mend == control.MendImported {
				run.SetText(words.T("Allow and run"))
			}
			run.Show()
			u.Relayout()
		})
	})
	return []object{kit.Section("", kit.Paragraph(aboutCommands()), s.status, details, kit.Buttons(show, run))}
}

func commandDetails(f control.Feed) (details []object) {
	add := func(heading, text string) {
		label := kit.Paragraph(text)
		label.TextStyle.Monospace = true
		details = append(details, kit.Strong(heading), label)
	}
	add(words.T("Command"), f.Command.String())
	if f.Command.Folder != "" {
		add(words.T("Folder"), f.Command.Folder)
	}
	if f.Output != "" {
		add(words.T("Last output"), f.Output)
	}
	return details
}
