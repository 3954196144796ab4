package csvtable

import (
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"unicode"
)

// Table is the rows under the heading of a file of separated values.
type Table struct {
	Rows      []Row
	name      string
	heading   []string
	separator rune
}

// Row is one row of a table, with its cells trimmed.
type Row struct {
	Line  int
	Cells []string
}

// Cell returns the cell in a column, or "" if the row is shorter or the column is -1.
func (r Row) Cell(column int) string {
	if column < 0 || column >= len(r.Cells) {
		return ""
	}
	return r.Cells[column]
}

// ErrNoHeading is returned by ReadTable when no line names the columns that are needed.
var ErrNoHeading = errors.New("no heading")

// headingWithin is how many lines of titles and notes may stand above the heading.
const headingWithin = 30

// ReadTable finds the first line that, with some separator, has one of the names in each group
// of needed, and reads the rows below it. Empty rows and repeats of the heading are left out.
func ReadTable(name, text string, needed ...[]string) (*Table, error) {
	rest := text
	for line := 1; line <= headingWithin && rest != ""; line++ {
		first, below, _ := strings.Cut(rest, "\n")
		for _, separator := range ",;\t|" {
			cells, _ := newReader(first, separator).Read()
			t := &Table{name: name, heading: asHeading(cells), separator: separator}
			if !slices.ContainsFunc(needed, func(names []string) bool { return t.Column(names...) < 0 }) {
				return t, t.readRows(below, line)
			}
		}
		rest = below
	}
	return nil, ErrNoHeading
}

// Column returns the first of the named columns that the table has, or -1.
func (t *Table) Column(names ...string) int {
	for _, name := range names {
		if at := slices.Index(t.heading, name); at >= 0 {
			return at
		}
	}
	return -1
}

// Errorf returns an error that names the file and the row's line.
func (t *Table) Errorf(row Row, format string, args ...any) error {
	return fmt.Errorf("%s:%d: %w", t.name, row.Line, fmt.Errorf(format, args...))
}

func newReader(text string, separator rune) *csv.Reader {
	reader := csv.NewReader(strings.NewReader(text))
	reader.Comma, reader.FieldsPerRecord, reader.TrimLeadingSpace = separator, -1, separator != '\t'
	return reader
}

// asHeading spells names as we do: "Time (s)" becomes time_s.
func asHeading(cells []string) []string {
	heading := make([]string, len(cells))
	for i, cell := range cells {
		words := strings.FieldsFunc(strings.ToLower(cell), func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) })
		heading[i] = strings.Join(words, "_")
	}
	return heading
}

func (t *Table) readRows(text string, linesAbove int) error {
	reader := newReader(text, t.separator)
	for {
		cells, err := reader.Read()
		if errors.Is(err, io.EOF) {
			return nil
		}
		if syntax, ok := errors.AsType[*csv.ParseError](err); ok {
			return t.Errorf(Row{Line: linesAbove + syntax.StartLine}, "%w", syntax.Err)
		}
		for i := range cells {
			cells[i] = strings.TrimSpace(cells[i])
		}
		line, _ := reader.FieldPos(0)
		row := Row{linesAbove + line, cells}
		switch {
		case !slices.ContainsFunc(cells, filled) || t.isHeading(cells):
		case slices.ContainsFunc(cells[min(len(cells), len(t.heading)):], filled):
			return t.Errorf(row, "%d cells under a heading of %d: quote a cell that holds %q", len(cells), len(t.heading), t.separator)
		default:
			t.Rows = append(t.Rows, row)
		}
	}
}

func filled(cell string) bool { return cell != "" && cell != "\x1a" }

func (t *Table) isHeading(cells []string) bool {
	return asHeading(cells[:1])[0] == t.heading[0] && slices.Equal(asHeading(cells), t.heading)
}
