package lola

import (
	"bytes"
	"strings"
	"unicode"
	"unicode/utf8"

	"enpac/engine/internal/read/netfile"
)

// separators end a name, as white space does.
const separators = ",;:(){}"

func endsName(r rune) bool { return unicode.IsSpace(r) || strings.ContainsRune(separators, r) }

func isKeyword(name string) bool {
	switch name {
	case "PLACE", "SAFE", "MARKING", "TRANSITION", "CONSUME", "PRODUCE", "WEAK", "STRONG", "FAIR":
		return true
	}
	return false
}

// scanner holds the current token, which is empty at the end of the text and after an error.
type scanner struct {
	token, rest []byte
	line        int
	err         error
}

func (s *scanner) next() {
	s.skipSpace()
	length := bytes.IndexFunc(s.rest, endsName)
	if length < 0 {
		length = len(s.rest)
	} else if length == 0 {
		length = 1
	}
	s.token, s.rest = s.rest[:length], s.rest[length:]
}

func (s *scanner) skipSpace() {
	for len(s.rest) > 0 {
		r, length := utf8.DecodeRune(s.rest)
		switch {
		case r == '{':
			length = braceComment(s.rest)
		case bytes.HasPrefix(s.rest, []byte("/*")):
			length = bytes.Index(s.rest[len("/*"):], []byte("*/"))
			if length >= 0 {
				length += len("/**/")
			}
		case !unicode.IsSpace(r):
			return
		}
		if length < 0 {
			s.rest, s.err = nil, netfile.Errorf(s.line, "a comment is not closed")
			return
		}
		s.line += bytes.Count(s.rest[:length], []byte("\n"))
		s.rest = s.rest[length:]
	}
}

// braceComment returns the length of the comment that text starts with, or -1.
func braceComment(text []byte) int {
	depth := 0
	for i, c := range text {
		switch c {
		case '{':
			depth++
		case '}':
			if depth--; depth == 0 {
				return i + 1
			}
		}
	}
	return -1
}

func (s *scanner) is(token string) bool { return string(s.token) == token }

func (s *scanner) isName() bool {
	return len(s.token) > 0 && strings.IndexByte(separators, s.token[0]) < 0 && !isKeyword(string(s.token))
}

func (s *scanner) accept(token string) bool {
	found := s.is(token)
	if found {
		s.next()
	}
	return found
}

func (s *scanner) expect(token string) error {
	if !s.accept(token) {
		return s.expected(token)
	}
	return nil
}

func (s *scanner) expected(what string) error {
	switch {
	case s.err != nil:
		return s.err
	case len(s.token) == 0:
		return netfile.Errorf(s.line, "expected %s, and the file ends", what)
	case s.is("SORT") || s.is("FUNCTION") || s.is("VAR") || s.is("GUARD"):
		return netfile.Unsupported(s.line, "LoLA's high-level nets", string(s.token))
	}
	return netfile.Errorf(s.line, "expected %s, and found %s", what, netfile.Quote(s.token))
}
