package xmlscan

import (
	"bytes"

	"enpac/engine/internal/read/netfile"
)

// The scanning functions consume a whole token or nothing. They consume nothing if the
// buffer ends inside the token, and on an error.

// classes gives the class of each byte: n and s may be in a name, and s may start one.
// Those and p are plain in text and attribute values; a dot needs a closer look.
const classes = "................................" +
	"pp.ppp..pppppnnpnnnnnnnnnnsp.ppp" +
	"psssssssssssssssssssssssssspppps" +
	"pssssssssssssssssssssssssssppppp" +
	"ssssssssssssssssssssssssssssssssssssssssssssssssssssssssssssssss" +
	"ssssssssssssssssssssssssssssssssssssssssssssssssssssssssssssssss"

const maxAttrs = 1000

// nameEnd returns where the name that starts at i ends, which is i if none does.
func nameEnd(buf []byte, i int) int {
	if i < len(buf) && classes[buf[i]] != 's' {
		return i
	}
	for i < len(buf) && (classes[buf[i]] == 's' || classes[buf[i]] == 'n') {
		i++
	}
	return i
}

// skipSpace returns the position and the line after the white space at i.
func skipSpace(buf []byte, i, line int) (int, int) {
	for ; i < len(buf); i++ {
		if c := buf[i]; c == '\n' {
			line++
		} else if c != ' ' && c != '\t' {
			break
		}
	}
	return i, line
}

func (s *Scanner) startTag() *Element {
	e := s.fresh()
	if e == nil {
		return nil
	}
	buf, line := s.buf, s.line
	i := nameEnd(buf, s.pos+1)
	name := buf[s.pos+1 : i]
	if len(name) == 0 {
		s.fail(line, "< must start a tag: write &lt; for the character")
		return nil
	}
	for i > 0 {
		i, line = skipSpace(buf, i, line)
		if i == len(buf) || buf[i] == '/' && i+1 == len(buf) {
			break
		}
		if buf[i] == '>' {
			return s.push(e, name, i+1, line)
		}
		if buf[i] == '/' && buf[i+1] == '>' {
			e = s.push(e, name, i+2, line)
			s.selfClosed = e != nil
			return e
		}
		i, line = s.attribute(e, name, i, line)
	}
	return nil
}

// push opens an element whose start tag ends at the given position and line.
func (s *Scanner) push(e *Element, name []byte, end, line int) *Element {
	if len(s.open) == 0 && s.sawRoot {
		s.fail(s.line, "<%s> comes after the end of the document's root element", name)
		return nil
	}
	if len(s.open) == netfile.MaxNesting {
		s.tooLarge("XML elements are nested more than %d deep", netfile.MaxNesting)
		return nil
	}
	s.open, s.names = append(s.open, len(s.names)), append(s.names, name...)
	e.Name = name
	for i, c := range name {
		if c == ':' {
			e.Name = name[i+1:]
		}
	}
	s.used++
	s.pos, s.line, s.sawRoot = end, line, true
	return e
}

// attribute adds the attribute at start to e, and returns the position and line after it, or position 0.
func (s *Scanner) attribute(e *Element, tag []byte, start, line int) (int, int) {
	buf := s.buf
	i := nameEnd(buf, start)
	name := buf[start:i]
	if len(name) == 0 {
		s.fail(line, "unexpected %q in the tag <%s>", buf[start], tag)
		return 0, 0
	}
	i, line = skipSpace(buf, i, line)
	if i == len(buf) {
		return 0, 0
	}
	hasEquals := buf[i] == '='
	i, line = skipSpace(buf, i+1, line)
	if i == len(buf) {
		return 0, 0
	}
	quote := buf[i]
	if !hasEquals || quote != '"' && quote != '\'' {
		s.fail(line, "the attribute %s of <%s> needs a value in quotes", netfile.Quote(name), tag)
		return 0, 0
	}
	start = i + 1
	for i = start; i < len(buf) && classes[buf[i]] != '.'; {
		i++
	}
	value := buf[start:i:i]
	if i == len(buf) || buf[i] != quote {
		length := bytes.IndexByte(buf[start:], quote)
		if length < 0 {
			return 0, 0
		}
		i = start + length
		if value, line = s.decode(buf[start:i], line, true); s.err != nil {
			return 0, 0
		}
	}
	for j := range e.Attrs {
		if string(e.Attrs[j].Name) == string(name) {
			s.fail(line, "<%s> has the attribute %s twice", tag, netfile.Quote(name))
			return 0, 0
		}
	}
	if len(e.Attrs) == maxAttrs {
		s.tooLarge("a tag has more than %d attributes", maxAttrs)
		return 0, 0
	}
	e.Attrs = append(e.Attrs, Attr{name, value})
	return i + 1, line
}

func (s *Scanner) endTag() bool {
	buf, start := s.buf, s.pos+len("</")
	if len(s.open) > 0 {
		name := s.innermost()
		if end := start + len(name); end < len(buf) && buf[end] == '>' && string(buf[start:end]) == string(name) {
			s.pos = end + 1
			s.pop()
			return true
		}
	}
	i := nameEnd(buf, start)
	name := buf[start:i]
	i, line := skipSpace(buf, i, s.line)
	switch {
	case i == len(buf):
	case buf[i] != '>':
		s.fail(line, "unexpected %q in the tag </%s>", buf[i], name)
	case len(s.open) == 0:
		s.fail(s.line, "</%s> closes nothing", name)
	case string(name) != string(s.innermost()):
		s.fail(s.line, "<%s> is closed by </%s>", s.innermost(), name)
	default:
		s.pos, s.line = i+1, line
		s.pop()
		return true
	}
	return false
}
