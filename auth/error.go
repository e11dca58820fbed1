package auth

import (
	"slices"

	"tokentray/auth/phrase"
)

// PortBusy is the fault of a redirect address that cannot be listened on.
const PortBusy phrase.Fault = "port-busy"

// The inputs of a sign-in that an error from this package can point at, beside a provider's variables.
const (
	FieldSecret   = "field:secret"
	FieldRedirect = "field:redirect"
)

// WithoutSecret rewords a refusal for a way of signing in that never sends a secret, and so cannot ask the person for one.
func WithoutSecret(refusal phrase.Text) phrase.Text {
	text := slices.Clone(refusal)
	for i := range text {
		if text[i].Pattern == wantsSecret {
			text[i].Pattern = notPublic
		}
	}
	return text
}

func isTurnedDown(err error) bool { return phrase.Explain(err).TurnedDown() }

// refusal is an error that ends what was asked about.
func refusal(text phrase.Text) *phrase.Error {
	fault := phrase.Saying(text)
	fault.Kind = phrase.Refused
	return fault
}
