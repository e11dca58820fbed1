//go:build !nogui

package window

import (
	"cmp"
	"encoding/json"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/lang"

	"tokentray/ui/words"
)

// useLanguage reports whether the setting has changed. The process starts in the system's language.
func (w *mainWindow) useLanguage() (changed bool) {
	setting := cmp.Or(w.ui.snapshot.Settings.Language, w.language) // A slow keeper leaves the first snapshot empty.
	if setting == w.language {
		return false
	}
	w.language = setting
	words.Use(setting)
	// Fyne writes the menu of a text field itself, in the system's language, so that is given our words.
	menu, _ := json.Marshal(map[string]string{
		"Undo": words.T("Undo"), "Redo": words.T("Redo"), "Cut": words.T("Cut"),
		"Copy": words.T("Copy"), "Paste": words.T("Paste"), "Select all": words.T("Select all"),
	})
	_ = lang.AddTranslationsForLocale(menu, fyne.Locale(lang.SystemLocale().LanguageString())) // The menu then stays as it was.
	return true
}

// applyLanguage makes the pages anew after a change, since each holds its words.
func (w *mainWindow) applyLanguage() {
	u := w.ui
	inSettings := u.Pages.Top().Title == words.T("Settings")
	if !w.useLanguage() {
		return
	}
	w.root, u.customProvider = rootState{}, nil
	u.Dialogs.Close()
	u.Toasts.Hide()
	u.Pages.Home()
	if inSettings {
		u.Pages.Push(settingsPage(u))
	}
}
