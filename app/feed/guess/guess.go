// Package guess is all the guessing about a settings file: which key takes the token, and why its program might still
// not work. It goes by names and values alone, so the person can overrule whatever it says.
//
// Start at [RoleOf], and at [File] for what follows from the keys together.
package guess

import (
	"regexp"
	"slices"
	"strings"
	"sync"

	"tokentray/app/feed/format"
)

// Role is what a key is for. Those that can take a token come first, the likeliest first.
type Role int

// The roles.
const (
	Token Role = iota
	Password
	Other
	ClientID
	User
	// The rest are for what Tokentray never hands out.
	RefreshToken
	Secret
	WholeSignIn
)

type rule struct {
	name, value *regexp.Regexp
	role        Role
}

// rules are tried in order, on a key's name in small letters with nothing between its words, and on its value.
var rules = sync.OnceValue(func() (compiled []rule) {
	for _, r := range []struct {
		name, value string
		role        Role
	}{
		{``, `^\s*\{.*"refresh_?token"|[?&#;]refresh_?token=`, WholeSignIn},
		{``, `^client-id *[:=]`, ClientID},
		{`refresh(token|key)?$`, `^(\d*\.?\d+[a-z]{0,3}|true|false|yes|no|on|off)$`, Other},
		{`refreshtoken(ur[il]|endpoint|expir|file|path)|autorefresh$`, ``, Other},
		{`refreshtoken|refresh(key|code)?$`, ``, RefreshToken},
		{`refresh|publickey`, ``, Other},
		{`token$`, ``, Token},
		{`secret(key)?$|clientsecret|streamkey`, ``, Secret},
		{``, `^(oauth:|bearer |authorization\b)|^\w+://.*[?&#]\w*token=`, Token},
		{`clientid|appid$`, ``, ClientID},
		{`(user|username|nick|nickname|botname|login)$`, ``, User},
		{`secret|ur[il]|endpoint|expir|type|file|path|scope|client|username`, ``, Other},
		{`token|oauth|jwt|bearer|authorization`, ``, Token},
		{`apikey|authkey|pass|^auth$`, ``, Password},
		{``, ``, Other},
	} {
		compiled = append(compiled, rule{regexp.MustCompile(r.name), regexp.MustCompile(`(?is)` + r.value), r.role})
	}
	return compiled
})

var (
	notALetterOrDigit = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`[^\pL\d]+`) })
	// commonWords say what a key holds, and not whose it is. The longest match counts.
	commonWords = sync.OnceValue(func() *regexp.Regexp {
		return regexp.MustCompilePOSIX(`refresh|access|token|o?auth|client|secret|user|nick|name|login|bot|api|app|key|id|` +
			`pass(word)?|account|options?|config|settings?|identity|credentials?|default|general|value|[-_.: $]`)
	})
)

func joined(name string) string {
	return notALetterOrDigit().ReplaceAllString(strings.ToLower(name), "")
}

// RoleOf goes by a key's name and value.
func RoleOf(key format.Key) Role {
	name := lastName(key)
	matches := func(r rule) bool { return r.name.MatchString(name) && r.value.MatchString(key.Value) }
	return rules()[slices.IndexFunc(rules(), matches)].role
}

// lastName returns a key's own name, joined with its group's where it says nothing alone.
func lastName(key format.Key) string {
	const digits = "0123456789"
	names := strings.Split(key.Path, ".")
	name := joined(names[len(names)-1])
	if len(names) == 1 {
		return name
	}
	group := joined(names[len(names)-2])
	isGeneric := slices.Contains([]string{"value", "default", "access", "id"}, name) || strings.Trim(name, digits) == ""
	isRefreshToken := name == "token" && strings.HasSuffix(group, "refresh")
	if isGeneric || isRefreshToken {
		return group + strings.Trim(strings.NewReplacer("value", "", "default", "").Replace(name), digits)
	}
	return name
}

// Offered returns the keys that could take a token, the likely ones first.
func Offered(keys []format.Key) []format.Key {
	var byRole [Other + 1][]format.Key
	for _, key := range keys {
		if role := RoleOf(key); role < RefreshToken {
			byRole[min(role, Other)] = append(byRole[min(role, Other)], key)
		}
	}
	return slices.Concat(byRole[:]...)
}
