package host

// Desktop is what the keeper and the commands need of the person's desktop. Package ui/desktop has one for each system.
type Desktop interface {
	HasDisplay() bool
	// CheckDisplay says why no window can be opened, if the display is the cause.
	CheckDisplay() error
	HasTrayHost() bool
	OpenBrowser(address string) error
	StartsAtLogin() bool
	SetStartAtLogin(on bool) error

	// Copy puts text on the clipboard, where it outlives any window. A secret stays out of clipboard history.
	Copy(text string, secret bool) error
	// ClearIfHolds empties the clipboard if the text is still on it.
	ClearIfHolds(text string)
	CheckClipboard() error

	Notify(title, text string)
	// NotifyWithClick calls clicked, on any goroutine, when the person clicks the notification.
	NotifyWithClick(title, text string, clicked func())
	// AskToNotify raises the system's question about notifications, if it has one that is unanswered. It does not wait.
	AskToNotify()
	// PersonIsAvailable is false while a notification is known to go unseen, as during a game.
	PersonIsAvailable() bool
	// ShowFailure says that no keeper could start. It needs no tray icon and no permission.
	ShowFailure(title, text string)
}
