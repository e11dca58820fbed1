package phrase

import (
	"slices"
	"strings"
	"time"
)

// Verdict is what a failed request to a provider means. auth/verdict.go decides it, and the keeper acts on it.
// The zero value is an outage, which loses nothing: keep everything and try again.
type Verdict struct {
	Kind     Kind
	Evidence Evidence
	// RetryAfter is how long the provider asked to be left alone.
	RetryAfter time.Duration
	// ReplyLost is set when the provider may have acted on the request.
	ReplyLost bool
	// Inconclusive is set for a reply that leaves open whether it did.
	Inconclusive bool
	// SecretMissing is set when the provider wants a secret from a client that sent none.
	SecretMissing bool
	// ClientGone is set when the app itself is deleted or disabled, so that no secret helps.
	ClientGone bool

	// Status is 0 when no reply came. Code is the reply's error code, or the standard one that its Words suggest.
	Status      int
	Code, Words string
	// Quote is the end of the message that has the provider's own words, in brackets.
	Quote Text
	// KnownMessage is set when the provider file explains these very words, which says more than their code does.
	KnownMessage bool
}

// Kind says what the provider has refused.
type Kind int

// The kinds of verdict.
const (
	// Passing refuses nothing for good.
	Passing Kind = iota
	// Refused means that the provider says, or seems to, that this grant or token has ended. Act on [Verdict.Definite].
	Refused
	// ClientRefused means that the client ID or secret is wrong. The grant may still be good.
	ClientRefused
)

// Evidence grades what a verdict rests on.
type Evidence int

// From the strongest to the weakest.
const (
	// Stated is a standard code, one that the provider file names, or a plain outage.
	Stated Evidence = iota
	// FromWords is a guess from the wording of the reply.
	FromWords
	// Unexplained is a request that was turned down with nothing but a status, or a code that says nothing of the grant.
	Unexplained
)

// Definite reports whether the grant or token has certainly ended. Nothing else may end a sign-in.
func (v Verdict) Definite() bool { return v.Kind == Refused && v.Evidence == Stated }

// Doubtful reports whether the refusal may be a mistake. Only time can tell: keep everything, and ask again.
// A request for a secret that was not sent is plain enough, however it is worded.
func (v Verdict) Doubtful() bool { return v.Evidence != Stated && !v.SecretMissing }

// TurnedDown tells an answer of "no", however sure, from an outage.
func (v Verdict) TurnedDown() bool { return v.Definite() || v.Doubtful() || v.Kind == ClientRefused }

// Dropped reports whether the request left, and no reply at all came back.
func (v Verdict) Dropped() bool { return v.ReplyLost && v.Status == 0 }

// MayHaveSpent reports whether a single-use token that the request carried may be used up.
func (v Verdict) MayHaveSpent() bool { return v.Dropped() || v.Inconclusive }

// TryLater is the advice for an outage.
const TryLater Pattern = "Try again later."

// WhileRetrying is the message for a caller that tries again by itself, and so does not ask the person to.
func (e *Error) WhileRetrying() Text {
	return slices.DeleteFunc(slices.Clone(e.Message), func(s Sentence) bool { return s.Pattern == TryLater })
}

// The sentences that quote a provider or the network.
const (
	Quoted      Pattern = "({{.Said}})"
	Unreadable  Pattern = "The reply from {{.Provider}} could not be read ({{.Reason}})."
	Unreachable Pattern = "Could not reach {{.Provider}} ({{.Reason}}). Check the internet connection."
)

// WithoutCodes leaves out what a provider or the network said in its own words, which is for a history.
func (t Text) WithoutCodes() (plain Text) {
	for _, s := range t {
		switch provider := (With{"Provider": s.Values["Provider"]}); s.Pattern {
		case Quoted:
		case Unreadable:
			plain = plain.And(Of("The reply from {{.Provider}} could not be read.", provider))
		case Unreachable:
			plain = plain.And(Of("Could not reach {{.Provider}}. Check the internet connection.", provider))
		default:
			// Earlier releases stored a refusal as one piece of English, with the quote at its end.
			before, quote, _ := strings.Cut(string(s.Pattern), ". (")
			if len(s.Values) == 0 && strings.HasSuffix(quote, ")") {
				s.Pattern = Pattern(before + ".")
			}
			plain = append(plain, s)
		}
	}
	return plain
}
