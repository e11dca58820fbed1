package format

import (
	"strconv"

	"tokentray/auth/phrase"
)

func withKey(key string) phrase.With { return phrase.With{"Key": phrase.Printable(key)} }

func tooLarge() error {
	return phrase.Failure("That file is too large for a settings file, so it was not changed. The limit is {{.Size}} MB, and {{.Count}} words and symbols. Move the key to a smaller file, or use a token file.",
		phrase.With{"Size": strconv.Itoa(maxSize >> 20), "Count": strconv.Itoa(maxPieces)})
}

func tooDeep() error {
	return phrase.Failure("That file is nested more than {{.Depth}} levels deep, so it was not changed. Choose a simpler file.",
		phrase.With{"Depth": strconv.Itoa(maxDepth)})
}

func notText() error {
	return phrase.Failure("That file is not plain text, so it was not changed. Choose a settings file that opens in a text editor.")
}

func unknownFormat() error {
	return phrase.Failure("That file has no keys, or is in a format that Tokentray cannot edit, so it was not changed. If its program can read the token from a separate file or an environment variable, use that.")
}

func unsureOfCodePage() error {
	return phrase.Failure("That file seems to use a Japanese or Chinese encoding (code page 932, 936 or 950) that Tokentray cannot read with certainty, so it was not changed. Save it as UTF-8.")
}

// invalid gives only the line, because a parser's own message may quote a value.
func invalid(language string, line int) error {
	return phrase.Failure("That file is not valid {{.Format}} near line {{.Line}}, so it was not changed. Fix that line, or delete it if it is only a misplaced token.",
		phrase.With{"Format": language, "Line": strconv.Itoa(line)})
}

func notAKey(key string) error {
	return phrase.Failure("“{{.Key}}” is not a valid key. Use letters, digits and _, such as PULSOID_TOKEN.", withKey(key))
}

func ambiguous(key string, one, another *path) error {
	return phrase.Failure("The key “{{.Key}}” is in more than one part of that file. Give more of its path, as in {{.One}} or {{.Another}}.",
		phrase.With{"Key": phrase.Printable(key), "One": phrase.Printable(one.String()), "Another": phrase.Printable(another.String())})
}

func notEditable(key string, k kind, line int) error {
	with := phrase.With{"Key": phrase.Printable(key), "Line": strconv.Itoa(line)}
	switch k {
	case group:
		return phrase.Failure("The key “{{.Key}}” contains other values, which would be lost. Choose one of them, such as {{.Key}}.token.", withKey(key))
	case code:
		return phrase.Failure("The value of “{{.Key}}” on line {{.Line}} is code, not plain text, so the file was not changed. If it is only the token, replace it with empty quotes. If the line is a misplaced token, delete it. Otherwise choose the file that the code reads.", with)
	case fixed:
		return phrase.Failure("The value of “{{.Key}}” on line {{.Line}} is not text, so the file was not changed. If the token belongs there, replace the value with empty quotes.", with)
	case unclear:
		return phrase.Failure("It is not clear where the value of “{{.Key}}” on line {{.Line}} ends, so the file was not changed. Replace the value with one word, in quotes if a command follows it.", with)
	case shared:
		return phrase.Failure("The value of “{{.Key}}” on line {{.Line}} is shared with other keys, so the file was not changed. Give the key a value of its own.", with)
	}
	return phrase.Failure("The key “{{.Key}}” is in that file twice, the second time on line {{.Line}}. Delete one of them.", with)
}

func fromAddress(key string, line int) error {
	return phrase.Failure("The value of “{{.Key}}” on line {{.Line}} seems to come from the page's address. A feed cannot supply such a value, so the file was not changed. If the page shows a heart rate from Pulsoid, add it as your own overlay instead.",
		phrase.With{"Key": phrase.Printable(key), "Line": strconv.Itoa(line)})
}

func noSuchKey(key string) error {
	return phrase.Failure("That file has no key “{{.Key}}”, and Tokentray cannot add it safely. Check the spelling, or add the key yourself with an empty value.", withKey(key))
}

func otherCase(key string, found *path) error {
	return phrase.Failure("That file has no key “{{.Key}}”, but it has “{{.Found}}”. Use the same upper and lower case as the file.",
		phrase.With{"Key": phrase.Printable(key), "Found": phrase.Printable(found.String())})
}

func noGroupFor(key string) error {
	return phrase.Failure("That file has no section for “{{.Key}}” to go in. Check the key's spelling.", withKey(key))
}

func noSectionFor(key string) error {
	return phrase.Failure("That file has sections, and no line that sets {{.Key}}. Add that line in the right section first.", withKey(key))
}

func cannotHold() error {
	return phrase.Failure("This token has characters that are not safe in this kind of file. Use a token file or a JSON file.")
}

func wouldChangeMore(key string) error {
	return phrase.Failure("Setting “{{.Key}}” would change other parts of that file, so it was not changed. Put the key on its own line, with a value in quotes.", withKey(key))
}

func cannotRestore(key string) error {
	return phrase.Failure("Could not restore the old value, because the key “{{.Key}}” has changed too much. The file was not changed. Edit it manually.", withKey(key))
}
