package render

import (
	"strings"

	"enpac/internal/table"
)

// Column is a column of a table.
type Column struct {
	Title string
	// Numeric columns are aligned to the right.
	Numeric bool
}

// Table lays out rows under their columns' titles. Without any title there is no header.
func Table(columns []Column, rows [][]Inline) Block {
	if len(rows) == 0 {
		return Block{}
	}
	listing := table.Table{Listing: true}
	for _, column := range columns {
		listing.Columns = append(listing.Columns, table.Column{Head: printable(column.Title), Numeric: column.Numeric})
	}
	for _, row := range rows {
		cells := make([]table.Cell, len(row))
		for i, cell := range row {
			cells[i] = table.Cell{Text: cell.Text, HTML: cell.HTML}
		}
		listing.Rows = append(listing.Rows, cells)
	}
	return Block{strings.TrimSuffix(listing.Text(), "\n"), listing.Element()}
}

// Fact is a value with its label.
type Fact struct {
	Label string
	Value Inline
}

// Facts lists those of the facts that have a value.
func Facts(facts ...Fact) Block {
	var rows [][]Inline
	for _, fact := range facts {
		if fact.Value.Text != "" {
			rows = append(rows, []Inline{Faint(fact.Label), fact.Value})
		}
	}
	return Table(make([]Column, 2), rows)
}
