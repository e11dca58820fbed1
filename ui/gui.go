//go:build !nogui

package ui

import (
	"fyne.io/fyne/v2"
	"github.com/go-gl/glfw/v3.3/glfw"

	"tokentray/app/cli"
	"tokentray/app/control"
	"tokentray/auth/phrase"
	"tokentray/ui/desktop"
	"tokentray/ui/locale"
	"tokentray/ui/tray"
	"tokentray/ui/window"
	"tokentray/ui/words"
)

// gui implements [cli.GUI] with the tray and the window.
type gui struct {
	manifest manifest
	desktop  *desktop.Desktop
}

func newGUI(m manifest, d *desktop.Desktop) cli.GUI {
	locale.Restore()
	return gui{m, d}
}

func (m manifest) metadata() fyne.AppMetadata {
	d := m.Details
	return fyne.AppMetadata{ID: d.ID, Name: d.Name, Version: d.Version, Build: d.Build, Migrations: m.Migrations}
}

func (g gui) Tray(client control.Client, keeper, stop func()) {
	tray.Run(client, g.desktop, keeper, stop)
}

func (g gui) Window(client control.Client, show control.ShowRequest, startKeeper func() error) (opened bool) {
	return window.Run(window.Options{
		Client:        client,
		Desktop:       g.desktop,
		Metadata:      g.manifest.metadata(),
		Show:          show,
		StartKeeper:   startKeeper,
		WatchDarkMode: g.desktop.WatchDarkMode,
	})
}

func (gui) UseLanguage(setting string) { words.Use(setting) }

func (gui) Translate(text phrase.Text) string { return words.Say(text) }

// ProbeOpenGL asks for the OpenGL version that Fyne needs, in a window that is never shown.
func (gui) ProbeOpenGL() error {
	if err := glfw.Init(); err != nil {
		return err
	}
	defer glfw.Terminate()
	glfw.WindowHint(glfw.Visible, glfw.False)
	glfw.WindowHint(glfw.ContextVersionMajor, 2)
	_, err := glfw.CreateWindow(1, 1, "", nil, nil)
	return err
}
