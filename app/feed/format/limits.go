package format

import "unicode/utf8"

const (
	maxSize = 1 << 20
	// maxPieces is what bounds the cost: a parser takes up to a kilobyte for a word, and little for an embedded picture.
	maxPieces = 100_000
	maxDepth  = 100
)

// CheckSize refuses a file that would take much memory or time to read.
func CheckSize(content []byte) error {
	if len(content) > maxSize || countPieces(content) > maxPieces {
		return tooLarge()
	}
	return nil
}

// countPieces counts the words, symbols and line ends, in any encoding.
func countPieces(content []byte) (count int) {
	wasInWord := false
	for _, c := range content {
		if c == 0 { // Half of a UTF-16 character.
			continue
		}
		inWord := c >= utf8.RuneSelf || isNameRune(rune(c))
		if c != ' ' && c != '\t' && (!inWord || !wasInWord) {
			count++
		}
		wasInWord = inWord
	}
	return count
}
