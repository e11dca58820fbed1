//go:build !nogui

package words

import "tokentray/app/store/settings"

// StreamingChoices returns the settings of streaming mode, each with its label.
func StreamingChoices() (choices []settings.Streaming, labels []string) {
	return []settings.Streaming{settings.StreamingAuto, settings.StreamingOn, settings.StreamingOff},
		[]string{T("On while OBS or similar runs"), T("Always on"), T("Always off")}
}

// StreamingState says whether streaming mode is on at present.
func StreamingState(on bool) string {
	if on {
		return T("Streaming mode is on")
	}
	return T("Streaming mode is off")
}
