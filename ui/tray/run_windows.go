//go:build !nogui

package tray

import (
	"strings"

	"fyne.io/systray"

	"tokentray/ui/desktop"
	"tokentray/ui/words"
)

// runIcon shows the icon until the keeper has stopped.
func (t *tray) runIcon(onReady, onExit func()) {
	desktop.RunIcon(t.ctx, func() bool {
		systray.Register(nil, onExit)
		return iconWasAdded()
	}, onReady, func() string { return words.T("Saving your sign-ins. This takes a moment.") })
}

// iconWasAdded asks in the one way that systray offers: by how a call fails. It passes on only the error's text.
func iconWasAdded() bool {
	err := systray.SetIconFromFilePath("")
	return err == nil || !strings.Contains(err.Error(), systray.ErrTrayNotReadyYet.Error())
}
