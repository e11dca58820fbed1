package feed

import (
	"strings"

	"tokentray/app/control"
	"tokentray/auth/phrase"
)

// setLine sets every assignment of the key in a .env or key=value file, or adds one at the end.
// In a file with sections, the key can be written section.key.
func setLine(text, key, token string) (string, error) {
	if strings.ContainsAny(key, ` =#;"'[`) {
		return "", notAKey(key)
	}
	var out strings.Builder
	found, section, foundIn := false, "", ""
	for rest := text; rest != ""; {
		name, start, end, quote := nextAssignment(rest)
		if line := strings.TrimSpace(rest[:lineLength(rest)]); name == "" && strings.HasPrefix(line, "[") {
			section, _, _ = strings.Cut(line[1:], "]")
		}
		if name == key || name != "" && section+"."+name == key {
			if found && section != foundIn {
				return "", control.Failure("The key {{.Key}} is in more than one section of that file. Name the section too, as in {{.Section}}.{{.Key}}.",
					phrase.With{"Key": name, "Section": section})
			}
			value, err := quoteValue(token, quote)
			if err != nil {
				return "", err
			}
			if strings.HasPrefix(rest[end:], "#") && quote == 0 {
				value += " "
			}
			out.WriteString(rest[:start] + value)
			found, foundIn = true, section
		} else {
			out.WriteString(rest[:end])
		}
		length := min(len(rest), end+lineLength(rest[end:])+1)
		out.WriteString(rest[end:length])
		rest = rest[length:]
	}
	if found {
		return out.String(), nil
	}
	if section != "" {
		return "", control.Failure("That file has sections, and no line that sets {{.Key}}. Add that line in the right section first.",
			phrase.With{"Key": key})
	}
	if !takesAssignments(text) {
		return "", control.Failure("That file has no line that sets {{.Key}}, and does not look like a key=value file. Check the file and the key.",
			phrase.With{"Key": key})
	}
	value, err := quoteValue(token, 0)
	if text == "" || strings.ContainsAny(text[len(text)-1:], "\r\n") {
		return text + key + "=" + value + lineEnd(text), err
	}
	return text + lineEnd(text) + key + "=" + value, err
}

// takesAssignments reports whether a key=value line can be added without breaking a file of another kind, such as YAML or XML.
func takesAssignments(text string) bool {
	for _, line := range strings.FieldsFunc(text, func(r rune) bool { return r == '\r' || r == '\n' }) {
		if line = strings.TrimSpace(line); line != "" && !strings.ContainsAny(line[:1], "#;") {
			name, _, assigns := strings.Cut(line, "=")
			return assigns && !strings.ContainsAny(name, "<:")
		}
	}
	return true
}

func lineLength(text string) int {
	if i := strings.IndexAny(text, "\r\n"); i >= 0 {
		return i
	}
	return len(text)
}

// nextAssignment reads the line at the start of text. The value is text[start:end], with its quotes,
// and may span lines. A line that assigns nothing gives no name.
func nextAssignment(text string) (name string, start, end int, quote byte) {
	line := text[:lineLength(text)]
	left, right, assigns := strings.Cut(line, "=")
	name = strings.TrimSpace(left)
	if !assigns || strings.HasPrefix(name, "#") || strings.HasPrefix(name, ";") {
		return "", 0, 0, 0
	}
	if words := strings.Fields(name); len(words) == 2 && (words[0] == "export" || strings.EqualFold(words[0], "set")) {
		name = words[1]
	}
	value := strings.TrimLeft(right, " \t")
	start = len(line) - len(value)
	if value != "" && (value[0] == '"' || value[0] == '\'') {
		quote = value[0]
		for i := start + 1; i < len(text); i++ {
			if text[i] == '\\' && quote == '"' {
				i++
			} else if text[i] == quote {
				// A quote that only closes on a later line, with more after it, was never a quote.
				after := strings.TrimSpace(text[i+1 : i+1+lineLength(text[i+1:])])
				if i < len(line) || after == "" || after[0] == '#' {
					return name, start, i + 1, quote
				}
				break
			}
		}
	}
	for _, comment := range []string{" #", "\t#", " ;", "\t;"} {
		right, _, _ = strings.Cut(right, comment)
	}
	if value = strings.Trim(right, " \t"); value == "" {
		start = len(left) + 1
	}
	return name, start, start + len(value), 0
}

// quoteValue keeps the file's quoting where that is safe. Such files get run by shells, so a token must stay text.
func quoteValue(token string, quote byte) (string, error) {
	plain := !strings.ContainsAny(token, " \t\"'`$\\#;&|<>(){}!") && !strings.HasPrefix(token, "~")
	switch {
	case plain && quote == 0:
		return token, nil
	case quote == '"' && !strings.ContainsAny(token, "\"`$\\"):
		return `"` + token + `"`, nil
	case !strings.Contains(token, "'"):
		return "'" + token + "'", nil
	case !strings.ContainsAny(token, "\"`$\\"):
		return `"` + token + `"`, nil
	}
	return "", control.Failure("This token has characters that such a file cannot hold safely. Use a file with only the token, or a JSON file.")
}
