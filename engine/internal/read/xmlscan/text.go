package xmlscan

import (
	"bytes"
	"strconv"
	"unicode/utf8"

	"enpac/engine/internal/read/netfile"
)

// text scans character data up to the next tag.
func (s *Scanner) text(parent *Element) bool {
	buf := s.buf
	start, line := skipSpace(buf, s.pos, s.line)
	switch {
	case start == len(buf):
		return false
	case buf[start] == '<' && (parent == nil || len(parent.Text) == 0):
		s.pos, s.line = start, line
		return true
	case len(s.open) == 0:
		s.fail(line, "there is text outside the root element")
		return false
	}
	if parent != nil && len(parent.Text) > 0 {
		start, line = s.pos, s.line
	}
	end := start
	for end < len(buf) && classes[buf[end]] != '.' {
		end++
	}
	text := buf[start:end:end]
	if end == len(buf) || buf[end] != '<' {
		length := bytes.IndexByte(buf[end:], '<')
		if length < 0 {
			return false
		}
		end += length
		if text, line = s.decode(buf[start:end], line, false); s.err != nil {
			return false
		}
	}
	addText(parent, text)
	s.pos, s.line = end, line
	return true
}

// addText needs text to have no spare capacity, so that a later piece does not overwrite what follows it.
func addText(parent *Element, text []byte) {
	switch {
	case parent == nil:
	case len(parent.Text) == 0:
		parent.Text = text
	default:
		parent.Text = append(parent.Text, text...)
	}
}

// decode replaces references, and in an attribute tabs and line ends. It returns the line at which raw ends.
func (s *Scanner) decode(raw []byte, line int, inAttribute bool) ([]byte, int) {
	if s.decoded == nil {
		s.decoded = make([]byte, 0, 256)
	}
	out := s.decoded
	for i := 0; i < len(raw); i++ {
		switch c := raw[i]; {
		case c == '&':
			name, _, closed := bytes.Cut(raw[i+1:min(i+32, len(raw))], []byte(";"))
			r, known := reference(name)
			if !closed || !known {
				s.fail(line, "%s is not an entity that XML predefines: write &amp; for the character &", netfile.Quote("&"+string(name)))
				return nil, 0
			}
			out = utf8.AppendRune(out, r)
			i += len(name) + 1
		case c == '\n' || c == '\t':
			if c == '\n' {
				line++
			}
			if inAttribute {
				c = ' '
			}
			out = append(out, c)
		case c < ' ' || c == '<':
			s.fail(line, "the character %q is not allowed here", c)
			return nil, 0
		default:
			out = append(out, c)
		}
	}
	text := out[len(s.decoded):len(out):len(out)]
	s.decoded = out
	return text, line
}

func reference(name []byte) (r rune, known bool) {
	switch string(name) {
	case "lt":
		return '<', true
	case "gt":
		return '>', true
	case "amp":
		return '&', true
	case "quot":
		return '"', true
	case "apos":
		return '\'', true
	}
	digits, isNumber := bytes.CutPrefix(name, []byte("#"))
	digits, isHex := bytes.CutPrefix(digits, []byte("x"))
	base := 10
	if isHex {
		base = 16
	}
	code, err := strconv.ParseUint(string(digits), base, 21)
	return rune(code), isNumber && err == nil && IsChar(rune(code))
}

// IsChar reports whether an XML document can hold the character.
func IsChar(r rune) bool {
	return r == '\t' || r == '\n' || r == '\r' || r >= ' ' && utf8.ValidRune(r) && r != 0xFFFE && r != 0xFFFF
}

// markup scans a comment, a CDATA section, a processing instruction or a document type.
func (s *Scanner) markup(parent *Element) bool {
	rest := s.buf[s.pos:]
	starts := func(prefix string) bool { return bytes.HasPrefix(rest, []byte(prefix)) }
	switch {
	case starts("<?"):
		_, whole := s.delimited("<?", "?>")
		return whole
	case starts("<!--"):
		_, whole := s.delimited("<!--", "-->")
		return whole
	case starts("<![CDATA[") && len(s.open) > 0:
		text, whole := s.delimited("<![CDATA[", "]]>")
		addText(parent, text)
		return whole
	case starts("<!DOCTYPE") && !s.sawRoot:
		return s.doctype()
	case len(rest) >= len("<![CDATA["):
		s.fail(s.line, "unexpected %s", netfile.Quote(rest[:len("<![CDATA[")]))
	}
	return false
}

func (s *Scanner) delimited(opening, closing string) (inside []byte, whole bool) {
	inside, _, whole = bytes.Cut(s.buf[s.pos+len(opening):], []byte(closing))
	if !whole {
		return nil, false
	}
	s.pos += len(opening) + len(inside) + len(closing)
	s.line += bytes.Count(inside, []byte("\n"))
	return inside[:len(inside):len(inside)], true
}

// doctype passes over a document type. It refuses one with declarations, which could define entities and default attributes.
func (s *Scanner) doctype() bool {
	rest := s.buf[s.pos:]
	var quote byte
	for i := 1; i < len(rest); i++ {
		switch c := rest[i]; {
		case c == quote:
			quote = 0
		case quote != 0:
		case c == '"' || c == '\'':
			quote = c
		case c == '<':
			s.err = netfile.Errorf(s.line, "entities and other declarations in a DOCTYPE are not supported: remove them")
			return false
		case c == '>':
			s.pos += i + 1
			s.line += bytes.Count(rest[:i], []byte("\n"))
			return true
		}
	}
	return false
}
