package tokenvalue

import (
	"regexp"
	"strings"
	"sync"
)

// parameterRules find and judge the parameters of an address, or of a list such as Server=x;Token=T.
type parameterRules struct {
	address, inAddress, inList    *regexp.Regexp
	token, otherToken, maybeToken *regexp.Regexp
	choice                        *regexp.Regexp
}

var parameters = sync.OnceValue(func() parameterRules {
	return parameterRules{
		address:    regexp.MustCompile(`^\w+://\S*[?&#]`),
		inAddress:  regexp.MustCompile(`(?i)[?&#]([\w.-]+)=(?:oauth(?::|%3a))?([^&#]*)`),
		inList:     regexp.MustCompile(`([\w.-]+)=([^;]*)`),
		token:      regexp.MustCompile(`(?i)token$`),
		otherToken: regexp.MustCompile(`(?i)(refresh|^id|[cx]srf|page|next|sync|continuation)[_.-]?token$`),
		maybeToken: regexp.MustCompile(`(?i)^(oauth|auth|jwt|bearer|(api[_-]?)?key)$`),
		choice:     regexp.MustCompile(`(?i)^(v?[\d.]{1,3}|true|false|yes|no|on|off|none|basic|bearer|oauth2?)$`),
	}
})

// parameterFrames returns a frame for each parameter that is likeliest to hold the token.
// A name such as access_token goes before one such as auth, which may only choose a method.
func parameterFrames(value string) []Frame {
	rules := parameters()
	isAddress := rules.address.MatchString(value)
	isList := strings.Contains(value, ";") && value[0] != '{' && !strings.Contains(strings.ToLower(value), "authorization:")
	finder := rules.inAddress
	if !isAddress && !isList {
		return nil
	} else if !isAddress {
		finder = rules.inList
	}
	var sure, possible []Frame
	for _, at := range finder.FindAllStringSubmatchIndex(value, -1) {
		name, held := value[at[2]:at[3]], value[at[4]:at[5]]
		frame := Frame{value[:at[4]], value[at[5]:]}
		isToken, isChoice := rules.token.MatchString(name), rules.choice.MatchString(held)
		switch {
		case rules.otherToken.MatchString(name):
		case isToken && !isChoice:
			sure = append(sure, frame)
		case isToken, isAddress && rules.maybeToken.MatchString(name) && !isChoice:
			possible = append(possible, frame)
		}
	}
	if len(sure) > 0 {
		return sure
	}
	return possible
}

// IsUnclear reports whether a value has several places for a token, of which [Split] takes the first.
func IsUnclear(value string) bool { return len(parameterFrames(unwrapped(value))) > 1 }
