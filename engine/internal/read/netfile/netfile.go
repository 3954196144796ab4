// Package netfile holds what the readers and writers of nets share: errors that
// name a line, the size limits, and a builder that turns nodes and arcs into a net.
package netfile

import (
	"bytes"
	"fmt"
	"strconv"

	"enpac/engine/internal/budget"
	"enpac/engine/internal/coloured"
	"enpac/engine/internal/param"
	"enpac/engine/petri"
)

// The size limits, which docs/formats.md lists.
const (
	// MaxFileSize limits a file, and what it unpacks to.
	MaxFileSize int64 = 4 << 30
	// MaxTextSize limits a file that is held in memory whole.
	MaxTextSize = 1 << 30
	// MaxTokenSize limits one XML tag, comment or run of text.
	MaxTokenSize = 64 << 20
	// MaxNesting limits the depth of XML elements.
	MaxNesting = 10_000
	// MaxElements limits the XML elements within one node, declaration, unit section or formula.
	MaxElements = 4_000_000
	// MaxItems limits the nodes of a net, and its arcs.
	MaxItems = 100_000_000
	// MaxFormulas limits the formulas in a file.
	MaxFormulas = 1_000_000
)

// Error is a fault at a line of a file. The caller adds the name of the file.
type Error struct {
	Line int
	Err  error
}

func (e *Error) Error() string { return fmt.Sprintf("line %d: %v", e.Line, e.Err) }

func (e *Error) Unwrap() error { return e.Err }

// Errorf returns an Error at the line.
func Errorf(line int, format string, args ...any) error {
	return &Error{Line: line, Err: fmt.Errorf(format, args...)}
}

// Unsupported refuses a feature that would change what the net does. Where says how the file spells it.
func Unsupported(line int, feature, where string) error {
	return Errorf(line, "%s are not supported: %s. Leave them out, or express them by plain places and arcs", feature, where)
}

// TooLarge reports a size limit.
func TooLarge(format string, args ...any) error {
	return fmt.Errorf("%w: %s", budget.ErrSize, fmt.Sprintf(format, args...))
}

// Quote quotes text from a file for a message, and cuts it short if it is long.
func Quote[T string | []byte](text T) string {
	const most = 80
	if len(text) > most {
		return strconv.Quote(string(text[:most])) + "..."
	}
	return strconv.Quote(string(text))
}

// FirstWord returns the text up to the first white space that follows any.
func FirstWord(text []byte) string {
	for word := range bytes.FieldsSeq(text) {
		return string(word)
	}
	return ""
}

// Document is what a file holds. One of Net and Coloured is set.
type Document struct {
	Net      *petri.Net
	Coloured *coloured.Net
	Warnings []string
	// Slips, unless it is nil, returns further warnings for a net that was typed by hand.
	Slips func() []string
	// Text is kept of a net that has parameters, so that other instances can be made.
	Text     string
	Instance param.Instance
	Formulas []Formula
}

// Formula is a named formula that stands in the text of a net.
type Formula struct {
	Name, Text string
	Line       int
}
