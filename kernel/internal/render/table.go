package render

import (
	"slices"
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
	titled := slices.ContainsFunc(columns, func(c Column) bool { return c.Title != "" })
	for _, row := range rows {
		cells := make([]table.Cell, len(row))
		for i, cell := range row {
			cells[i] = table.Cell{Text: cell.Text, HTML: cell.HTML}
			// Until a notebook is trusted, Jupyter Notebook 6 drops styles and sets every cell to the right. It keeps this class.
			if !titled && !columns[i].Numeric && cell.HTML != "" {
				cells[i].HTML = `<div class="text-left">` + cell.HTML + "</div>"
			}
		}
		listing.Rows = append(listing.Rows, cells)
	}
	return Block{strings.TrimSuffix(listing.Text(), "\n"), listing.Element()}
}

// Section is some rows of a table, under a title.
type Section struct {
	Title string
	Rows  [][]Inline
}

// Sections lays out the sections that have rows as one table, so that their columns line up.
func Sections(sections ...Section) Block {
	var rows [][]Inline
	for _, s := range sections {
		if len(s.Rows) == 0 {
			continue
		}
		heading := make([]Inline, len(s.Rows[0]))
		heading[0] = styled(`<b style="display:block;margin-top:0.7em">`, s.Title, "</b>")
		rows = append(rows, heading)
		for _, row := range s.Rows {
			indented := Inline{"  " + row[0].Text, `<span style="display:block;margin-left:1em">` + row[0].HTML + "</span>"}
			rows = append(rows, append([]Inline{indented}, row[1:]...))
		}
	}
	if len(rows) == 0 {
		return Block{}
	}
	return Table(make([]Column, len(rows[0])), rows)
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
