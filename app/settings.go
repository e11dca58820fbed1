package app

import (
	"slices"

	"tokentray/app/store/settings"
	"tokentray/auth/phrase"
)

// currentSettings gathers the settings from the three places in which they live.
func (s *Server) currentSettings() settings.Settings {
	current := s.settings.Get().Settings
	current.StartAtLogin = s.options.Desktop.StartsAtLogin()
	if u := s.open.Load(); u != nil {
		current.FeedPort = u.feeds.Port.Number()
	}
	return current
}

// changeSettings makes all of the changes or none: a failure undoes the steps before it.
func (s *Server) changeSettings(changes []settings.Setting) error {
	s.changingSettings.Lock()
	defer s.changingSettings.Unlock()
	defer s.watchers.changed()
	defer s.isStreaming()
	s.rereadSettings()
	before := s.currentSettings()
	next, err := before.With(changes...)
	if err != nil {
		return err
	}
	if err := settings.Check(next); err != nil {
		return err
	}
	steps := []func(settings.Settings) error{s.setStartAtLogin, s.settings.Set}
	if next.FeedPort != before.FeedPort {
		steps = append(steps, s.setFeedPort) // Last, because a port that was given up may not be had again.
	}
	for i, step := range steps {
		if err := step(next); err != nil {
			for _, undo := range steps[:i] {
				_ = undo(before) // The first error is the one to mend.
			}
			return err
		}
	}
	if next.Language != before.Language {
		s.useLanguage()
	}
	return nil
}

// rereadSettings takes up an edit of settings.json, which the next change would otherwise overwrite.
func (s *Server) rereadSettings() {
	if s.settings.Reread() {
		s.useLanguage()
		s.watchers.changed()
	}
}

func (s *Server) useLanguage() {
	if use := s.options.UseLanguage; use != nil {
		use(s.settings.Get().Language)
	}
}

// withoutEmpty drops the settings that were left empty, as by an export from before that setting.
func withoutEmpty(changes []settings.Setting) []settings.Setting {
	return slices.DeleteFunc(changes, func(setting settings.Setting) bool { return setting.Value == "" })
}

func (s *Server) setFeedPort(to settings.Settings) error {
	if u := s.open.Load(); u != nil {
		return u.feeds.SetPort(to.FeedPort)
	}
	return nil
}

func (s *Server) setStartAtLogin(to settings.Settings) error {
	desktop := s.options.Desktop
	if to.StartAtLogin == desktop.StartsAtLogin() {
		return nil
	}
	if err := desktop.SetStartAtLogin(to.StartAtLogin); err != nil {
		return phrase.Failure("Could not change “Start at login”.").Because(err)
	}
	return nil
}

// importSettings takes each of an export's settings that the person has not changed here. The feed port goes with the feeds.
func (s *Server) importSettings(from *settings.Settings) ([]phrase.Text, error) {
	if from == nil {
		return nil, nil
	}
	here, imported := s.currentSettings(), *from
	imported.FeedPort = here.FeedPort
	standard, theirs := settings.Defaults().List(), imported.List()
	var changes []settings.Setting
	for i, ours := range here.List() {
		if ours == standard[i] && ours != theirs[i] {
			changes = append(changes, theirs[i])
		}
	}
	if changes = withoutEmpty(changes); len(changes) == 0 {
		return nil, nil
	}
	if err := s.changeSettings(changes); err != nil {
		return nil, phrase.Failure("The settings were not imported.").Because(err)
	}
	report := phrase.Of("Settings: imported, except any that you had changed here.")
	if from.StartAtLogin && !here.StartAtLogin {
		report = report.And(phrase.Of("Tokentray starts at login."))
	}
	return []phrase.Text{report}, nil
}
