package settings

import (
	"slices"
	"sync"

	"tokentray/auth/phrase"
)

// Store gathers the settings from the three places in which they live: the file, the system's login items and the feeds.
type Store struct {
	*File
	Desktop interface {
		StartsAtLogin() bool
		SetStartAtLogin(on bool) error
	}
	// FeedPort is 0, and SetFeedPort does nothing, while the vault is closed.
	FeedPort    func() int
	SetFeedPort func(int) error
	// UseLanguage is told of a new language setting, and Changed of any change.
	UseLanguage func(setting string)
	Changed     func()

	changing sync.Mutex
}

// Current returns all of the settings.
func (s *Store) Current() Settings {
	current := s.Get().Settings
	current.StartAtLogin, current.FeedPort = s.Desktop.StartsAtLogin(), s.FeedPort()
	return current
}

// Reload takes up an edit of settings.json, which the next change would otherwise overwrite.
func (s *Store) Reload() {
	if s.edited() {
		s.UseLanguage(s.Get().Language)
		s.Changed()
	}
}

// Change makes the person's changes. One that names start at login, even to off, answers the offer to turn it on.
func (s *Store) Change(changes []Setting) error {
	login := SettingOf(func(v *Settings) *bool { return &v.StartAtLogin }, true).Name
	namesLogin := slices.ContainsFunc(changes, func(change Setting) bool { return change.Name == login })
	if err := s.apply(changes); err != nil || !namesLogin {
		return err
	}
	defer s.Changed()
	if !s.Desktop.StartsAtLogin() {
		_ = s.Desktop.SetStartAtLogin(false) // A login item that is broken or switched off shows as off, and goes too.
	}
	return s.Note(func(v *Values) { v.ChoseLogin = true })
}

// apply makes all of the changes or none: a failure undoes the steps before it.
func (s *Store) apply(changes []Setting) error {
	s.changing.Lock()
	defer s.changing.Unlock()
	defer s.Changed()
	s.Reload()
	before := s.Current()
	next, err := before.With(changes...)
	if err != nil {
		return err
	}
	if err := next.check(); err != nil {
		return err
	}
	steps := []func(Settings) error{s.setStartAtLogin, s.set}
	if next.FeedPort != before.FeedPort {
		// Last, because a port that was given up may not be had again.
		steps = append(steps, func(to Settings) error { return s.SetFeedPort(to.FeedPort) })
	}
	for i, step := range steps {
		if err := step(next); err != nil {
			for _, undo := range steps[:i] {
				_ = undo(before) // The first error is the one to report.
			}
			return err
		}
	}
	if next.Language != before.Language {
		s.UseLanguage(next.Language)
	}
	return nil
}

func (s *Store) setStartAtLogin(to Settings) error {
	if to.StartAtLogin == s.Desktop.StartsAtLogin() {
		return nil
	}
	if err := s.Desktop.SetStartAtLogin(to.StartAtLogin); err != nil {
		return phrase.Failure("Could not change “Start at login”.").Because(err)
	}
	return nil
}

// Import takes each of a backup's settings that the person has not changed here.
// The feed port goes with the feeds.
func (s *Store) Import(from *Settings) ([]phrase.Text, error) {
	if from == nil {
		return nil, nil
	}
	here, imported := s.Current(), *from
	imported.FeedPort = here.FeedPort
	standard, theirs := Defaults().List(), imported.List()
	var changes []Setting
	for i, ours := range here.List() {
		// A backup from before a setting has it empty.
		if ours == standard[i] && ours != theirs[i] && theirs[i].Value != "" {
			changes = append(changes, theirs[i])
		}
	}
	if len(changes) == 0 {
		return nil, nil
	}
	if err := s.apply(changes); err != nil {
		return nil, phrase.Failure("The settings were not imported.").Because(err)
	}
	report := phrase.Of("Settings: imported, except any that you had changed here.")
	if from.StartAtLogin && !here.StartAtLogin {
		report = report.And(phrase.Of("Tokentray starts at login."))
	}
	return []phrase.Text{report}, nil
}
