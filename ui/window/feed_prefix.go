//go:build !nogui

package window

import (
	"tokentray/ui/kit"
	"tokentray/ui/words"
)

// prefixInput offers the prefixes that programs use, and takes any other.
type prefixInput struct {
	field  *kit.Field
	choice *kit.Choice
	other  *kit.Entry
}

func newPrefixInput(u *ui, edited, submit func()) *prefixInput {
	p := &prefixInput{other: u.Controls.Entry("", "")}
	labels := []string{words.T("Same as in the file"), words.T("None"), words.T("oauth: (Twitch chat)"), words.T("Bearer and a space"), words.T("Other…")}
	changed := func() {
		p.field.ClearFault()
		edited()
	}
	p.choice = u.Controls.Choice(func(chosen int) {
		kit.ShowIf(p.other, chosen == len(labels)-1)
		u.Relayout()
		changed()
	})
	p.choice.Display(labels, 0)
	p.other.Hide()
	p.other.OnChanged = func(string) { changed() }
	p.other.OnEnter(submit)
	p.field = u.Controls.Labelled(words.T("Prefix before the token"), "", kit.Column(p.choice, p.other))
	return p
}

// value is nil if the file's own prefix is to stay.
func (p *prefixInput) value() *string {
	return []*string{nil, new(""), new("oauth:"), new("Bearer "), new(p.other.Text)}[p.choice.SelectedIndex()]
}
