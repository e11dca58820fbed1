package format

import "strings"

// listOtherLanguage reads a program in a language that has no reader here, such as Lua, PHP or PowerShell.
// It takes only a whole line of the form name = "text", outside anything that may be a long comment or string.
func listOtherLanguage(source string) ([]entry, error) {
	var entries []entry
	closer := "" // What ends the long comment or string that a line is in.
	for at := 0; at < len(source); at = nextLine(source, at) {
		start, end := skip(source, at, blanks), lineEnd(source, at)
		line := source[start:end]
		switch {
		case closer != "":
			if strings.Contains(line, closer) {
				closer = ""
			}
		case line == "":
		default:
			closer = opensLongText(line)
			if e, ok := otherAssignment(source, start, end); ok && !isOtherComment(line) {
				entries = grown(entries, e)
			}
		}
	}
	return entries, nil
}

func isOtherComment(text string) bool {
	return startsWithAny(text, "#;") || strings.HasPrefix(text, "//") || strings.HasPrefix(text, "--")
}

// opensLongText returns what would end the comment or string that a line leaves open.
func opensLongText(line string) string {
	for i := 0; i < len(line); i++ {
		rest := line[i:]
		for _, pair := range [][2]string{
			{"/*", "*/"}, {"<#", "#>"}, {"--[[", "]]"}, {"[[", "]]"}, {"--[=", "=]"}, {"[=", "=]"},
			{"=begin", "=end"}, {`"""`, `"""`}, {"'''", "'''"},
		} {
			if inside, opens := strings.CutPrefix(rest, pair[0]); opens {
				if !strings.Contains(inside, pair[1]) {
					return pair[1]
				}
				i += len(pair[0]) + strings.Index(inside, pair[1])
				rest = " "
			}
		}
		switch {
		case isOtherComment(rest) && (rest[0] != ';' || i == 0):
			return ""
		case strings.HasPrefix(rest, "<<"): // A here-document, if a name follows.
			if name := strings.Trim(rest[:min(len(rest), 40)], `<~-'";,)`); madeOf(name, "") {
				return name
			}
			i = skip(line, i, "<") - 1
		case startsWithAny(rest, "\"'`"):
			i = closingQuote(line, i, true)
			if i < 0 {
				return rest[:1]
			}
		}
	}
	return ""
}

func otherAssignment(source string, start, end int) (entry, bool) {
	left, _, assigns := strings.Cut(source[start:end], "=")
	words := strings.Fields(strings.TrimSuffix(left, ":"))
	if len(words) > 2 && strings.HasSuffix(words[len(words)-2], ":") { // A type follows the name.
		words = words[:len(words)-1]
	}
	if !assigns || len(words) == 0 {
		return entry{}, false
	}
	keywords, target := strings.Join(words[:len(words)-1], ""), words[len(words)-1]
	if !madeOf(keywords, "?") || !madeOf(target, `$@.:-'"[]`) {
		return entry{}, false
	}
	name := strings.Join(strings.FieldsFunc(target, func(r rune) bool { return strings.ContainsRune(`"'[]`, r) }), ".")
	open := skip(source[:end], start+len(left)+1, " \t>")
	e := entry{span: span{open, end}, path: (*path).child(nil, strings.Trim(name, ".:")), kind: code}
	if !startsWithAny(source[open:end], `"'`) {
		return e, true
	}
	closing := closingQuote(source[:end], open, false)
	if closing < 0 {
		return e, true
	}
	value, after := source[open+1:closing], source[skip(source[:end], closing+1, " \t,;"):end]
	goesOn := after != "" && !isOtherComment(after) || startsWithAny(source[skip(source, end, " \t\r\n"):], ".+&?|")
	if !goesOn && !strings.ContainsAny(value, "\\$`{") {
		e.kind, e.end, e.value, e.spell = text, closing+1, value, spellOtherLanguage
	}
	return e, true
}

// spellOtherLanguage writes only characters that mean nothing between any language's quotes.
func spellOtherLanguage(value, old string) (string, bool) {
	return old[:1] + value + old[:1], madeOf(value, " .:/+=~-") || keepsFrame(value, old[1:len(old)-1])
}
