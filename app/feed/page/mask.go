package page

import (
	"bytes"
	"encoding/base64"
	"encoding/binary"
	"encoding/json"
	"errors"
	"html"
	"io"
	"maps"
	"net/url"
	"slices"
	"strings"
	"sync"
	"unicode/utf16"
	"weak"
)

// Mask hides secrets in a file of any type and size. What takes a secret's place is as long as it,
// so a picture stays whole and a range of a video stays where it was.
type Mask struct {
	// byStart has the spellings by their first two bytes, and starts tells quickly which there are.
	byStart map[uint16][]spelling
	starts  [1 << 16]bool
	longest int
}

// spelling is one way in which a secret can stand in a file.
type spelling struct {
	text, standIn []byte
	// isOrdinary is set for a password that could be a word or a number of the page's own.
	isOrdinary bool
	encoding   textEncoding
}

// textEncoding is UTF-16 in that order, or UTF-8 for none.
type textEncoding struct{ order binary.AppendByteOrder }

func (e textEncoding) encode(text string) (encoded []byte) {
	if e.order == nil {
		return []byte(text)
	}
	for _, unit := range utf16.Encode([]rune(text)) {
		encoded = e.order.AppendUint16(encoded, unit)
	}
	return encoded
}

// shortestSecret leaves out what would be found by chance.
const shortestSecret = 4

var ordinary = lazily(`^(?:.{0,7}|\pL?\p{Ll}{0,11}|\d{0,11})$`)

// NewMask returns the mask for these secrets.
func NewMask(secrets []string) *Mask {
	m := &Mask{byStart: map[uint16][]spelling{}}
	for _, secret := range secrets {
		if len(secret) < shortestSecret {
			continue
		}
		isOrdinary := ordinary().MatchString(secret)
		for _, text := range escapesOf(secret) {
			m.add(text, standInFor(text), isOrdinary)
		}
		for offset := 0; offset < 3 && !isOrdinary; offset++ {
			for _, alphabet := range []*base64.Encoding{base64.RawStdEncoding, base64.RawURLEncoding} {
				m.add(inBase64(alphabet, offset, secret), inBase64(alphabet, offset, standInFor(secret)), false)
			}
		}
	}
	return m
}

// Masks spares a page that asks for many files the making of a mask for each. An unused one is collected.
type Masks struct {
	mu      sync.Mutex
	secrets []string
	latest  weak.Pointer[Mask]
}

// For is [NewMask].
func (ms *Masks) For(secrets []string) *Mask {
	secrets = slices.Sorted(slices.Values(secrets))
	ms.mu.Lock()
	defer ms.mu.Unlock()
	m := ms.latest.Value()
	if m == nil || !slices.Equal(secrets, ms.secrets) {
		m = NewMask(secrets)
		ms.secrets, ms.latest = secrets, weak.Make(m)
	}
	return m
}

// escapesOf returns a secret as it is, and as programs write it into addresses, JSON and markup.
func escapesOf(secret string) []string {
	inForm := url.QueryEscape(secret)
	quoted, _ := json.Marshal(secret) // A string always encodes.
	inJSON := string(quoted[1 : len(quoted)-1])
	return slices.Compact([]string{
		secret, inForm, url.PathEscape(secret), html.EscapeString(secret), inJSON,
		likeJavaScript.Replace(inForm), strings.ReplaceAll(inJSON, "/", `\/`), strings.ReplaceAll(inJSON, "+", `\u002B`),
	})
}

// likeJavaScript turns Go's escaping into that of encodeURIComponent.
var likeJavaScript = strings.NewReplacer("+", "%20", "%21", "!", "%27", "'", "%28", "(", "%29", ")", "%2A", "*")

// inBase64 returns the letters that a text alone decides, when it comes that many bytes into a group of three.
func inBase64(alphabet *base64.Encoding, offset int, text string) string {
	encoded := alphabet.EncodeToString(append(make([]byte, offset), text...))
	return encoded[(offset*8+5)/6 : (offset+len(text))*8/6]
}

// standInFor is [StandIn] for a token of Pulsoid's, and more or less of it for any other text.
func standInFor(text string) string {
	return strings.Repeat(StandIn, len(text)/len(StandIn)+1)[:len(text)]
}

func (m *Mask) add(text, standIn string, isOrdinary bool) {
	for _, e := range []textEncoding{{}, {binary.LittleEndian}, {binary.BigEndian}} {
		encoded := e.encode(text)
		start := binary.BigEndian.Uint16(encoded)
		if slices.ContainsFunc(m.byStart[start], func(s spelling) bool { return bytes.Equal(s.text, encoded) }) {
			return
		}
		m.byStart[start] = append(m.byStart[start], spelling{encoded, e.encode(standIn)[:len(encoded)], isOrdinary, e})
		m.starts[start], m.longest = true, max(m.longest, len(encoded))
	}
}

// Hide overwrites the secrets in data.
func (m *Mask) Hide(data []byte) {
	// All are found before any is hidden, since one secret can hold another.
	found := map[int][]byte{}
	for at := range len(data) - 1 {
		start := binary.BigEndian.Uint16(data[at:])
		if !m.starts[start] {
			continue
		}
		for _, s := range m.byStart[start] {
			if s.standsAt(data, at) && len(s.text) > len(found[at]) {
				found[at] = s.standIn
			}
		}
	}
	for _, at := range slices.Sorted(maps.Keys(found)) {
		copy(data[at:], found[at])
	}
}

// standsAt takes an ordinary word for the secret only where it is a whole value. Anywhere else it is the page's own.
func (s spelling) standsAt(data []byte, at int) bool {
	if isThere := bytes.HasPrefix(data[at:], s.text); !isThere || !s.isOrdinary {
		return isThere
	}
	before, after := data[:at], data[at+len(s.text):]
	follows := func(signs string) bool {
		return strings.ContainsFunc(signs, func(sign rune) bool { return bytes.HasSuffix(before, s.encoding.encode(string(sign))) })
	}
	precedes := func(signs string) bool {
		return strings.ContainsFunc(signs, func(sign rune) bool { return bytes.HasPrefix(after, s.encoding.encode(string(sign))) })
	}
	const quotes = "\"'`"
	isEnclosed := follows(quotes+"=>") && precedes(quotes+"&<")
	endsLine := (len(before) == 0 || follows("=: \t\n\ufeff")) && (len(after) == 0 || precedes("\r\n"))
	return isEnclosed || endsLine
}

// Over returns a file as it reads with its secrets hidden.
func (m *Mask) Over(file io.ReaderAt, size int64) io.ReadSeeker {
	return io.NewSectionReader(&maskedFile{mask: m, file: file}, 0, size)
}

type maskedFile struct {
	mask   *Mask
	file   io.ReaderAt
	buffer []byte
}

// ReadAt reads more on both sides than it is asked for, so that no choice of ranges gets a secret piece by piece.
func (f *maskedFile) ReadAt(part []byte, offset int64) (int, error) {
	const longestSign = 4
	margin := f.mask.longest + longestSign
	lead := int(min(int64(margin), offset))
	size := lead + len(part) + margin
	f.buffer = slices.Grow(f.buffer[:0], size)[:size]
	read, err := f.file.ReadAt(f.buffer, offset-int64(lead))
	if err != nil && !errors.Is(err, io.EOF) {
		return 0, err
	}
	f.mask.Hide(f.buffer[:read])
	if n := copy(part, f.buffer[min(lead, read):read]); n < len(part) {
		return n, io.EOF
	}
	return len(part), nil
}

// WithoutSecrets returns an address's parameters with [StandIn] for each secret. It finds those that [Parameters]
// cannot know by their name or shape.
func (p Private) WithoutSecrets(parameters string) string {
	if parameters == "" {
		return ""
	}
	secrets := p.Secrets()
	slices.SortFunc(secrets, func(a, b string) int { return len(b) - len(a) }) // One can hold another.
	for _, secret := range slices.DeleteFunc(slices.Clone(secrets), ordinary().MatchString) {
		for _, text := range escapesOf(secret) {
			parameters = strings.ReplaceAll(parameters, text, StandIn)
		}
	}
	masked := []byte(parameters)
	NewMask(secrets).Hide(masked)
	return string(masked)
}
