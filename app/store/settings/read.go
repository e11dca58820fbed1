package settings

// This file reads settings.json as a person may have left it: each setting counts on its own.
// Libraries that repair JSON give no line for a setting, and lose all settings to a mistake such as “2 min”.

import (
	"cmp"
	"encoding/json"
	"errors"
	"strconv"
	"strings"
	"text/scanner"

	"tokentray/auth/phrase"
)

// maxFaults keeps the message short, whatever is in the file.
const maxFaults = 3

// read returns the settings that the text gives, and names the lines that are not as they should be.
func read(text string) (values Values, faults phrase.Text) {
	values, count := Defaults(), 0
	report := func(line int, fault phrase.Text) {
		if count++; count <= maxFaults {
			where := phrase.Of("Check line {{.Line}} of settings.json.", phrase.With{"Line": strconv.Itoa(line)})
			faults = faults.And(where, fault)
		}
	}
	members := membersOf(text)
	if line := lineOfBadSyntax(text); line > 0 {
		report(line, phrase.Of("It is not valid JSON: look for a missing or extra comma, quote or bracket."))
		if len(members) == 0 {
			values.Streaming = StreamingOn // The person may be on air, and counting on it.
		}
	}
	for _, m := range members {
		if fault := values.take(m); fault != nil {
			report(m.line, fault)
		}
	}
	return values, faults
}

// lineOfBadSyntax is 0 for a JSON object, and for an empty file.
func lineOfBadSyntax(text string) int {
	err := json.Unmarshal([]byte(text), &struct{}{})
	if err == nil || strings.TrimSpace(text) == "" {
		return 0
	}
	before := ""
	if syntax, is := errors.AsType[*json.SyntaxError](err); is {
		before = text[:syntax.Offset]
	}
	// A comma too many or too few shows only at the brace or the key that follows it.
	if strings.HasSuffix(before, "}") || strings.HasSuffix(before, `"`) {
		before = before[:len(before)-1]
	}
	return strings.Count(strings.TrimRight(before, " \t\r\n"), "\n") + 1
}

// member is a key, and its value as it is written.
type member struct {
	key, value string
	line       int
}

// membersOf finds the outermost members, whatever stands between them.
// A value lasts until the next key, or the end of its line.
func membersOf(text string) (members []member) {
	tokens := outerTokens(text)
	isKey := func(i int) bool { return i+2 < len(tokens) && tokens[i+1].text == ":" }
	for i, key := range tokens {
		if !isKey(i) {
			continue
		}
		value := tokens[i+2].text
		for j := i + 3; j < len(tokens) && tokens[j].line == tokens[i+2].line && !isKey(j); j++ {
			value += " " + tokens[j].text
		}
		members = append(members, member{unquoted(key.text), strings.TrimRight(value, " ,}"), key.line})
	}
	return members
}

type token struct {
	text string
	line int
}

// outerTokens leaves out comments, and what an inner object or list holds.
func outerTokens(text string) (tokens []token) {
	var s scanner.Scanner
	s.Init(strings.NewReader(text))
	s.Mode = scanner.GoTokens &^ scanner.ScanRawStrings
	s.Error = func(*scanner.Scanner, string) {} // lineOfBadSyntax finds them.
	for depth := 0; s.Scan() != scanner.EOF; {
		if depth <= 1 {
			tokens = append(tokens, token{s.TokenText(), s.Line})
		}
		switch s.TokenText() {
		case "{", "[":
			depth++
		case "}", "]":
			depth--
		}
	}
	return tokens
}

func unquoted(written string) (text string) {
	if json.Unmarshal([]byte(written), &text) != nil {
		return strings.Trim(written, "\"'“” \r\n,")
	}
	return text
}

// take sets what the member says, if that is clear. It returns what is wrong with it.
func (v *Values) take(m member) phrase.Text {
	next := *v
	strict := json.NewDecoder(strings.NewReader("{" + strconv.Quote(m.key) + ":" + m.value + "}"))
	strict.DisallowUnknownFields()
	if strict.Decode(&next) == nil && next.isStorable() {
		*v = next
		return nil
	}

	// It may be written as “tokentray settings” takes it.
	name := strings.ReplaceAll(strings.ToLower(m.key), "_", "-")
	value := strings.ToLower(strings.TrimSpace(unquoted(m.value)))
	meant := Setting{Name: name, Value: cmp.Or(map[string]string{"true": "on", "false": "off"}[value], value)}
	next = *v
	var err error
	next.Settings, err = v.With(meant)
	switch {
	case err == nil && next.isStorable():
		*v = next
		return phrase.Of("It was read as “{{.Setting}}”.", phrase.With{"Setting": meant.Name + "=" + meant.Value})
	case name == "streaming":
		v.Streaming = StreamingOn
		return phrase.Of("Streaming mode must be auto, on or off.")
	case err == nil && next.check() != nil:
		return phrase.Explain(next.check()).Message
	}
	return phrase.Of("“{{.Key}}” is not a setting of this file, or its value is not valid.",
		phrase.With{"Key": phrase.Printable(m.key[:min(len(m.key), 40)])})
}

// isStorable is false for a bad value, and for the two settings that are kept elsewhere.
func (v Values) isStorable() bool {
	return v.check() == nil && v.Format == 1 && !v.StartAtLogin && v.FeedPort == 0
}
