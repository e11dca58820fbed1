package app

import (
	"slices"

	"tokentray/app/account/catalog"
	"tokentray/app/control"
	"tokentray/app/store/settings"
)

// offersLogin reports whether something would stop with the next restart of the computer, and the person has not been asked.
func (s *Server) offersLogin(snapshot control.Snapshot) bool {
	isReal := func(a control.Account) bool { return a.Provider != catalog.DemoID }
	return !snapshot.Settings.StartAtLogin && !s.settings.Get().ChoseLogin && s.options.Desktop.HasDisplay() &&
		(len(snapshot.Feeds) > 0 || slices.ContainsFunc(snapshot.Accounts, isReal))
}

// chooseSettings takes a change that names start at login, even to off, for the answer to the offer.
func (s *Server) chooseSettings(changes []settings.Setting) error {
	login := settings.SettingOf(func(v *settings.Settings) *bool { return &v.StartAtLogin }, true).Name
	if err := s.changeSettings(changes); err != nil || !slices.ContainsFunc(changes, func(c settings.Setting) bool { return c.Name == login }) {
		return err
	}
	defer s.watchers.changed()
	return s.settings.Note(func(v *settings.Values) { v.ChoseLogin = true })
}

// takeLoginHint is true once, while the offer stands.
func (s *Server) takeLoginHint() (isNews bool) {
	if s.snapshot().OffersLogin {
		_ = s.settings.Note(func(v *settings.Values) { isNews, v.ToldOfLogin = !v.ToldOfLogin, true }) // At worst it is said again.
	}
	return isNews
}
