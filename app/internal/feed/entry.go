package feed

import (
	"bytes"
	"encoding/binary"
	"strings"
	"unicode/utf16"

	"tokentray/app/control"
	"tokentray/auth"
	"tokentray/auth/phrase"
)

// setEntry returns the file with one key set to the token, and every other byte as it was.
func setEntry(content []byte, extension, key, token string) ([]byte, error) {
	if key == "" || strings.ContainsFunc(key, func(r rune) bool { return r < ' ' || r > '~' }) {
		return nil, notAKey(key)
	}
	text, encode := decodeFile(content)
	if !bytes.Equal(encode(text), content) || strings.ContainsRune(text, 0) {
		return nil, control.Failure("That file is not plain text, so it was left as it is. Choose a .env, JSON or key=value file.")
	}
	set := setLine
	if strings.EqualFold(extension, ".json") || strings.HasPrefix(strings.TrimSpace(text), "{") {
		set = setJSON
	}
	text, err := set(text, key, token)
	return encode(text), err
}

func notAKey(key string) error {
	return control.Failure("“{{.Key}}” cannot be a key. Use letters, digits and _, such as PULSOID_TOKEN.", phrase.With{"Key": auth.Printable(key)})
}

// decodeFile returns the text and the way back. A file that is not UTF-16 is kept as its bytes,
// whatever its code page: only ASCII is ever written into it.
func decodeFile(content []byte) (text string, encode func(string) []byte) {
	var order binary.ByteOrder
	mark := ""
	switch start := string(content[:min(2, len(content))]); {
	case start == "\xff\xfe":
		order, mark = binary.LittleEndian, start
	case start == "\xfe\xff":
		order, mark = binary.BigEndian, start
	case len(start) == 2 && start[1] == 0:
		order = binary.LittleEndian
	case len(start) == 2 && start[0] == 0:
		order = binary.BigEndian
	case bytes.HasPrefix(content, []byte("\ufeff")):
		mark = "\ufeff"
	}
	body := content[len(mark):]
	if order == nil {
		return string(body), func(text string) []byte { return []byte(mark + text) }
	}
	units := make([]uint16, len(body)/2)
	_, _ = binary.Decode(body, order, units) // The sizes fit.
	return string(utf16.Decode(units)), func(text string) []byte {
		encoded, _ := binary.Append([]byte(mark), order, utf16.Encode([]rune(text))) // A []uint16 always encodes.
		return encoded
	}
}

func lineEnd(text string) string {
	switch i := strings.IndexAny(text, "\r\n"); {
	case i < 0 || text[i] == '\n':
		return "\n"
	case strings.HasPrefix(text[i:], "\r\n"):
		return "\r\n"
	}
	return "\r"
}
