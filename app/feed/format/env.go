package format

import (
	"strings"
	"unicode/utf8"

	"tokentray/app/feed/tokenvalue"
)

// envFormat is a .env file, or any other file of key=value lines. Shells run such files too.
func envFormat() format { return format{list: listEnv, add: addEnv, repeats: always} }

func listEnv(source string) ([]entry, error) {
	var entries []entry
	for at := 0; at < len(source); at = nextLine(source, at) {
		start, end := skip(source, at, blanks), lineEnd(source, at)
		if start == end || startsWithAny(source[start:], "#;") {
			continue
		}
		left, _, assigns := strings.Cut(source[start:end], "=")
		name := strings.TrimSpace(left)
		if words := strings.Fields(name); len(words) == 2 && (words[0] == "export" || strings.EqualFold(words[0], "set")) {
			name = words[1]
		}
		if !assigns || name == "" || !madeOf(name, " .-$/@[]") {
			entries = grown(entries, entry{span: span{start, end}, kind: code})
			continue
		}
		line := envLine{source: source, end: end, spaced: strings.HasSuffix(left, " ")}
		entries, at = line.read(entries, name, start, start+len(left)+1)
	}
	return entries, nil
}

// envLine is a line that starts with an assignment. More may follow: other assignments, or a command.
type envLine struct {
	source string
	end    int
	spaced bool // There is a space before the =, so no shell runs this.
}

// read lists the line's values, and returns an offset on the last line that they take up.
func (l envLine) read(entries []entry, name string, keyStart, afterEquals int) ([]entry, int) {
	for {
		e := l.value(afterEquals)
		e.path, e.keyStart = (*path).child(nil, name), keyStart
		entries = grown(entries, e)
		if e.end > l.end {
			l.end = lineEnd(l.source, e.end)
		}
		keyStart = skip(l.source, e.end, " \t;")
		rest := l.source[keyStart:l.end]
		name = assignedName(rest)
		switch {
		case rest == "" || rest[0] == '#' || strings.Contains(l.source[e.end:keyStart], " ;"): // A comment.
			return entries, l.end
		case name == "":
			return grown(entries, entry{span: span{keyStart, l.end}, kind: code}), l.end
		}
		afterEquals = keyStart + len(name) + 1
	}
}

// assignedName returns the NAME of a text that starts with NAME=. The padding of base64 is no assignment.
func assignedName(text string) string {
	end := strings.IndexFunc(text, func(r rune) bool { return !isNameRune(r) })
	if end <= 0 || text[end] != '=' || startsWithAny(text[end+1:], "=") {
		return ""
	}
	return text[:end]
}

func (l envLine) value(afterEquals int) entry {
	if e, ok := l.quotedValue(skip(l.source, afterEquals, blanks)); ok {
		return e
	}
	e := l.bareValue(afterEquals)
	if startsWithAny(e.value, `"'`) {
		e.kind = unclear
	}
	return e
}

func (l envLine) quotedValue(start int) (entry, bool) {
	if !startsWithAny(l.source[start:], `"'`) {
		return entry{}, false
	}
	double := l.source[start] == '"'
	end := closingQuote(l.source, start, double) + 1
	if end == 0 {
		return entry{}, false
	}
	after := l.source[skip(l.source, end, blanks):]
	ends := after == "" || startsWithAny(after, "#\r\n")
	if end > l.end && !ends && (!startsWithAny(l.source[end:], blanks) || assignedName(after) == "") {
		return entry{}, false // A quote that closes on a later line, with stray text after it, was never a quote.
	}
	e := entry{span: span{start, end}, value: l.source[start+1 : end-1], spell: spellEnv}
	goesOn := !startsWithAny(after, ";,") && !startsWithAny(l.source[end:], blanks) || startsWithAny(after, "+%*?") ||
		strings.HasPrefix(after, ". ") || strings.HasPrefix(after, "..")
	switch {
	case !ends && goesOn:
		e.kind, e.end = code, max(end, l.end)
	case double && expands(e.value):
		e.kind = code
	case double:
		e.value = unescaped(e.value, true)
	}
	return e, true
}

func (l envLine) bareValue(afterEquals int) entry {
	start := skip(l.source, afterEquals, blanks)
	rest := l.source[start:l.end]
	isNextAssignment := !l.spaced && assignedName(rest) != "" && !strings.HasSuffix(rest, "=")
	if start > afterEquals && (startsWithAny(rest, "#;") || isNextAssignment) {
		return entry{span: span{afterEquals, afterEquals}, spell: spellEnv}
	}
	value := strings.TrimRight(rest[:l.bareLength(rest)], blanks)
	e := entry{span: span{start, start + len(value)}, value: withoutJavaEscapes(value), spell: spellEnv}
	if l.spaced {
		e.spell = spellSpaced
	}
	switch {
	case l.spaced && among(value, "nil None undefined"): // Some program, which needs quotes.
		e.kind = code
	case expands(value) || strings.HasSuffix(value, ")") && strings.Index(value, "(") > 0 && !strings.Contains(value, " ("):
		e.kind = code
	case strings.HasSuffix(value, `\`) || holdsMoreSettings(e.value) || value == "{" || value == "[" || value == "(":
		e.kind = unclear
	case strings.ContainsAny(value, blanks) && !l.spaced && !isOneValue(value):
		e.kind = unclear
	}
	return e
}

// bareLength returns how much of the text is a value without quotes.
func (l envLine) bareLength(text string) int {
	for i := range len(text) {
		rest := text[i+1:]
		switch text[i] {
		case ';':
			if rest == "" || startsWithAny(rest, blanks) || assignedName(rest) != "" {
				return i
			}
		case ' ', '\t':
			if startsWithAny(rest, "#;") || strings.HasPrefix(rest, "// ") {
				return i
			}
			// After Bearer comes the token, which may end in the = of base64.
			if !l.spaced && (startsCommand(rest) || assignedName(rest) != "" && (!isScheme(text[:i]) || setsSomething(rest))) {
				return i
			}
		}
	}
	return len(text)
}

// Java saves its settings with these escapes, whatever the file is called. A shell reads them alike.
func withoutJavaEscapes(value string) string {
	if !strings.Contains(value, `\`) {
		return value
	}
	return strings.NewReplacer(`\\`, `\\`, `\:`, ":", `\=`, "=").Replace(value)
}

func isAuthorization(value string) bool {
	return strings.EqualFold(value[:min(len(value), len("authorization"))], "authorization")
}

// isScheme reports whether a token comes after the text and a space, as after Bearer or Authorization=OAuth.
func isScheme(text string) bool {
	if isAuthorization(text) {
		text = strings.TrimLeft(text[len("authorization"):], ":= ")
		return text == "" || isScheme(text)
	}
	return len(text) <= len("bearer") && among(strings.ToLower(text), "bearer oauth bot token basic")
}

// keepsFrame reports whether only a harmless token differs, so that whatever read the old value reads the new one.
func keepsFrame(value, old string) bool {
	frame, _ := tokenvalue.Split(old)
	token, hasBefore := strings.CutPrefix(value, frame.Before)
	token, hasAfter := strings.CutSuffix(token, frame.After)
	hasOldFrame := frame.Before != "" && strings.HasPrefix(old, frame.Before) && hasBefore && hasAfter
	return hasOldFrame && token != "" && madeOf(token, ".:/+=~%-")
}

func startsCommand(text string) bool {
	word, _, _ := strings.Cut(text[:min(len(text), 12)], " ")
	return among(word, "&& || | exec node npm npx yarn pnpm bun deno python python3 py java dotnet docker sh bash") ||
		strings.HasPrefix(word, "./")
}

// isOneValue tells words that stand for a token from a value that is followed by some command.
func isOneValue(value string) bool {
	words := strings.Fields(strings.ToLower(value))
	afterScheme := isScheme(strings.TrimSuffix(strings.Join(words[:len(words)-1], " "), ":"))
	bracketed := strings.ContainsAny(value, "<[({") && strings.ContainsAny(value[len(value)-1:], ">])}")
	if afterScheme || bracketed {
		return true
	}
	for _, word := range words {
		if among(word, "your here paste put insert enter token key oauth") || word[0] >= utf8.RuneSelf {
			return madeOf(value, " :'.,!-")
		}
	}
	return false
}

// holdsMoreSettings reports whether a value without quotes may be several, as in old&user=bot.
func holdsMoreSettings(value string) bool {
	if query := strings.IndexAny(value, "?#"); query >= 0 && strings.Contains(value[:query], "://") {
		value = strings.ReplaceAll(value, "&", "") // These belong to the address.
	}
	for i := range len(value) {
		if value[i] == ';' || startsWithAny(value[i:], ",&| \t") && setsSomething(value[i+1:]) {
			return true
		}
	}
	return false
}

// setsSomething reports whether the text starts with name=value or name = value.
func setsSomething(text string) bool {
	afterName := strings.TrimLeftFunc(text, isNameRune)
	if len(afterName) == len(text) {
		return false
	}
	value, assigns := strings.CutPrefix(strings.TrimPrefix(afterName, " "), "=")
	return assigns && !strings.HasPrefix(value, "=") && strings.TrimPrefix(value, " ") != "" && !strings.HasPrefix(value, " #")
}

func expands(value string) bool {
	return strings.Contains(value, "${") || strings.Contains(value, "$(") || strings.Contains(value, "`") ||
		strings.HasPrefix(value, "$") || strings.Contains(value, ":$") || strings.Contains(value, " $")
}

// isShellWord reports whether a shell reads the value as it is, without quotes.
func isShellWord(value string) bool {
	expandsToHome := strings.HasPrefix(value, "~") || strings.Contains(value, ":~")
	return !expandsToHome && !strings.ContainsAny(value, " \"'`$\\#;&|<>(){}!")
}

// spellEnv keeps the old quoting where it can, and writes only what shells and the dotenv libraries all read alike.
func spellEnv(value, old string) (string, bool) {
	bare := !startsWithAny(old, `"'`)
	scheme, token, _ := strings.Cut(value, " ")
	keepsScheme := isScheme(scheme) && token != "" && isShellWord(token) && strings.HasPrefix(old, scheme+" ")
	fitsDouble := !strings.ContainsAny(value, "\"`$\\")
	// python-dotenv expands ${NAME} and reads escapes even between single quotes.
	fitsSingle := !strings.Contains(value, "'") && !strings.Contains(value, "${") && !strings.Contains(value+`\`, `\\`)
	switch meaning := withoutJavaEscapes(old); {
	case bare && meaning != old && keepsFrame(value, meaning):
		return strings.NewReplacer(":", `\:`, "=", `\=`).Replace(value), true
	case bare && (isShellWord(value) && !holdsMoreSettings(value) || keepsScheme || keepsFrame(value, old)):
		return value, true
	case fitsDouble && (startsWithAny(old, `"`) || !fitsSingle):
		return `"` + value + `"`, true
	}
	return "'" + value + "'", fitsSingle
}

// spellSpaced is for key = value, whose reader takes the rest of the line, and may know no quotes.
func spellSpaced(value, old string) (string, bool) {
	isPlainWords := value == strings.TrimSpace(value) && isShellWord(strings.ReplaceAll(value, " ", ""))
	if withoutJavaEscapes(old) == old && isPlainWords && !holdsMoreSettings(value) {
		return value, true
	}
	return spellEnv(value, old)
}

// addEnv adds a last line to a .env file, or to another that holds nothing but assignments.
func addEnv(d *document, key string) (entry, error) {
	if !madeOf(key, ".-") {
		return entry{}, notAKey(key)
	}
	if strings.HasSuffix(strings.TrimRight(d.source, "\r\n"), `\`) {
		return entry{}, noSuchKey(key) // A shell would join the new line to the last.
	}
	assignment, spell := key+"=", speller(spellEnv)
	for _, e := range d.entries {
		if !isEnvName(d.name) && (e.path == nil || strings.ContainsAny(e.path.name, " $")) {
			return entry{}, noSuchKey(key)
		}
		// Such a line is also TOML or a program, where a bare word would be an error.
		if strings.HasSuffix(d.source[:e.start], " = ") && startsWithAny(d.source[e.start:], `"'`) && !isEnvName(d.name) {
			assignment = key + " = "
			spell = func(value, _ string) (string, bool) { return spellEnv(value, `""`) }
		}
	}
	return d.newLineAt(len(d.source), assignment, spell), nil
}
