package guess

import (
	"regexp"
	"slices"
	"strings"
	"sync"
)

// ChatPrefix is what Twitch's chat wants before a token.
const ChatPrefix = "oauth:"

type commentRules struct{ start, prefix, denial *regexp.Regexp }

var comments = sync.OnceValue(func() commentRules {
	return commentRules{
		start: regexp.MustCompile(`(?i)(^|[\s"',;])(#|//|--|/\*|<!--|;)|^\s*(\*|::|rem\s)`),
		// An example or a mention, and not a label as in “oauth: get one here”.
		prefix: regexp.MustCompile(`\boauth:\S|(?i:with|the|prefix|including) oauth:`),
		denial: regexp.MustCompile(`(?i)\b(without|not?|never|dont|remov|omit|strip|exclud|drop|minus|after|ohne|sin)(e|ing)?\b|` +
			`n['’]t\b|leave (out|off)|w/o|automatic|なし|不要|除`),
	}
})

// ShowsChatPrefix reports whether the key has no token yet, and its comment shows one with [ChatPrefix].
func (f File) ShowsChatPrefix() bool {
	isUnfilled := occupants().placeholder.MatchString(f.Key.Value) && !strings.ContainsAny(f.Key.Value, ":=")
	saysPrefix := false
	for _, line := range f.commentsOnKey() {
		if comments().prefix.MatchString(line) {
			if comments().denial.MatchString(line) {
				return false
			}
			saysPrefix = true
		}
	}
	return isUnfilled && saysPrefix
}

// commentsOnKey returns the comment at the end of the key's line, and those that stand directly above it.
func (f File) commentsOnKey() (found []string) {
	lines := strings.Split(strings.NewReplacer("\r\n", "\n", "\r", "\n").Replace(f.Text), "\n")
	for i, line := range slices.Backward(lines[:min(f.Key.Line, len(lines))]) {
		at := comments().start.FindStringIndex(line)
		isAllComment := at != nil && strings.TrimSpace(line[:at[0]]) == ""
		if isAbove := i < f.Key.Line-1; isAbove && !isAllComment {
			break
		}
		if at != nil {
			found = append(found, line[at[1]:])
		}
	}
	return found
}
