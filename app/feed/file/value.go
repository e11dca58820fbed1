package file

import (
	"slices"
	"strings"

	"tokentray/app/feed/tokenvalue"
)

// framed returns what goes in the old value's place: the new one, after the chosen prefix or else in the old one's frame.
func (r *record) framed(old, value string, chosen *string) string {
	switch {
	case r.Reading:
		return value
	case chosen != nil:
		r.Frame = tokenvalue.Frame{Before: *chosen}
		if r.HoldsSettings() {
			return *chosen + value // The person has spelled it out.
		}
	case old != "":
		r.Frame, _ = r.Split(old)
	}
	return r.Around(value)
}

// hasOtherFrame reports whether the value has settings around its token, which a write in this frame would lose.
func (r *record) hasOtherFrame(value string, kept tokenvalue.Frame) bool {
	frame, _ := kept.Split(value)
	return frame.HoldsSettings() && frame != kept && !slices.Contains(r.Copied, fingerprint(value))
}

// canOverwrite reports whether nothing is lost by a write in the frame.
func (r *record) canOverwrite(value string, frame tokenvalue.Frame) bool {
	return r.knows(value) && !r.hasOtherFrame(value, frame)
}

// looksLikeAValue reports whether a whole file's text could be an earlier value, pasted by hand.
func (r *record) looksLikeAValue(text string) bool {
	if r.Reading {
		return isReading(text)
	}
	frame, word := tokenvalue.Split(strings.TrimPrefix(text, r.Before))
	return !frame.HoldsSettings() && !strings.ContainsFunc(strings.TrimRight(word, "="), func(r rune) bool {
		return r <= ' ' || r > '~' || strings.ContainsRune("={[<,;", r)
	})
}

func isReading(text string) bool { return len(text) <= 3 && strings.Trim(text, "0123456789") == "" }
