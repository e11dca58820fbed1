// Package tokenvalue finds the token within a setting's value: after a prefix, in a header line or in an address.
//
// Start at [Split].
package tokenvalue

import (
	"net/url"
	"regexp"
	"strings"
	"sync"
)

// Frame is what stands around a token. Its JSON is part of the stored format.
type Frame struct {
	Before string `json:"prefix,omitempty"`
	After  string `json:"suffix,omitempty"`
}

// shapes are tried in order, on a value with no parameter for a token. Each has three groups: before, the token, and after.
var shapes = sync.OnceValue(func() (compiled []*regexp.Regexp) {
	const header = `(?:(?:proxy-)?authorization|client-id|x-[a-z-]*(?:token|key|auth)) *[:=] *`
	for _, shape := range []string{
		`(\w+://(?:[^/:@\s]*:(?:oauth:)?)?)([^/@\s]*)(@\S+)`,      // https://oauth2:T@host
		`(\{.*?"access_?token" *: *")([^"\\]*)(".*\})`,            // {"access_token":"T"}
		`(.+\bauthorization: *(?:bearer|oauth) +)([^\s'",]*)(.*)`, // -H 'Authorization: Bearer T'
		`(authorization: *(?:bearer|oauth) +)([^\s,]*)(,.+)`,
		`((?:` + header + `|pass )?oauth:|(?:` + header + `)?bearer +)(.*)()`, // oauth:T, Authorization: Bearer T
		`(` + header + `(?:(?:oauth|token|bot) +)?)(.*)()`,                    // Authorization=OAuth T
		`((?:oauth|token) +)(\S+)()`,                                          // OAuth T
	} {
		compiled = append(compiled, regexp.MustCompile(`(?i)\A`+shape+`\z`))
	}
	return compiled
})

// Split returns a value's token, and what is around it. A value of no known shape is all token.
func Split(value string) (Frame, string) {
	lower := strings.ToLower(value)
	saysPasteHere := strings.HasSuffix(lower, " here") && !strings.ContainsAny(value, ":=")
	isPlaceholder := lower == "oauth token" || saysPasteHere && !strings.HasPrefix(lower, "bearer ")
	switch {
	case lower == "bearer", strings.HasPrefix(lower, "authorization") && strings.HasSuffix(lower, "bearer"):
		return Frame{Before: value + " "}, "" // Its space was trimmed.
	case !strings.ContainsAny(value, ":= "), isPlaceholder:
		return Frame{}, value
	}
	bare := unwrapped(value)
	if frames := parameterFrames(bare); len(frames) > 0 {
		return frames[0], frames[0].tokenIn(bare)
	}
	for _, shape := range shapes() {
		if parts := shape.FindStringSubmatch(bare); parts != nil {
			frame := Frame{parts[1], parts[3]}
			return frame, frame.tokenIn(bare)
		}
	}
	return Frame{}, value
}

// Split keeps to this frame if the value still has it, wherever else a token could go. Otherwise it is [Split].
func (f Frame) Split(value string) (Frame, string) {
	rest, hasBefore := strings.CutPrefix(value, f.Before)
	token, hasAfter := strings.CutSuffix(rest, f.After)
	isOneWord := !strings.ContainsAny(token, `&#;:@,"' `) && !strings.Contains(strings.ToLower(token), "%3a")
	if f.HoldsSettings() && hasBefore && hasAfter && isOneWord {
		return f, f.tokenIn(value)
	}
	return Split(value)
}

// tokenIn takes a value that has this frame.
func (f Frame) tokenIn(value string) string {
	token := value[len(f.Before) : len(value)-len(f.After)]
	if decoded, err := url.PathUnescape(token); err == nil && f.isAddress() {
		return decoded
	}
	return token
}

// unwrapped takes off the brackets of a placeholder such as <oauth:your token>.
func unwrapped(value string) string {
	value = strings.TrimLeft(value, " \u00a0")
	if len(value) > 2 && strings.Contains("<> []", value[:1]+value[len(value)-1:]) {
		return value[1 : len(value)-1]
	}
	return value
}

// Around returns the value that has the token in this frame.
func (f Frame) Around(token string) string {
	if own, bare := Split(token); f != (Frame{}) && !own.HoldsSettings() {
		token = bare // A pasted token can come with a prefix.
	}
	if f.isAddress() {
		token = strings.ReplaceAll(url.QueryEscape(token), "+", "%20")
	}
	return f.Before + token + f.After
}

func (f Frame) isAddress() bool {
	return strings.Contains(f.Before, "://") && !strings.HasPrefix(f.Before, "{")
}

// HoldsSettings reports whether the frame is more than a prefix, so that something of the person's would go with it.
func (f Frame) HoldsSettings() bool {
	return f.isAddress() || f.After != "" || strings.ContainsAny(f.Before, `;'"`)
}

var maybeSecret = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`((?:^|[?&#;])[^=&#;/]*=|://[^/:@]*:|": *")[^&#;@"]+|([^/]/)[\w-]{12,}|[\w-]{20,}`)
})

// Masked returns the frame with nothing in it that could be a secret.
func (f Frame) Masked() Frame {
	if !f.HoldsSettings() {
		return f
	}
	mask := func(text string) string { return maybeSecret().ReplaceAllString(text, "${1}${2}••••") }
	return Frame{mask(f.Before), mask(f.After)}
}
