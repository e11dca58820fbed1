package format

// Earlier releases guessed a file's code page, and stored its keys and old values as they read in that.
// This file finds the bytes that such a text stands for.

import (
	"slices"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/japanese"
	"golang.org/x/text/encoding/simplifiedchinese"
	"golang.org/x/text/encoding/traditionalchinese"
)

// bytesIn takes the number of a code page, as in [Undo.CodePage].
func bytesIn(codePage int, text string) (content []byte, ok bool) {
	doubleByte := map[int]encoding.Encoding{
		932: japanese.ShiftJIS, 936: simplifiedchinese.GBK, 950: traditionalchinese.Big5,
	}
	if e, found := doubleByte[codePage]; found {
		content, err := e.NewEncoder().Bytes([]byte(text))
		return content, err == nil
	}
	for _, r := range text {
		b, isInPage := charmap.Windows1252.EncodeRune(r)
		if !isInPage {
			b = byte(r) // The five bytes that 1252 leaves out had the letters that they have today.
		}
		if !isInPage && letterFor(b) != r {
			return nil, false
		}
		content = append(content, b)
	}
	return content, true
}

// spellings returns a text, and how it would read among opaque bytes in each code page that can hold it.
func spellings(text string) []string {
	found := []string{text}
	if isASCII(text) {
		return found
	}
	for _, codePage := range []int{1252, 932, 936, 950} {
		content, fits := bytesIn(codePage, text)
		for _, r := range opaqueReadings(nil) {
			if spelled, ok := asLetters(content, r.startsPair); fits && ok {
				found = append(found, spelled)
			}
		}
	}
	return found
}

// Same reports whether two keys or values are one, though an earlier release may have stored either.
func Same(a, b string) bool {
	return slices.Contains(spellings(a), b) || slices.Contains(spellings(b), a)
}

// withOpaqueBytes returns an earlier release's undo as it would be made today.
func (u Undo) withOpaqueBytes() Undo {
	for _, text := range []*string{&u.Was, &u.Lead, &u.Trail} {
		if content, ok := bytesIn(u.CodePage, *text); ok {
			*text, _ = asLetters(content, nil)
		}
	}
	u.Opaque, u.CodePage = true, 0
	return u
}
