//go:build !nogui

package tray

/*
#cgo CFLAGS: -fobjc-arc
#cgo LDFLAGS: -framework Cocoa -framework UserNotifications
#include <stdbool.h>
#include <stdlib.h>

void trayListenForReopen(void);
bool trayPrepareNotifications(void);
void trayAskToNotify(void);
void trayNotify(char *identifier, char *title, char *text);
*/
import "C"

import (
	"sync"
	"unsafe"

	"fyne.io/systray"

	"tokentray/app/control"
	"tokentray/ui/desktop"
)

// These are the package's, because the system's callbacks carry no Go value.
var (
	// showWindow is set before the first callback can come.
	showWindow func()
	// onClick holds a func() for each notification's identifier.
	onClick sync.Map
)

// runIcon shows the icon until the keeper has stopped.
func (t *tray) runIcon(onReady, onExit func()) {
	showWindow = func() { t.openWindow(control.ShowRequest{}) }
	if C.trayPrepareNotifications() {
		desktop.UseNotifier(notify, func() { C.trayAskToNotify() })
	}
	systray.Run(func() {
		C.trayListenForReopen()
		onReady()
	}, onExit)
}

// notify lets an alert replace the last one of its title, and a confirmation the last confirmation.
func notify(title, text string, clicked func()) {
	identifier := "confirmation"
	if clicked != nil {
		identifier = "alert " + title
		onClick.Store(identifier, clicked)
	}
	texts := []*C.char{C.CString(identifier), C.CString(title), C.CString(text)}
	C.trayNotify(texts[0], texts[1], texts[2])
	for _, text := range texts {
		C.free(unsafe.Pointer(text))
	}
}

//export trayReopened
func trayReopened() { go showWindow() }

//export trayNotificationClicked
func trayNotificationClicked(identifier *C.char) {
	if clicked, found := onClick.Load(C.GoString(identifier)); found {
		go clicked.(func())()
		return
	}
	go showWindow()
}

//export trayNotificationFailed
func trayNotificationFailed(title, text *C.char) {
	go desktop.NotifyByScript(C.GoString(title), C.GoString(text))
}
