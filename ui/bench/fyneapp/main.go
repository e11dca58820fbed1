//go:build !nogui

// Command fyneapp is the Fyne baselines: "tray" is an empty hidden tray app,
// "empty" an empty window, and "label" a window with one ticking label.
package main

import (
	"os"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/app"
	"fyne.io/fyne/v2/driver/desktop"
	"fyne.io/fyne/v2/widget"
)

func main() {
	a := app.NewWithID("app.tokentray.Baseline")
	w, label := a.NewWindow("Baseline"), widget.NewLabel("")
	w.SetContent(label)
	w.Resize(fyne.NewSize(500, 660)) // The size of Tokentray's.
	switch os.Args[1] {
	case "tray":
		a.(desktop.App).SetSystemTrayMenu(fyne.NewMenu("Baseline", fyne.NewMenuItem("Open", w.Show)))
		// As for Tokentray, the window has been opened and closed.
		time.AfterFunc(2*time.Second, func() { fyne.Do(w.Hide) })
	case "label":
		go func() {
			for now := range time.Tick(time.Second) {
				fyne.Do(func() { label.SetText(now.Format(time.TimeOnly)) })
			}
		}()
	}
	w.ShowAndRun()
}
