//go:build !nogui

package window

import (
	"fyne.io/fyne/v2"
	"github.com/go-gl/glfw/v3.3/glfw"

	"tokentray/ui/kit"
)

// sizePreference is kept by Fyne, and is no setting: it suits this screen alone, so no backup carries it.
const sizePreference = "window-size"

var firstSize = fyne.NewSize(500, 660)

// titleBar is more than any system's, in Fyne's units.
const titleBar = 40

// place gives the window its last size, or as much of that as the screen has room for, and centres it.
// Fyne learns the screen's scale only as the window is shown, so call it before that and again after.
func (w *mainWindow) place() {
	size := firstSize
	if last := w.app.Preferences().IntList(sizePreference); len(last) == 2 {
		size = fyne.NewSize(float32(last[0]), float32(last[1]))
	}
	window, monitor := w.ui.window, openingMonitor()
	if monitor != nil {
		size = size.Min(centredRoom(monitor, window.Canvas().Scale()))
	}
	w.placedSize = size.Max(fyne.NewSquareSize(kit.MinWidth))
	if w.placedSize == window.Canvas().Size() {
		return
	}
	window.Resize(w.placedSize)
	if monitor != nil { // Fyne panics if it is to centre a window with no monitor attached.
		window.CenterOnScreen()
	}
}

// rememberSize keeps only a size that the person has chosen, and not one that a small screen has forced.
func (w *mainWindow) rememberSize() {
	const rounding = 2
	size := w.ui.window.Canvas().Size()
	change := size.Subtract(w.placedSize)
	isResized := max(change.Width, -change.Width, change.Height, -change.Height) > rounding
	if isResized && !size.IsZero() { // On Windows, a minimised window has no size.
		w.app.Preferences().SetIntList(sizePreference, []int{int(size.Width), int(size.Height)})
	}
}

// openingMonitor is the one on which Fyne centres a new window, or nil if none is attached.
func openingMonitor() *glfw.Monitor {
	for _, monitor := range glfw.GetMonitors() {
		if x, y := monitor.GetPos(); x == 0 && y == 0 {
			return monitor
		}
	}
	return glfw.GetPrimaryMonitor()
}

// centredRoom is the largest window that stays clear of the taskbar and other panels, title bar included.
// Fyne centres on the whole screen, so the nearer edge of the work area decides.
func centredRoom(monitor *glfw.Monitor, scale float32) fyne.Size {
	x, y := monitor.GetPos()
	screen := monitor.GetVideoMode()
	centreX, centreY := x+screen.Width/2, y+screen.Height/2
	left, top, width, height := monitor.GetWorkarea()
	beside := float32(min(centreX-left, left+width-centreX)) / scale
	above, below := float32(centreY-top)/scale-titleBar, float32(top+height-centreY)/scale
	return fyne.NewSize(2*beside, 2*min(above, below))
}
