package plots

import (
	"fmt"
	"io"
	"slices"
	"strings"

	"enpac/engine/experiment"
	"enpac/internal/table"
)

// Table is a finished table.
type Table struct {
	// cells is the table for a reader. data is that for a program, in which an interval or a mark has columns of its own.
	cells, data *table.Table
}

// NewTable returns one of the paper's tables, "dyn", "drw" or "hba", with a row
// for each formula, or the "summary", with a row for each preset.
func NewTable(records []experiment.Record, kind string, o Options) (*Table, error) {
	var t *Table
	var err error
	switch name := strings.ToLower(kind); name {
	case "dyn", "drw", "hba":
		t, err = newRatioTable(records, name, o)
	case "summary":
		t, err = summaryTable(records, o)
	default:
		err = fmt.Errorf("there is no table %q: the tables are dyn, drw, hba and summary", kind)
	}
	if err != nil {
		return nil, err
	}
	t.cells.Title = o.title
	return t, nil
}

// shownRows is the most rows that a notebook shows.
const shownRows = 60

// String returns the table as aligned text, without the rows past the sixtieth.
func (t *Table) String() string { return t.cells.Folded(shownRows).Text() }

// HTML returns the table as a fragment of HTML, without the rows past the sixtieth.
func (t *Table) HTML() string { return t.cells.Folded(shownRows).HTML() }

// TableFormats lists the formats of Table.Write.
func TableFormats() []string { return table.Formats() }

// Write writes the whole table in one of the TableFormats, which may be given as a file's extension.
func (t *Table) Write(w io.Writer, format string) error {
	if !slices.Contains(TableFormats(), formatName(format)) {
		return unknownFormat("a table", format, TableFormats())
	}
	return table.Write(w, formatName(format), t.cells, t.data)
}

// conflictNotes warns of pairs of runs with opposite verdicts, if there are any.
func conflictNotes(conflicts int) []string {
	if conflicts == 0 {
		return nil
	}
	return []string{fmt.Sprintf("Warning: opposite verdicts in %s of runs.", counted(conflicts, "pair"))}
}
