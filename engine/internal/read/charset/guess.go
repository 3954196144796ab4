// Nothing in a file says which legacy code page it is in, so reading it as Windows-1252 is a guess. This
// file tells the user about the guess, and recognises the text that comes out when the guess is wrong.

package charset

import (
	"bytes"
	"fmt"
	"io"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"

	"enpac/internal/lazy"
)

// Guessed reports whether some of the text so far was read as Windows-1252 although the file does not say so.
func (r *Reader) Guessed() bool { return r.isLatin && (r.isUTF8 || !r.saysLatin) }

// Warning says how the text so far was read if that may be wrong, and is otherwise empty.
func (r *Reader) Warning() string {
	const advice = "if names look wrong, save the file as UTF-8"
	switch {
	case r.isLatin && r.isUTF8:
		return "some bytes are not valid UTF-8, and were read as Windows-1252: " + advice
	case r.isLatin && !r.saysLatin:
		return fmt.Sprintf("the text is not valid UTF-8, and was read as Windows-1252, as in %q: %s", r.sample, advice)
	case r.isUTF8 && r.saysLatin:
		return "the file declares Latin-1 but holds UTF-8, and was read as UTF-8"
	case r.misnamed:
		return fmt.Sprintf("the text was read as %s, but does not seem to be in that character set: %s", r.legacy, advice)
	}
	return ""
}

// WarningFor returns the Warning of a reader that has read all of data.
func WarningFor(data []byte) string {
	if isASCII(data) {
		return ""
	}
	reader, err := NewReader(bytes.NewReader(data))
	if err != nil {
		return ""
	}
	_, _ = io.Copy(io.Discard, reader) // reading from memory cannot fail
	return reader.Warning()
}

// IsASCII reports whether text is the same in every code page.
func IsASCII(text string) bool { return isASCII([]byte(text)) }

// foreignWord matches a word that has a character outside ASCII.
var foreignWord = lazy.Regexp(`[A-Za-z]{0,20}[^\x00-\x7f][A-Za-z\x{80}-\x{10ffff}]{0,20}`)

// Garbled reports whether text that was read as Windows-1252 is unlike any Western European language.
// Cyrillic, Greek and East Asian code pages then give rare symbols, or runs of accented letters.
// A code page for another Latin alphabet, such as Windows-1250, cannot be told from Windows-1252.
func Garbled(text string) bool {
	const usual = "ŠšŽžŒœŸ€£„“”‘’–—…«»°§µ²³¬·×©®ªº¿¡\u00a0"
	for _, word := range foreignWord().FindAllString(text, -1) {
		// Shift JIS begins most characters with a byte that Windows-1252 has for punctuation and a few rare letters.
		run, accented, plain, rare := 0, 0, 0, 0
		for _, c := range word {
			_, inCodePage := charmap.Windows1252.EncodeRune(c)
			switch {
			case c < utf8.RuneSelf:
				run = 0
				plain++
			case c == utf8.RuneError || inCodePage && (c < 'À' || c > 'ÿ') && !strings.ContainsRune(usual, c):
				return true
			case inCodePage:
				run++
				accented++
				if c > 'ÿ' {
					rare++
				}
			}
			if run > 3 || rare > 2 {
				return true
			}
		}
		if accented > 1 && plain == 0 {
			return true
		}
	}
	return false
}
