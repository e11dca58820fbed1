package signin

import (
	"tokentray/app/account/keeper"
	"tokentray/app/control"
	"tokentray/app/system/markup"
	"tokentray/auth"
	"tokentray/auth/phrase"
)

// finish saves the token as an account, unless that needs the person's yes: the error is then the question.
func (s *Attempts) finish(a *attempt, client *auth.Client, token auth.Token) (err error) {
	d := a.draft
	d.Client = client.Credentials
	in := s.keeper.Identify(s.ctx, d.Setup, d.provider, token)
	in.Name, in.TypedApp = d.name, d.typedApp
	if question := s.checkUser(d, &in); question != nil {
		a.unaccepted.Store(&in)
		return question
	}
	a.account, err = s.save(d, in)
	return err
}

// save returns the account, whose Problem holds all that the person should know about the sign-in.
func (s *Attempts) save(d *draft, in keeper.SignIn) (control.Account, error) {
	account, err := s.keeper.Admit(in)
	account.Problem = d.caution.And(s.twinWarning(account.ID, d.provider), account.Problem)
	return account, err
}

func (s *Attempts) resultPage(account control.Account, outcome error) markup.Page {
	switch fault := phrase.Explain(outcome); {
	case fault.Fault == control.OtherPerson:
		return markup.Page{Tone: "bad", Title: phrase.Of("Go back to Tokentray"), Text: fault.Message}
	case outcome != nil:
		return markup.Page{Tone: "bad", Title: phrase.Of("Not connected"), Text: fault.Message}
	}
	text := phrase.Of("You can close this tab. Tokentray will keep you signed in.")
	if account.Problem != nil {
		text = account.Problem.And(phrase.Of("You can close this tab."))
	}
	name := account.Shown(s.keeper.HideNames()).Name
	return markup.Page{
		Tone:  "good",
		Title: phrase.Of("Connected to {{.Provider}}", phrase.With{"Provider": account.ProviderName}),
		Text:  phrase.Of("The account is saved as “{{.Name}}”.", phrase.With{"Name": name}).And(text),
	}
}
