package status

// This file gives the facts the names that their reader may see.

import (
	"os"
	"slices"
	"strconv"
	"strings"

	"tokentray/app/control"
	"tokentray/auth/phrase"
)

// ForScripts labels the feeds, and hides nothing.
func (f Facts) ForScripts() Facts {
	f.Feeds = labelled(f.Feeds, false, nil)
	return f
}

// ForScreen leaves out error codes, and in streaming mode who the person is, so that no client can show it.
func (f Facts) ForScreen(streaming bool) Facts {
	var private []string
	if streaming {
		private = f.privateWords()
	}
	f.Accounts, f.Feeds = slices.Clone(f.Accounts), labelled(f.Feeds, streaming, private)
	names := make(map[string]string, len(f.Accounts))
	for i, a := range f.Accounts {
		a.Problem = a.Problem.WithoutCodes()
		f.Accounts[i] = a.Shown(streaming)
		names[a.ID] = f.Accounts[i].Name
	}
	for i := range f.Feeds {
		feed := &f.Feeds[i]
		feed.Account, feed.Problem = names[feed.AccountID], feed.Problem.WithoutCodes()
		if streaming {
			feed.Path = control.FileName(feed.Path) // A folder's path holds the user's name.
		}
	}
	return f
}

// ForReport has no account's name and no folder, since people publish it.
func (f Facts) ForReport() Facts {
	f = f.ForScreen(true)
	f.Feeds = labelled(f.Feeds, true, nil) // Only the files' names are left to go by.
	for i, a := range f.Accounts {
		f.Accounts[i].Name = a.ProviderName
	}
	return f
}

// privateWords are those by which a folder's name would say who the person is, in lower case.
func (f Facts) privateWords() (words []string) {
	if len(f.Feeds) == 0 {
		return nil
	}
	home, _ := os.UserHomeDir() // Without it, a home folder is still known by where it lies.
	names := []string{control.FileName(home)}
	for _, a := range f.Accounts {
		mailbox, _, _ := strings.Cut(a.Email, "@")
		names = append(names, a.Identity, mailbox)
		if a.Name != a.ScreenName {
			names = append(names, strings.TrimPrefix(a.Name, a.ProviderName))
		}
	}
	return strings.Fields(strings.ToLower(strings.Join(names, " ")))
}

// labelled returns the feeds, each with a label that no other has. A file is named with its folder; in streaming mode
// only if another has its name, and never with a folder that has one of the private words.
func labelled(feeds []control.Feed, streaming bool, private []string) []control.Feed {
	feeds = slices.Clone(feeds)
	byName := map[string][]string{}
	for _, f := range feeds {
		if name := control.FileName(f.Path); f.Path != "" && !slices.Contains(byName[name], f.Path) {
			byName[name] = append(byName[name], f.Path)
		}
	}
	taken := map[string]int{}
	for i, f := range feeds {
		label, scope := kindLabel(f), f.AccountID
		if f.Path != "" {
			label, scope = named(shortPath(f.Path, byName[control.FileName(f.Path)], streaming, private)), ""
		}
		key := scope + label.String()
		if taken[key]++; taken[key] > 1 {
			label = label.And(named("(" + strconv.Itoa(taken[key]) + ")"))
		}
		feeds[i].Label = label
	}
	return feeds
}

func kindLabel(f control.Feed) phrase.Text {
	switch {
	case f.Kind == control.FeedOverlay && f.InOBS:
		return phrase.Of("Overlay in OBS")
	case f.Kind == control.FeedOverlay:
		return phrase.Of("Overlay")
	case f.Kind == control.FeedURL:
		return phrase.Of("Token address")
	case f.Program != "":
		return named(f.Program)
	}
	return named(phrase.Printable(string(f.Kind)))
}

// shortPath is the end of a path: as much as tells it from its namesakes, among which it is itself.
func shortPath(path string, namesakes []string, streaming bool, private []string) string {
	const mostParts = 3
	parts := partsOf(path)
	end := func(parts []string, count int) string { return strings.Join(parts[max(0, len(parts)-count):], "/") }
	count := 1
	for ; count < min(len(parts), mostParts); count++ {
		isSame := func(other string) bool { return other != path && end(partsOf(other), count) == end(parts, count) }
		isEnough := (streaming || count > 1) && !slices.ContainsFunc(namesakes, isSame)
		if isEnough || streaming && isPrivate(parts[:len(parts)-count], private) {
			break
		}
	}
	return phrase.OneLine(end(parts, count))
}

func partsOf(path string) []string {
	return strings.FieldsFunc(path, func(r rune) bool { return r == '/' || r == '\\' })
}

// isPrivate reports whether a folder is somebody's home, or is named after the person.
func isPrivate(folder, private []string) bool {
	name := strings.ToLower(folder[len(folder)-1])
	isHome := len(folder) > 1 && slices.Contains([]string{"home", "users"}, strings.ToLower(folder[len(folder)-2]))
	isInName := func(word string) bool { return strings.Contains(name, word) }
	return isHome || strings.Contains(name, "@") || slices.ContainsFunc(private, isInName)
}
