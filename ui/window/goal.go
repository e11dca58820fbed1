//go:build !nogui

package window

import (
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"tokentray/app/control"
	"tokentray/ui/kit"
	"tokentray/ui/words"
)

// goal is something that people come for. It leads through the sign-in and the feed that it needs.
type goal struct {
	title, about, icon string
	// keywords find it in every language.
	keywords string
	start    func(*ui)
}

func goals() []goal {
	return []goal{{
		title: words.T("Heart rate in OBS"), about: words.T("Show your live pulse on stream."),
		icon: "icons/goal-heart.svg", keywords: "obs overlay bpm", start: startHeartRateGoal,
	}, {
		title: words.T("A token for my bot"), about: words.T("Keep your bot signed in."),
		icon: "icons/goal-bot.svg", keywords: "bot chatbot script env", start: startBotGoal,
	}}
}

// searchable lets a goal be ranked among the providers.
func (g goal) searchable() control.Provider {
	return control.Provider{ID: g.keywords, Name: g.title, Description: g.about}
}

// goalCard shows a goal in the list of providers.
type goalCard struct {
	object
	icon         *canvas.Image
	title, about *widget.Label
}

func newGoalCard() goalCard {
	c := goalCard{
		icon:  kit.Picture(nil, kit.TileSize, kit.TileSize),
		title: kit.OneLine(kit.Strong("")),
		about: kit.OneLine(kit.Hint("")),
	}
	arrow := widget.NewIcon(theme.NewDisabledResource(theme.NavigateNextIcon()))
	content := kit.LeftAndRest(container.NewCenter(c.icon), kit.Beside(kit.Lines(c.title, c.about), arrow))
	c.object = container.NewStack(kit.NewPanel(kit.ColorCard), kit.Inset(7, 12, content))
	return c
}

func (c goalCard) show(g goal) {
	c.icon.Resource = resource(g.icon)
	c.icon.Refresh()
	kit.SetText(c.title, g.title)
	kit.SetText(c.about, g.about)
}
