//go:build !nogui

package words

import "tokentray/app/control"

// StreamingChoices returns the settings of streaming mode, each with its label.
func StreamingChoices() (settings []control.Streaming, labels []string) {
	return []control.Streaming{control.StreamingAuto, control.StreamingOn, control.StreamingOff},
		[]string{T("On while OBS or similar runs"), T("Always on"), T("Always off")}
}

// StreamingState says whether streaming mode is on at present.
func StreamingState(on bool) string {
	if on {
		return T("Streaming mode is on")
	}
	return T("Streaming mode is off")
}
