package auth

import (
	"errors"
	"fmt"
	"reflect"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/pelletier/go-toml/v2"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"

	"tokentray/auth/phrase"
)

// MaxFileSize is the largest provider or clients file, in bytes.
const MaxFileSize = 256 << 10

// decodeTOML returns the file's keys, by which a later fault can be given its line.
func decodeTOML[T any](data []byte, into *T) (*tomlKey, error) {
	text, err := textOf(data)
	if err != nil {
		return nil, err
	}
	keys, fault := readKeys(text, reflect.TypeFor[T]())
	if fault != nil {
		return nil, fault
	}
	err = toml.NewDecoder(strings.NewReader(text)).EnableUnmarshalerInterface().Decode(into)
	if placed, found := errors.AsType[*toml.DecodeError](err); found {
		line, column := placed.Position()
		return nil, onLine(line, explainTOML(placed, strings.Split(text, "\n")[line-1], column))
	}
	if err != nil {
		return nil, phrase.Failure("The file is not valid TOML.").Because(err)
	}
	return keys, nil
}

func textOf(data []byte) (string, error) {
	if len(data) > MaxFileSize {
		return "", phrase.Failure("The file is larger than {{.Size}} KB. Check that it is the right file.",
			phrase.With{"Size": strconv.Itoa(MaxFileSize >> 10)})
	}
	data, _, _ = transform.Bytes(unicode.BOMOverride(transform.Nop), data) // It replaces what it cannot read.
	// What editors and web pages add, and nobody can see.
	unseen := strings.NewReplacer("\r\n", "\n", "\r", "\n", "\x1a", "", "\ufeff", "", "\u200b", "", "\u00a0", " ")
	text := unseen.Replace(string(data))
	for i, line := range strings.Split(text, "\n") {
		isUnmarkedUTF16 := strings.Contains(line, "\x00")
		if isUnmarkedUTF16 || !utf8.ValidString(line) {
			return "", onLine(i+1, phrase.Failure("The text is in an older encoding (ANSI). Save the file again as UTF-8."))
		}
	}
	return text, nil
}

// explainTOML never repeats a value, which may be a secret that lacks its quotes.
func explainTOML(err *toml.DecodeError, line string, column int) *phrase.Error {
	const typographic = "“”„«»‘’‚"
	reason := strings.TrimPrefix(err.Error(), "toml: ")
	stoppedAt, _ := utf8.DecodeRuneInString(line[min(column-1, len(line)):])
	unclosed := strings.Contains(reason, "string") && strings.ContainsAny(line, typographic)
	switch {
	case strings.HasPrefix(reason, "cannot "):
		return phrase.Failure(`The value of {{.Key}} is of the wrong kind. Text goes in quotes, a list looks like ["a", "b"], and a [table] has a line of its own.`,
			phrase.With{"Key": phrase.Printable(strings.Join(err.Key(), "."))})
	case strings.Contains(reason, "nested"):
		return tooDeep()
	case strings.HasPrefix(line, "```"):
		return phrase.Failure("The lines that start with ``` belong to the page that this was copied from. Delete them.")
	case unclosed || strings.ContainsRune(typographic, stoppedAt):
		return phrase.Failure(`It has typographic quotes, as a word processor makes them. Replace them with straight ones: "`)
	case stoppedAt > utf8.RuneSelf && stoppedAt != utf8.RuneError:
		return phrase.Failure("The character {{.Character}} is allowed only inside quotes. Type that part again.",
			phrase.With{"Character": phrase.Printable(fmt.Sprintf("%#U", stoppedAt))})
	}
	return phrase.Failure(`This is not valid TOML ({{.Reason}}). A line looks like: key = "value"`, phrase.With{"Reason": phrase.Printable(reason)})
}

// onLine puts the line, if it is known, before the message.
func onLine(line int, e *phrase.Error) *phrase.Error {
	if line > 0 {
		e.Message = phrase.Of("Line {{.Line}}:", phrase.With{"Line": strconv.Itoa(line)}).And(e.Message)
	}
	return e
}
