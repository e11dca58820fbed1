//go:build !nogui

package window

import "tokentray/ui/kit"

// watchSystemLook sends "light" or "dark" for how the system looks, and again at each change.
// Fyne would do that only for a program that has no theme of its own.
func watchSystemLook(options Options) <-chan string {
	looks := make(chan string, 1)
	go func() {
		defer close(looks)
		options.WatchDarkMode(func(dark bool) {
			if dark {
				looks <- "dark"
			} else {
				looks <- "light"
			}
		})
	}()
	return looks
}

func (w *mainWindow) followSystemLook(looks <-chan string) {
	for look := range looks {
		w.ui.Tasks.Post(func() {
			w.systemLook = look
			w.applyTheme()
		})
	}
}

// applyTheme changes the theme only when it must, because that empties Fyne's caches.
func (w *mainWindow) applyTheme() {
	wanted := kit.Theme{Choice: w.systemLook}
	if chosen := w.ui.snapshot.Settings.Theme; chosen == "light" || chosen == "dark" {
		wanted.Choice = chosen
	}
	if wanted != w.theme {
		w.theme = wanted
		w.app.Settings().SetTheme(wanted)
	}
}
