package auth

import (
	"errors"
	"fmt"
	"time"
)

// Kind says what a caller should do about an [Error].
type Kind int

const (
	// passing faults lose nothing: keep everything and try again.
	passing Kind = iota
	// Refused means that the provider has ended this grant or token for good.
	Refused
	// ClientRefused means that the client id or secret is wrong. The grant may still be good.
	ClientRefused
	// badInput means that something the person typed or saved must change.
	badInput
	// PortBusy means that the redirect address cannot be listened on.
	PortBusy
)

// Error is a fault, with its cause and the next step in Message.
type Error struct {
	Kind    Kind
	Message string
	// Field names the variable at fault, if there is one.
	Field string
	// RetryAfter is how long the provider asked to be left alone.
	RetryAfter time.Duration
	// ReplyLost is set when the provider may have acted on the request.
	ReplyLost bool

	code string
}

func (e *Error) Error() string { return e.Message }

func errorf(kind Kind, format string, args ...any) *Error {
	return &Error{Kind: kind, Message: fmt.Sprintf(format, args...)}
}

func isKind(err error, kind Kind) bool {
	fault, found := errors.AsType[*Error](err)
	return found && fault.Kind == kind
}
