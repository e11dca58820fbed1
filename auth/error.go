package auth

import (
	"errors"
	"slices"
	"time"

	"tokentray/auth/phrase"
)

// Kind says what a caller should do about an [Error].
type Kind int

const (
	// passing faults lose nothing: keep everything and try again.
	passing Kind = iota
	// Refused means that the provider says, or seems to, that this grant or token has ended. Act on [Error.Definite].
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
	Kind     Kind
	Evidence Evidence
	Message  phrase.Text
	// Field names the variable at fault, if there is one.
	Field string
	// RetryAfter is how long the provider asked to be left alone.
	RetryAfter time.Duration
	// ReplyLost is set when the provider may have acted on the request.
	ReplyLost bool
	// SecretMissing is set when the provider wants a secret from a client that sent none.
	SecretMissing bool
	// ClientGone is set when the application itself is deleted or disabled, so that no secret helps.
	ClientGone bool

	code string
	said complaint
	// item counts from 1 which entry of an [[array]] holds Field, where that is known.
	item int
	// status is 0 when no reply came.
	status int
	// inconclusive is set for a reply that leaves open whether the provider acted on the request.
	inconclusive bool
	// knownMessage is set when the provider file has words for this very message, which say more than its code does.
	knownMessage bool
	// quote is the end of Message that holds the provider's own words.
	quote phrase.Text
}

func (e *Error) Error() string { return e.Message.String() }

// Dropped reports whether the request left, and no reply at all came back.
func (e *Error) Dropped() bool { return e.ReplyLost && e.status == 0 }

// MayHaveSpent reports whether a single-use token that the request carried may be used up.
func (e *Error) MayHaveSpent() bool { return e.Dropped() || e.inconclusive }

// Quote returns the provider's own words, in brackets, if it gave any.
func (e *Error) Quote() phrase.Text { return e.quote }

const tryLater phrase.Pattern = "Try again later."

// WhileRetrying is Message for a caller that tries again by itself, and so does not ask the person to.
func (e *Error) WhileRetrying() phrase.Text {
	return slices.DeleteFunc(slices.Clone(e.Message), func(s phrase.Sentence) bool { return s.Pattern == tryLater })
}

// WithoutSecret is Message for a way of signing in that never sends a secret, and so cannot ask the person for one.
func (e *Error) WithoutSecret() phrase.Text {
	text := slices.Clone(e.Message)
	for i := range text {
		if text[i].Pattern == wantsSecret {
			text[i].Pattern = notPublic
		}
	}
	return text
}

func isTurnedDown(err error) bool {
	fault, failed := errors.AsType[*Error](err)
	return failed && fault.TurnedDown()
}

func failure(kind Kind, pattern phrase.Pattern, values ...phrase.With) *Error {
	return &Error{Kind: kind, Message: phrase.Of(pattern, values...)}
}

func (e *Error) and(more phrase.Text) *Error {
	e.Message = e.Message.And(more)
	return e
}

// because adds what the cause says.
func (e *Error) because(cause error) *Error {
	if known, found := errors.AsType[*Error](cause); found {
		return e.and(known.Message)
	}
	return e.and(phrase.Given(cause.Error()))
}
