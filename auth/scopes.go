package auth

import (
	"maps"
	"net/url"
	"regexp"
	"slices"
	"strings"
	"unicode"

	"tokentray/auth/phrase"
)

// Purpose is something that a token can be for, with the scopes that it needs.
type Purpose struct {
	Description string   `toml:"description" json:"description"`
	Scopes      []string `toml:"scopes" json:"scopes"`
}

// OfferedScopes returns the names of the scopes that a person can tick.
func (p *Provider) OfferedScopes() (names []string) {
	for _, choice := range p.ScopeChoices {
		names = append(names, choice.Name)
	}
	return names
}

// KnownScopes returns each scope that the provider's file names, once.
func (p *Provider) KnownScopes() []string {
	included := slices.Sorted(maps.Values(p.ScopeIncludes))
	return SplitScopes(strings.Join(slices.Concat(p.OfferedScopes(), p.Scopes, p.IRCScopes, p.OtherScopes, included), " "))
}

func (p *Provider) checkPurposes() *phrase.Error {
	offered := p.OfferedScopes()
	return checkEach(p.Purposes, func(purpose *Purpose) *phrase.Error {
		purpose.Description = phrase.Printable(purpose.Description)
		purpose.Scopes = SplitScopes(strings.Join(purpose.Scopes, " "))
		if purpose.Description == "" || len(purpose.Scopes) == 0 {
			return keyFault("purposes.scopes", "Each purpose needs a description and scopes. Add what is missing.")
		}
		for _, scope := range purpose.Scopes {
			if !slices.Contains(offered, scope) {
				return keyFault("purposes.scopes", "{{.Key}} names “{{.Scope}}”. Add it under [[scope_choices]] too.", phrase.With{"Scope": scope})
			}
		}
		return nil
	})
}

// ReadScopes reads a list as people copy it from a program's guide: as words, code, Markdown or a sign-in address.
// A scope that is known is kept as it is, whatever signs it holds.
func ReadScopes(pasted string, known []string) ([]string, error) {
	if strings.TrimSpace(pasted) == "*" { // Alone it is no bullet.
		return []string{"*"}, nil
	}
	if param := regexp.MustCompile(`(?i)[?&;#](?:user_)?scopes?=([^&#)>]*)`).FindStringSubmatch(pasted); param != nil {
		pasted = param[1]
		if decoded, err := url.QueryUnescape(pasted); err == nil {
			pasted = decoded
		}
	} else if strings.Contains(pasted, "client_id=") {
		return nil, phrase.Failure("That address contains no permissions. Copy the full address, or the list of permissions (scopes) itself.")
	}
	// Where the scopes are marked as code, plain words are the prose around them.
	pasted = regexp.MustCompile("```(json|js|text|txt|yaml|env)?(\\s|$)").ReplaceAllString(pasted, " ")
	var scopes []string
	parts := strings.Split(pasted, "`")
	for i, part := range parts {
		isProse := len(parts) > 2 && i%2 == 0
		for _, word := range strings.Fields(strings.ReplaceAll(part, ",", " ")) {
			switch {
			case slices.Contains(known, word):
				scopes = append(scopes, word)
			case !isProse || strings.ContainsAny(strings.Trim(word, ".:"), ":_."):
				scopes = append(scopes, scopesInWord(word)...)
			}
		}
	}
	return SplitScopes(strings.Join(scopes, " ")), nil
}

// scopesInWord takes off what joins, wraps and labels scopes, and drops bullets and numbers of a list.
func scopesInWord(word string) (scopes []string) {
	word = regexp.MustCompile(`(?i)^["']?\w*scopes?["']?(=|:$|:["'\[])`).ReplaceAllString(word, "")
	word = regexp.MustCompile(`(?i)%(20|2C|3A|2F)`).ReplaceAllStringFunc(word, func(escape string) string {
		sign, _ := url.PathUnescape(escape) // The pattern allows only good ones.
		return sign
	})
	for scope := range strings.FieldsFuncSeq(word, func(r rune) bool { return strings.ContainsRune(` ,+;|"'“”‘’[]•·◦`, r) }) {
		isMark := !strings.ContainsFunc(scope, unicode.IsLetter) && (strings.Trim(scope, "0123456789") != "")
		if !isMark && !slices.Contains([]string{"and", "scope", "scopes"}, strings.ToLower(scope)) {
			scopes = append(scopes, strings.TrimSuffix(scope, "."))
		}
	}
	return scopes
}
