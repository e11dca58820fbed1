//go:build !nogui

package window

import (
	"tokentray/ui/kit"
	"tokentray/ui/words"
)

// welcomePage is the first page while there is no account: the goals and the providers, under a greeting.
func welcomePage(u *ui) *kit.Page {
	welcome := pageIntro(
		words.T("Connect once, stay signed in"),
		words.T("Give your overlays and bots tokens that keep working."),
	)
	p := providersPage(u)
	p.Title, p.Focus = "Tokentray", nil
	p.Actions = []object{settingsButton(u)}
	p.Body = kit.TopAndRest(kit.Padded(-26, 4, 14, 14, welcome), p.Body)
	return p
}
