package keeper

// This file names accounts, and decides which names streaming mode may show.

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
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
	// Records of earlier releases have none.
	ScreenName string `json:"screen_name,omitempty"`
}

func openLabel(name string) label { return label{name, name} }

// shownName is the name for a message or a page.
func (k *Keeper) shownName(l label) string { return l.shown(k.HideNames()) }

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

// isTaken does not count stand-ins, which give way. It needs mu held.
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
		return "", phrase.Failure("The label is longer than {{.Count}} characters. Shorten it.", phrase.With{"Count": strconv.Itoa(maxNameLength)}).At(control.FieldName)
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

// handle leaves out email addresses, and the first.last of a workplace.
var handle = regexp.MustCompile(`^[\pL\pN_-]+$`)

// hasPublicLogin is false for a login that spells out a first and a last name.
func hasPublicLogin(person auth.Person) bool {
	login, words := strings.ToLower(person.Login), strings.Fields(strings.ToLower(person.Name))
	spellsName := len(words) > 1 && strings.Contains(login, words[0]) && strings.Contains(login, words[len(words)-1])
	return handle.MatchString(login) && !spellsName
}

// importedLabel keeps the name of an account from a backup, as far as it is free here.
func (k *Keeper) importedLabel(in *record, provider string) label {
	k.mu.Lock()
	defer k.mu.Unlock()
	name := k.freeName(in.Name)
	if in.hasOpenName(provider) {
		return openLabel(name)
	}
	return label{Name: name, ScreenName: k.unusedName(cmp.Or(in.ScreenName, provider))}
}

// completeLabels gives the records of earlier releases their screen names, while the keeper starts.
func (k *Keeper) completeLabels() {
	for _, a := range k.inOrder() {
		switch {
		case a.ScreenName != "":
		case a.hasOpenName(a.provider.Name):
			a.ScreenName = a.Name
		default:
			a.ScreenName = k.unusedName(a.provider.Name)
		}
	}
}

// moveStandIns finds another stand-in for an account whose own has become a name. It needs naming held, and no other lock.
func (k *Keeper) moveStandIns() {
	for _, a := range k.accountsWhere(func(a *account) bool { return a.ScreenName != a.Name && k.isTaken(a.ScreenName, a) }) {
		k.update(a, func(r *revision) bool {
			k.mu.Lock()
			defer k.mu.Unlock()
			r.ScreenName = k.unusedName(a.provider.Name)
			return true
		})
	}
}

var (
	numbering = regexp.MustCompile(`^( \d+)*$`)
	// roleWord matches the words of a name that tells only what an account is for.
	roleWord = regexp.MustCompile(`^(\d*|my|main|alt|second|(chat)?(bot)?|mod|stream(er)?|channel|overlay|pulse|heart|rate|music|work|personal|test|account)$`)
)

// hasOpenName reports whether streaming mode may show the name.
//
// Earlier releases did not store who had chosen it. They took the identity of the first sign-in unless a name was typed,
// and numbered it at each clash. A reconnect replaced the identity with no trace, so after one any name may be a former identity.
func (r *record) hasOpenName(provider string) bool {
	madeFrom := func(source string) bool {
		rest, found := strings.CutPrefix(r.Name, shortName(source))
		return source != "" && found && numbering.MatchString(rest)
	}
	switch {
	case r.ScreenName != "":
		return r.ScreenName == r.Name
	case madeFrom(r.Identity):
		return false
	case r.SignedInAt.Equal(r.ConnectedAt):
		return true
	}
	rest := strings.ReplaceAll(strings.ToLower(r.Name), strings.ToLower(provider), " ")
	words := strings.FieldsFunc(rest, func(c rune) bool { return strings.ContainsRune(" -_()", c) })
	return !slices.ContainsFunc(words, func(word string) bool { return !roleWord.MatchString(word) })
}
