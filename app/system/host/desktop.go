package host

// These are what only some systems' desktops can do, beside app.Desktop. The keeper finds each by a type assertion,
// so every system that has one says so to the compiler, in the files abilities_SYSTEM.go of ui/desktop.

// ClickNotifier knows when a notification is clicked.
type ClickNotifier interface {
	// NotifyWithClick shows a notification, and calls clicked, on any goroutine, when the person clicks it.
	NotifyWithClick(title, text string, clicked func())
}

// PermissionAsker shows no notification until the person has allowed them.
type PermissionAsker interface {
	// AskToNotify raises the system's question, unless that has been answered. It does not wait.
	AskToNotify()
}

// PresenceChecker knows when a reminder had better wait.
type PresenceChecker interface {
	// PersonIsAvailable is false while a notification would go unseen, as during a game.
	PersonIsAvailable() bool
}

// FailureShower needs a running keeper for a notification, and has another way to say that none could start.
type FailureShower interface {
	ShowFailure(title, text string)
}

// DisplayChecker has a display that can be out of reach.
type DisplayChecker interface {
	CheckDisplay() error
}

// LanguageUser is a graphical part that can speak another language than the system's.
type LanguageUser interface {
	UseLanguage(setting string)
}
