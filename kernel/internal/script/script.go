// Package script cuts a cell into statements and words, and expands variables in them.
// It knows no command. Every piece remembers its place in the cell, so that an error can point at it.
package script

import (
	"fmt"
	"strings"
	"unicode"
	"unicode/utf8"
)

// Span is a range of bytes in a cell.
type Span struct{ Start, End int }

// To returns the span from the start of s to the end of last.
func (s Span) To(last Span) Span { return Span{s.Start, last.End} }

// Error is a fault at a place in a cell.
type Error struct {
	Span
	Err error
}

func (e *Error) Error() string { return e.Err.Error() }
func (e *Error) Unwrap() error { return e.Err }

// Errorf returns an *Error at s.
func (s Span) Errorf(format string, args ...any) error {
	return &Error{s, fmt.Errorf(format, args...)}
}

// Cell is the code of a cell with its comments blanked out, so that offsets are those of the code.
type Cell struct {
	text   string
	lookup Lookup
}

// Statement is a command with its continuation lines.
type Statement struct {
	// Name is the first word, without a leading %.
	Name Word
	// Args is what follows the name, without white space at its ends.
	Args Span
	// Body is the rest of the cell, for a command that takes it.
	Body Span
}

// Span returns the place of the name and the arguments.
func (s Statement) Span() Span { return s.Name.To(s.Args) }

// NewCell prepares code for reading. Lookup gives the values of variables.
func NewCell(code string, lookup Lookup) Cell {
	var text strings.Builder
	// A carriage return alone ends a line too.
	for line := range strings.Lines(strings.NewReplacer("\r\n", "\r\n", "\r", "\n").Replace(code)) {
		content := strings.TrimRight(line, "\r\n")
		start := commentStart(content)
		text.WriteString(content[:start] + strings.Repeat(" ", len(content)-start) + line[len(content):])
	}
	return Cell{text.String(), lookup}
}

// Raw returns the text of a span as it was typed, but for comments.
func (c Cell) Raw(s Span) string { return c.text[s.Start:s.End] }

// Without returns the cell with a span blanked out, as a comment is.
func (c Cell) Without(s Span) Cell {
	c.text = c.text[:s.Start] + strings.Repeat(" ", s.End-s.Start) + c.text[s.End:]
	return c
}

// InComment reports whether a cursor at the end of code stands in a comment.
func InComment(code string) bool {
	line := code[strings.LastIndexByte(code, '\n')+1:]
	return commentStart(line) < len(line)
}

// Statements lists the cell's commands. One for which takesBody holds is the last, and has one line.
func (c Cell) Statements(takesBody func(name string) bool) []Statement {
	var list []Statement
	indent, end := 0, 0
	for line := range strings.Lines(c.text) {
		start := end
		end += len(line)
		content := c.Trim(Span{start, end})
		switch {
		case content.Start == content.End:
			continue
		case len(list) > 0 && content.Start-start > indent:
			last := &list[len(list)-1]
			last.Args = c.Trim(last.Args.To(content))
			continue
		}
		// Measuring from the command's own indentation lets an indented block be pasted.
		indent = content.Start - start
		statement := c.statement(content)
		if takesBody(statement.Name.Value) {
			statement.Body = Span{end, len(c.text)}
			return append(list, statement)
		}
		list = append(list, statement)
	}
	return list
}

func (c Cell) statement(line Span) Statement {
	text := strings.TrimLeft(c.Raw(line), "%")
	start := line.End - len(text)
	// A formula may follow its command without a space, as in check(G p).
	length := strings.IndexFunc(text, func(r rune) bool { return isSpace(r) || strings.ContainsRune(`(!"`, r) })
	if length < 0 {
		length = len(text)
	}
	name := Span{start, start + length}
	return Statement{Name: Word{Span: name, Value: text[:length]}, Args: c.Trim(Span{name.End, line.End})}
}

// Trim returns s without the white space at its ends.
func (c Cell) Trim(s Span) Span {
	s.End = s.Start + len(strings.TrimRightFunc(c.Raw(s), isSpace))
	s.Start = s.End - len(strings.TrimLeftFunc(c.Raw(s), isSpace))
	return s
}

// isSpace includes the invisible characters that come along with pasted text.
func isSpace(r rune) bool { return unicode.IsSpace(r) || r == '\uFEFF' || r == '\u200B' }

// commentStart returns where the line's comment begins, or its length.
func commentStart(line string) int {
	content := strings.TrimLeftFunc(line, isSpace)
	continuesFormula := len(content) < len(line) && strings.HasPrefix(content, "#tokens(")
	if strings.HasPrefix(content, "#") && !continuesFormula {
		return len(line) - len(content)
	}
	for i := 0; i < len(line); i += max(literalLength(line, i), 1) {
		if line[i] != '#' {
			continue
		}
		before, _ := utf8.DecodeLastRuneInString(line[:i])
		after, size := utf8.DecodeRuneInString(line[i+1:])
		if isSpace(before) && (size == 0 || isSpace(after)) {
			return i
		}
	}
	return len(line)
}

// literalLength returns the length of the quoted text or the Tina {name} that starts at text[i]
// and ends on the same line, or 0 if there is none.
func literalLength(text string, i int) int {
	open, closing := quoteAt(text, i)
	if text[i] == '{' {
		open, closing = "{", "}"
	}
	if open == "" {
		return 0
	}
	for j := i + len(open); j < len(text) && text[j] != '\n'; j++ {
		if strings.HasPrefix(text[j:], closing) {
			return j + len(closing) - i
		}
		if text[j] == '\\' && open != "'" {
			j++
		}
	}
	return 0
}

// quoteAt returns the quotation mark that opens at text[i], if any, and the one that closes it.
// An apostrophe inside a word, as in p' or bob's, opens nothing.
func quoteAt(text string, i int) (open, closing string) {
	switch {
	case text[i] == '"':
		return `"`, `"`
	case strings.HasPrefix(text[i:], "“"):
		return "“", "”"
	case text[i] == '\'':
		if before, size := utf8.DecodeLastRuneInString(text[:i]); size == 0 || isSpace(before) || before == '=' || before == ',' {
			return "'", "'"
		}
	}
	return "", ""
}
