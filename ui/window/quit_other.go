//go:build !nogui && !darwin

package window

// answerSystemQuit does nothing: only macOS asks a program, and not its window, to quit.
func (w *mainWindow) answerSystemQuit() {}
