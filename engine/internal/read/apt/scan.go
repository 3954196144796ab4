package apt

import (
	"bytes"
	"unicode"
	"unicode/utf8"

	"enpac/engine/internal/read/netfile"
)

// scanner holds the current token, which is empty at the end of the text and after an error.
type scanner struct {
	token, rest []byte
	// line is that of the token.
	line int
	err  error
}

func isNameRune(r rune) bool { return r == '_' || unicode.IsLetter(r) || unicode.IsDigit(r) }

// next moves on, and returns the token that was current.
func (s *scanner) next() []byte {
	previous := s.token
	s.line += bytes.Count(previous, []byte("\n"))
	s.skipSpace()
	first, length := utf8.DecodeRune(s.rest)
	switch {
	case first == '"':
		length = s.through(`"`, `"`, "a text in quotes")
	case bytes.HasPrefix(s.rest, []byte("->")):
		length = len("->")
	case first == '.' || isNameRune(first):
		length = len(s.rest) - len(bytes.TrimLeftFunc(s.rest[length:], isNameRune))
	}
	s.token, s.rest = s.rest[:length], s.rest[length:]
	return previous
}

func (s *scanner) skipSpace() {
	for {
		length := len(s.rest) - len(bytes.TrimLeftFunc(s.rest, unicode.IsSpace))
		switch {
		case length > 0:
		case bytes.HasPrefix(s.rest, []byte("//")):
			comment, _, _ := bytes.Cut(s.rest, []byte("\n"))
			length = len(comment)
		case bytes.HasPrefix(s.rest, []byte("/*")):
			length = s.through("/*", "*/", "a comment")
		default:
			return
		}
		s.line += bytes.Count(s.rest[:length], []byte("\n"))
		s.rest = s.rest[length:]
	}
}

// through returns the length of what starts with open and ends with closing. If it never ends, the scan is over.
func (s *scanner) through(open, closing, what string) int {
	length := bytes.Index(s.rest[len(open):], []byte(closing))
	if length < 0 {
		s.rest = nil
		s.fail(netfile.Errorf(s.line, "%s is not closed", what))
		return 0
	}
	return len(open) + length + len(closing)
}

// fail keeps the first error, and ends the scan. So the parser's loops end without passing errors up.
func (s *scanner) fail(err error) {
	if s.err == nil && err != nil {
		s.token, s.rest, s.err = nil, nil, err
	}
}

func (s *scanner) is(token string) bool { return string(s.token) == token }

func (s *scanner) isName() bool {
	first, _ := utf8.DecodeRune(s.token)
	return isNameRune(first)
}

func (s *scanner) accept(token string) bool {
	found := s.is(token)
	if found {
		s.next()
	}
	return found
}

func (s *scanner) expect(token string) {
	if !s.accept(token) {
		s.expected(token)
	}
}

func (s *scanner) name(what string) []byte {
	if !s.isName() {
		s.expected(what)
	}
	return s.next()
}

// text returns what a token in quotes holds.
func (s *scanner) text() []byte {
	if !bytes.HasPrefix(s.token, []byte(`"`)) {
		s.expected("a text in quotes")
	}
	return bytes.Trim(s.next(), `"`)
}

func (s *scanner) expected(what string) {
	if len(s.token) == 0 {
		s.fail(netfile.Errorf(s.line, "expected %s, and the file ends", what))
	}
	s.fail(netfile.Errorf(s.line, "expected %s, and found %s", what, netfile.Quote(s.token)))
}
