// Package xmlscan streams an XML document, and hands out one element at a time as a small tree.
//
// It checks that the document is well formed, and allocates nothing per token. It knows the five
// predefined entities and character references, and never reads a DTD or anything outside the document.
// Its input is UTF-8 with \n line ends.
package xmlscan

import (
	"bytes"
	"errors"
	"io"

	"enpac/engine/internal/budget"
	"enpac/engine/internal/read/netfile"
)

const bufferSize = 64 << 10

// Scanner reads a document from top to bottom. After an error, which Err returns, it finds nothing more.
type Scanner struct {
	in     io.Reader
	budget *budget.Budget
	// buf[pos:] is unread. Elements point into buf, so it is not overwritten while one is being read.
	buf, spare []byte
	pos, line  int
	eof        bool
	// refills counts the refills since the current element began.
	refills int
	// decoded holds the text that had references in it.
	decoded []byte

	// names holds the names of the open elements end to end, and open says where each starts.
	names []byte
	open  []int
	// selfClosed is set between an empty-element tag and the end that it implies.
	selfClosed, sawRoot bool

	pool []*Element
	used int
	err  error
}

// New returns a scanner that is before the root element. It charges large elements to the budget.
func New(r io.Reader, budget *budget.Budget) *Scanner {
	return &Scanner{in: r, budget: budget, line: 1}
}

// Err returns the first error.
func (s *Scanner) Err() error { return s.err }

// Depth returns the number of open elements.
func (s *Scanner) Depth() int { return len(s.open) }

// Next opens the next child of the innermost open element and returns its start tag.
// If there is no further child, it closes that element and returns nil.
// After the root, it checks the rest of the document.
func (s *Scanner) Next() *Element {
	s.used, s.decoded = 0, s.decoded[:0]
	return s.child(nil)
}

// Read completes the element that Next has just returned with its text and children, and closes it.
func (s *Scanner) Read(e *Element) error {
	for child := s.child(e); child != nil; child = s.child(e) {
		e.Children = append(e.Children, child)
		if s.Read(child) != nil {
			break
		}
	}
	e.Text = Trim(e.Text)
	return s.err
}

// Skip closes the innermost open element, and passes over what is left in it.
func (s *Scanner) Skip() {
	for depth := s.Depth(); s.Depth() >= depth && s.err == nil; {
		s.Next()
	}
}

// child scans to the next start or end tag. It adds the text on the way to parent, unless that is nil.
func (s *Scanner) child(parent *Element) *Element {
	if s.selfClosed {
		s.selfClosed = false
		s.pop()
		return nil
	}
	for s.err == nil {
		if parent == nil {
			s.refills = -1
		}
		var whole bool
		switch rest := s.buf[s.pos:]; {
		case len(rest) == 0:
		case rest[0] != '<':
			whole = s.text(parent)
		case len(rest) == 1:
		case rest[1] == '/':
			if s.endTag() {
				return nil
			}
		case rest[1] == '!' || rest[1] == '?':
			whole = s.markup(parent)
		default:
			if e := s.startTag(); e != nil {
				s.refills = max(s.refills, 0)
				return e
			}
		}
		if !whole && s.err == nil && !s.refill() {
			s.atEnd()
			break
		}
	}
	return nil
}

// refill reads on after a token that the buffer cut short. The token is then scanned again from its start.
func (s *Scanner) refill() bool {
	if s.eof {
		return false
	}
	rest := s.buf[s.pos:]
	if len(rest) >= netfile.MaxTokenSize {
		s.tooLarge("a tag, comment or run of text is longer than %d MB", netfile.MaxTokenSize>>20)
		return false
	}
	// Overwrite the buffer if no element points into it, or else the spare one if none points into that.
	next := s.buf
	if s.refills >= 0 {
		next, s.spare = s.spare, s.buf
		s.refills++
		if s.refills > 1 {
			next = nil
		}
	}
	if size := min(max(bufferSize, 4*len(rest)), netfile.MaxTokenSize); cap(next) < size {
		if s.err = s.budget.Reserve(int64(size)); s.err != nil {
			return false
		}
		next = make([]byte, size)
	}
	next = next[:cap(next)]
	filled := copy(next, rest)
	for filled < len(next) && !s.eof && s.err == nil {
		n, err := s.in.Read(next[filled:])
		filled += n
		s.eof = errors.Is(err, io.EOF)
		if !s.eof {
			s.err = err
		}
	}
	s.buf, s.pos = next[:filled], 0
	return true
}

func (s *Scanner) atEnd() {
	line := s.line + bytes.Count(s.buf[s.pos:], []byte("\n"))
	switch {
	case s.err != nil:
	case len(s.open) > 0:
		s.fail(line, "the file ends inside <%s>: it is cut short", s.innermost())
	case len(Trim(s.buf[s.pos:])) > 0:
		s.fail(s.line, "the file ends inside a tag or comment")
	case !s.sawRoot:
		s.fail(line, "the file has no XML element")
	}
}

func (s *Scanner) innermost() []byte { return s.names[s.open[len(s.open)-1]:] }

func (s *Scanner) pop() {
	last := len(s.open) - 1
	s.names, s.open = s.names[:s.open[last]], s.open[:last]
}

// fresh returns the next element of the pool, emptied, without taking it.
func (s *Scanner) fresh() *Element {
	if s.used == len(s.pool) {
		const block, elementBytes = 64, 200
		if s.used >= netfile.MaxElements {
			s.tooLarge("an element holds more than %d others", netfile.MaxElements)
			return nil
		}
		if s.err = s.budget.Reserve(block * elementBytes); s.err != nil {
			return nil
		}
		elements := make([]Element, block)
		for i := range elements {
			s.pool = append(s.pool, &elements[i])
		}
	}
	e := s.pool[s.used]
	e.Attrs, e.Children, e.Text, e.Line = e.Attrs[:0], e.Children[:0], nil, s.line
	return e
}

func (s *Scanner) fail(line int, format string, args ...any) {
	s.err = netfile.Errorf(line, "malformed XML: "+format, args...)
}

func (s *Scanner) tooLarge(format string, most int) {
	s.err = &netfile.Error{Line: s.line, Err: netfile.TooLarge(format, most)}
}
