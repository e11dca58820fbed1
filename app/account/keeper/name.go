package keeper

// This file names accounts, and decides which names streaming mode may show.

import (
	"cmp"
	"fmt"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"tokentray/app/control"
	"tokentray/auth"
	"tokentray/auth/phrase"
)

const maxNameLength = 100

// label is what an account is called. Commands find it by either name.
type label struct {
	Name string `json:"name"`
	// ScreenName is what streaming mode shows: Name, or a stand-in if Name says who the person is at the provider.
	ScreenName string `json:"screen_name,omitempty"`
}

// openLabel is a name that streaming mode may show.
func openLabel(name string) label { return label{name, name} }

func (l label) shown(streaming bool) string {
	if streaming {
		return l.ScreenName
	}
	return l.Name
}

// named needs mu held.
func (k *Keeper) named(name string) (found *account) {
	for _, a := range k.accounts {
		if strings.EqualFold(a.Name, name) {
			return a
		}
		if name != "" && strings.EqualFold(a.ScreenName, name) {
			found = a
		}
	}
	return found
}

// isTaken does not count stand-ins: [Keeper.moveStandIns] finds them another. It needs mu held.
func (k *Keeper) isTaken(name string, except *account) bool {
	other := k.named(name)
	return other != nil && other != except && strings.EqualFold(other.Name, name)
}

// CheckName returns the name cleaned, if a new account can have it.
func (k *Keeper) CheckName(typed string) (string, error) { return k.checkName(typed, nil) }

// checkName returns the name cleaned, if no account but owner has it.
func (k *Keeper) checkName(typed string, owner *account) (string, error) {
	k.mu.Lock()
	defer k.mu.Unlock()
	name := phrase.Printable(typed)
	switch {
	case name == "":
		return "", phrase.Failure("The name is empty. Type one.").At(control.FieldName)
	case utf8.RuneCountInString(name) > maxNameLength:
		return "", phrase.Failure("The name is longer than {{.Count}} characters. Shorten it.",
			phrase.With{"Count": strconv.Itoa(maxNameLength)}).At(control.FieldName)
	case k.isTaken(name, owner):
		return "", phrase.Failure("Another account is already called “{{.Name}}”. Choose another name, or reconnect that account.",
			phrase.With{"Name": name}).At(control.FieldName)
	}
	return name, nil
}

func shortName(name string) string {
	runes := []rune(name)
	return phrase.Printable(string(runes[:min(len(runes), maxNameLength)]))
}

func numberUntilFree(wanted string, taken func(string) bool) string {
	stem := shortName(wanted)
	name := stem
	for n := 2; taken(name); n++ {
		name = fmt.Sprintf("%s %d", stem, n)
	}
	return name
}

// freeName numbers a name until no account has it. It needs mu held.
func (k *Keeper) freeName(wanted string) string {
	return numberUntilFree(wanted, func(name string) bool { return k.isTaken(name, nil) })
}

// unusedName also avoids the stand-ins. It needs mu held.
func (k *Keeper) unusedName(wanted string) string {
	return numberUntilFree(wanted, func(name string) bool { return k.named(name) != nil })
}

// newLabel names a new account: as typed, or else after its provider.
func (k *Keeper) newLabel(typed, provider string, person auth.Person) label {
	k.mu.Lock()
	defer k.mu.Unlock()
	if typed != "" {
		return openLabel(k.freeName(typed))
	}
	plain := k.unusedName(provider)
	if isFirst := plain == shortName(provider); isFirst || !hasPublicLogin(person) {
		return openLabel(plain)
	}
	return label{Name: k.unusedName(provider + " " + person.Login), ScreenName: plain}
}

// hasPublicLogin is false for a login that spells out a first and a last name.
func hasPublicLogin(person auth.Person) bool {
	login, words := strings.ToLower(person.Login), strings.Fields(strings.ToLower(person.Name))
	spellsName := len(words) > 1 && strings.Contains(login, words[0]) && strings.Contains(login, words[len(words)-1])
	// Any other character marks an email address, or the first.last of a workplace.
	isForeign := func(c rune) bool { return !unicode.IsLetter(c) && !unicode.IsNumber(c) && c != '_' && c != '-' }
	return login != "" && !strings.ContainsFunc(login, isForeign) && !spellsName
}

// importedLabel keeps the name of an account from a backup, as far as it is free here.
func (k *Keeper) importedLabel(in label, provider string) label {
	k.mu.Lock()
	defer k.mu.Unlock()
	name := k.freeName(in.Name)
	if in.ScreenName == in.Name {
		return openLabel(name)
	}
	return label{Name: name, ScreenName: k.unusedName(cmp.Or(in.ScreenName, provider))}
}

// moveStandIns finds another stand-in for an account whose own has become a name.
// It needs naming held, and no other lock.
func (k *Keeper) moveStandIns() {
	mustMove := func(a *account) bool { return a.ScreenName != a.Name && k.isTaken(a.ScreenName, a) }
	for _, a := range k.accountsWhere(mustMove) {
		k.update(a, func(r *revision) bool {
			k.mu.Lock()
			defer k.mu.Unlock()
			r.ScreenName = k.unusedName(a.provider.Name)
			return true
		})
	}
}
