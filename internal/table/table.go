// Package table holds a table of text and numbers, and writes it as text, HTML, Markdown, CSV or LaTeX.
package table

import (
	"fmt"
	"math"
	"slices"
	"strconv"

	"enpac/internal/drawing"
)

// Table is a table. Every row has a cell for each column.
type Table struct {
	Title        string
	Columns      []Column
	Rows, Footer [][]Cell
	Notes        []string
	// Listing makes it a plain list in columns, as within a command's output. It has no rules and no shared
	// headings, repeats a name as often as it occurs, and has a header only if some column has a heading.
	Listing bool
}

// Column describes a column. The columns of names come first.
type Column struct {
	// Group is a heading that neighbouring columns share.
	Group string
	// Head is the heading. With Symbol it is set as mathematics, with Index as its subscript.
	Head, Index string
	Symbol      bool
	// Key is the heading in CSV.
	Key     string
	Numeric bool
	// Wrapped is set for a column of sentences, which LaTeX breaks into lines.
	Wrapped bool
}

// Cell is a text, or a number as it is shown.
type Cell struct {
	Text string
	// HTML is trusted markup that stands for Text in a web page. Without it, Text is escaped.
	HTML string
	// Exact is the form for CSV, if the cell is a number.
	Exact string
	// Span is the number of further columns that the text may run into. Their cells are empty.
	Span int
}

// Text returns a cell of one line.
func Text(text string) Cell { return Cell{Text: drawing.Clean(text)} }

// Count returns a cell with a whole number.
func Count(n int) Cell { return Cell{Text: strconv.Itoa(n), Exact: strconv.Itoa(n)} }

const (
	nothing  = "–"
	infinite = "+∞"
)

// Number returns a cell that shows three significant digits, or all those before the point.
func Number(v float64) Cell { return number(v, decimals(v, 3)) }

// Whole returns a cell that shows the nearest whole number.
func Whole(v float64) Cell { return number(v, 0) }

// Ratio returns a cell that shows two decimals, and more for a small value.
func Ratio(v float64) Cell { return number(v, max(2, decimals(v, 2))) }

func decimals(v float64, significant int) int {
	if !(v > 0) || math.IsInf(v, 1) {
		return 0
	}
	// Rounding first keeps 9.996 from gaining a digit.
	rounded, _ := strconv.ParseFloat(strconv.FormatFloat(v, 'e', significant-1, 64), 64)
	return max(0, significant-1-int(math.Floor(math.Log10(min(rounded, 1e9))+1e-9)))
}

func number(v float64, decimals int) Cell {
	exact := strconv.FormatFloat(v, 'g', 10, 64)
	switch {
	case math.IsNaN(v):
		return Cell{Text: nothing}
	case math.IsInf(v, 1):
		return Cell{Text: infinite, Exact: "inf"}
	case v == 0:
		return Count(0)
	case v < 1e-9 || v >= 1e15:
		return Cell{Text: strconv.FormatFloat(v, 'e', 2, 64), Exact: exact}
	}
	return Cell{Text: strconv.FormatFloat(v, 'f', decimals, 64), Exact: exact}
}

// Folded returns the table with at most so many rows, and a note on those left out.
func (t *Table) Folded(rows int) *Table {
	if len(t.Rows) <= rows {
		return t
	}
	folded := *t
	folded.Rows = t.Rows[:rows]
	folded.Notes = slices.Insert(slices.Clone(t.Notes), 0, fmt.Sprintf(
		"The first %d of %d rows are shown, and the means are over all. A saved file has every row; top=2 keeps two for each net.", rows, len(t.Rows)))
	return &folded
}

// heading returns a column's heading as plain text.
func (c Column) heading() string {
	if c.Index == "" {
		return c.Head
	}
	return c.Head + "_" + drawing.Clean(c.Index)
}

// header returns the rows above the body.
func (t *Table) header() [][]Cell {
	heads := make([]Cell, len(t.Columns))
	for i, column := range t.Columns {
		heads[i] = Text(column.heading())
		if column.Index != "" {
			heads[i].HTML = escapeHTML(column.Head) + "<sub>" + escapeHTML(column.Index) + "</sub>"
		}
	}
	switch {
	case !t.Listing && t.grouped():
		return [][]Cell{t.groups(), heads}
	case slices.ContainsFunc(heads, func(head Cell) bool { return head.Text != "" }):
		return [][]Cell{heads}
	}
	return nil
}

func (t *Table) grouped() bool {
	return slices.ContainsFunc(t.Columns, func(c Column) bool { return c.Group != "" })
}

// groups returns the row of shared headings.
func (t *Table) groups() []Cell {
	cells := make([]Cell, len(t.Columns))
	first := 0
	for i, column := range t.Columns {
		if i > 0 && column.Group == t.Columns[first].Group {
			cells[first].Span++
		} else {
			first, cells[i] = i, Text(column.Group)
		}
	}
	return cells
}

// withoutRepeats returns row i with the leading names blanked that the row above has too.
func (t *Table) withoutRepeats(rows [][]Cell, i int) []Cell {
	row := slices.Clone(rows[i])
	for c := 0; !t.Listing && i > 0 && c+1 < len(row) && !t.Columns[c+1].Numeric && row[c] == rows[i-1][c]; c++ {
		row[c] = Cell{}
	}
	return row
}
