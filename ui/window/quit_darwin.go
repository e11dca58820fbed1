//go:build !nogui

package window

import (
	"tokentray/app/control"
	"tokentray/auth/phrase"
)

/*
#cgo CFLAGS: -fobjc-arc
#cgo LDFLAGS: -framework Cocoa
void windowAnswerQuit(void);
*/
import "C"

// quitChosen is the package's, because the system's callback carries no Go value.
var quitChosen func()

// answerSystemQuit lets a logout go on, and makes Cmd+Q quit Tokentray. GLFW answers both with Cancel, and closes
// only the window. It must be called on the main thread, once GLFW has started.
func (w *mainWindow) answerSystemQuit() {
	quit := func() {
		ask(w.ui, control.Quit, control.None{}, func(_ control.None, err error) {
			if err == nil || phrase.Explain(err).Fault == control.NotRunning {
				w.close()
				return
			}
			w.ui.Toasts.Fault(err)
		})
	}
	quitChosen = func() { quitWithCare(w.ui, quit) }
	C.windowAnswerQuit()
}

//export windowQuitChosen
func windowQuitChosen() { quitChosen() }
