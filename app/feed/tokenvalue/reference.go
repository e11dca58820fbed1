package tokenvalue

import (
	"regexp"
	"strings"
	"sync"
)

var reference = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(strings.Join([]string{
		`[$#%]\{|[$%]\(|\{[{%]|<%`,            // ${X}, #{X}, $(X), %(X)s, {{ X }}, <%= X %>
		`(^|[\s:=/])\$[A-Za-z_]`,              // $X, $env:X
		`^%\w+%\W|%[A-Za-z_][\w.:()-]*%$`,     // %X%, %env(X)%
		`^\{?(env|file):|^op://|^os\.environ`, // {env:X}, and 1Password's op://vault/item/field
		`^ENC[\[(]|^encrypted:`,               // Decrypted as the file is read, by SOPS, Jasypt or dotenvx.
	}, "|"))
})

// IsReference reports whether the token's place tells a program where to get it, as Bearer ${TOKEN} does.
// People write that to keep the token out of the file.
func IsReference(value string) bool {
	frame, token := Split(value)
	return reference().MatchString(strings.TrimSpace(token)) || token == "" && strings.HasPrefix(frame.After, "#{")
}
