package tina

import (
	"bytes"
	"unicode"
	"unicode/utf8"

	"enpac/engine/internal/read/netfile"
)

type tokenKind uint8

const (
	end tokenKind = iota
	word
	braced
	mark
)

type token struct {
	kind tokenKind
	text []byte
	line int
	// first is set on the first token of a line, and indent counts the white space that the line starts with.
	first  bool
	indent int
	// touches is set if no white space stands before the token.
	touches bool
}

func (t token) is(text string) bool { return t.kind == mark && string(t.text) == text }

func (t token) isName() bool { return t.kind == word || t.kind == braced }

func (t token) isKeyword() bool { return t.kind == word && isKeyword(string(t.text)) }

func (t token) String() string {
	if t.kind == end {
		return "the end of the text"
	}
	return netfile.Quote(t.text)
}

// isKeyword reports whether the word starts a declaration.
func isKeyword(name string) bool {
	switch name {
	case "net", "tr", "pl", "lb", "pr", "nt":
		return true
	}
	return false
}

func isNameRune(r rune) bool {
	return r == '_' || r == '\'' || r == '.' || unicode.IsLetter(r) || unicode.IsDigit(r) || r >= utf8.RuneSelf && unicode.IsMark(r)
}

// scanner holds the current token. After an error that token is the end.
type scanner struct {
	token
	rest     []byte
	restLine int
	err      error
}

// next moves on, and returns the token that was current.
func (s *scanner) next() token {
	previous := s.token
	s.token = token{first: previous.line == 0, indent: previous.indent}
	before := len(s.rest)
	s.skipSpace()
	s.touches = len(s.rest) == before
	s.line = s.restLine
	length := 0
	for length < len(s.rest) {
		r, size := utf8.DecodeRune(s.rest[length:])
		if !isNameRune(r) {
			break
		}
		length += size
	}
	switch {
	case len(s.rest) == 0:
		s.line = max(previous.line, 1)
	case length > 0:
		s.kind = word
	case s.rest[0] == '{':
		length = s.bracedName()
		s.rest = s.rest[length:]
		return previous
	case bytes.HasPrefix(s.rest, []byte("->")):
		s.kind, length = mark, len("->")
	default:
		s.kind = mark
		_, length = utf8.DecodeRune(s.rest)
	}
	s.text, s.rest = s.rest[:length], s.rest[length:]
	return previous
}

func (s *scanner) skipSpace() {
	for len(s.rest) > 0 {
		r, size := utf8.DecodeRune(s.rest)
		switch {
		case r == '\n':
			s.restLine++
			s.first, s.indent = true, 0
		case r == '#':
			size = bytes.IndexByte(s.rest, '\n')
			if size < 0 {
				size = len(s.rest)
			}
		case unicode.IsSpace(r):
			if s.first {
				s.indent++
			}
		default:
			return
		}
		s.rest = s.rest[size:]
	}
}

// bracedName scans a name in braces, and returns its length as written.
func (s *scanner) bracedName() int {
	for i := 1; i < len(s.rest) && s.rest[i] != '{'; i++ {
		c := s.rest[i]
		if c == '}' {
			s.kind = braced
			return i + 1
		}
		if c == '\n' {
			s.restLine++
		}
		if c == '\\' && i+1 < len(s.rest) && bytes.IndexByte([]byte(`{}\`), s.rest[i+1]) >= 0 {
			i++
		}
		s.text = append(s.text, s.rest[i])
	}
	s.err = netfile.Errorf(s.line, "a name in braces is not closed")
	return len(s.rest)
}

// accept moves past the mark if it is the current token.
func (s *scanner) accept(text string) bool {
	found := s.is(text)
	if found {
		s.next()
	}
	return found
}

func (s *scanner) expected(what string) error {
	if s.err != nil {
		return s.err
	}
	return netfile.Errorf(s.line, "expected %s, and found %s%s", what, s.token, s.advice())
}
