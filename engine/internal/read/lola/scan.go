package lola

import (
	"bytes"
	"unicode"
	"unicode/utf8"

	"enpac/engine/internal/logic/syntax"
	"enpac/engine/internal/read/netfile"
)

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
	// hiddenLine is the first line with text between two comments in braces, or 0.
	hiddenLine int
	// shortComments ends each comment at its own closing brace.
	shortComments bool
}

func (s *scanner) next() {
	s.skipSpace()
	length := bytes.IndexFunc(s.rest, syntax.EndsLoLAName)
	if length < 0 {
		length = len(s.rest)
	} else if length == 0 {
		length = 1
	}
	s.token, s.rest = s.rest[:length], s.rest[length:]
}

func (s *scanner) skipSpace() {
	for len(s.rest) > 0 {
		length, hidesText := 0, false
		if s.shortComments && s.rest[0] == '{' {
			length = balanced(s.rest)
		} else {
			length, hidesText = commentLength(s.rest)
		}
		if hidesText && s.hiddenLine == 0 {
			s.hiddenLine = s.line
		}
		if length < 0 {
			s.rest, s.err = nil, netfile.Errorf(s.line, "a comment is not closed")
			return
		}
		if length == 0 {
			var r rune
			r, length = utf8.DecodeRune(s.rest)
			if !unicode.IsSpace(r) {
				return
			}
		}
		s.line += bytes.Count(s.rest[:length], []byte("\n"))
		s.rest = s.rest[length:]
	}
}

func (s *scanner) is(token string) bool { return string(s.token) == token }

func (s *scanner) isName() bool {
	return len(s.token) > 0 && (s.token[0] >= utf8.RuneSelf || !syntax.EndsLoLAName(rune(s.token[0]))) && !isKeyword(string(s.token))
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
