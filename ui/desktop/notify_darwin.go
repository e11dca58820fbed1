package desktop

import "sync/atomic"

// ownNotifier is set by the tray, which has cgo and so can notify in the app's own name.
var ownNotifier atomic.Pointer[notifier]

type notifier struct {
	notify func(title, text string, clicked func())
	ask    func()
}

// UseNotifier makes notify show this process's notifications, and ask get permission for them. clicked may be nil.
func UseNotifier(notify func(title, text string, clicked func()), ask func()) {
	ownNotifier.Store(&notifier{notify, ask})
}

// AskToNotify asks for permission, which macOS does only once.
func (d *Desktop) AskToNotify() {
	if own := ownNotifier.Load(); own != nil {
		own.ask()
	}
}

// NotifyWithClick shows a notification, if the person allows them. Only one of the app's own can be clicked.
func (d *Desktop) NotifyWithClick(title, text string, clicked func()) {
	if own := ownNotifier.Load(); own != nil {
		own.notify(title, text, clicked)
		return
	}
	NotifyByScript(title, text)
}

const messagePrelude = `const [title, ...lines] = input.js.split("\n"), text = lines.join("\n");
const app = Application.currentApplication();
app.includeStandardAdditions = true;
`

// NotifyByScript shows a notification in Script Editor's name, which macOS drops unless that may show some.
func NotifyByScript(title, text string) {
	_ = runScript(messagePrelude+`app.displayNotification(text, {withTitle: title});`, title+"\n"+text) // It is the last resort.
}

// ShowFailure shows an alert, which needs no permission, and waits until it is closed.
func (d *Desktop) ShowFailure(title, text string) {
	if runScript(messagePrelude+`app.activate(); app.displayAlert(title, {message: text});`, title+"\n"+text) != nil {
		NotifyByScript(title, text)
	}
}

// PersonIsAvailable is true: the system does not say otherwise.
func (d *Desktop) PersonIsAvailable() bool { return true }
