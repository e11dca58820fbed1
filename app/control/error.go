package control

import (
	"tokentray/auth/phrase"
)

// The faults that a client acts on, beside [auth.PortBusy].
const (
	SignInNeeded phrase.Fault = "sign-in-needed"
	VaultClosed  phrase.Fault = "vault-closed"
	NotRevoked   phrase.Fault = "not-revoked"
	NotRunning   phrase.Fault = "not-running"
	// Frozen means that the keeper holds its folder and does not answer.
	Frozen phrase.Fault = "frozen"
	// CannotAsk means that the provider has no address at which to check a token.
	CannotAsk phrase.Fault = "cannot-ask"
	// HostChanged means that a reconnect waits for the person to accept the error's Hosts.
	HostChanged phrase.Fault = "host-changed"
	// OtherPerson means that a reconnect was made as someone else, and is saved only by [AcceptPerson].
	OtherPerson phrase.Fault = "other-person"
	// ProbablySpent means that nothing was sent, and that a refresh waits for the person to accept the error's warning.
	ProbablySpent phrase.Fault = "probably-spent"
)

func errImpostor() error {
	return phrase.Failure("Another user's program is using this Tokentray folder, so nothing was sent to it. Set TOKENTRAY_HOME to a folder of your own.")
}
