//go:build !nogui

package window

import (
	"fyne.io/fyne/v2/container"

	"tokentray/ui/kit"
	"tokentray/ui/words"
)

// welcomePage is the first page while there is no account: the providers, under an invitation to the demo.
func welcomePage(u *ui) *kit.Page {
	welcome := kit.Spaced(-4,
		kit.Headline(words.T("Connect once, stay signed in")),
		introText(words.T("Tokentray keeps you signed in to your accounts, and gives your overlays and bots the tokens (access codes) that they need. Choose a provider below, or try the demo, which needs no account.")),
		kit.Inset(8, 0, container.NewCenter(demoButton(u).Primary())),
	)
	p := providersPage(u)
	p.Title, p.Focus = "Tokentray", nil
	p.Footer = anotherProviderButton(u)
	p.Actions = []object{settingsButton(u)}
	p.Body = kit.TopAndRest(kit.Inset(0, 14, welcome), p.Body)
	return p
}
