package control

import "tokentray/auth/phrase"

// PulseState says why there is a heart rate or none.
type PulseState string

// The states of a heart-rate connection.
const (
	PulseConnecting PulseState = "connecting"
	PulseLive       PulseState = "live"
	PulseNoData     PulseState = "no-data"
	PulseOffline    PulseState = "offline"
	PulseRefused    PulseState = "refused"
	PulseNeedsPlan  PulseState = "needs-plan"
)

// Problem says what is wrong and what to do, or nothing when all is well.
func (s PulseState) Problem() phrase.Text {
	switch s {
	case PulseNoData:
		return phrase.Of("No heart rate is coming in. Check that you are wearing the monitor and that its app is running.")
	case PulseOffline:
		return phrase.Of("Offline: could not reach the heart rate service. Tokentray keeps trying.")
	case PulseRefused:
		return phrase.Of("This token may not read heart rate. Reconnect the account, and allow heart rate.")
	case PulseNeedsPlan:
		return phrase.Of("Heart rate needs a paid plan on this account. Check your subscription.")
	}
	return nil
}

// Pulse is an account's heart rate. BPM is 0 when there is no fresh reading.
type Pulse struct {
	State PulseState `json:"state"`
	BPM   int        `json:"bpm,omitempty"`
}
