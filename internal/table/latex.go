package table

import (
	"fmt"
	"slices"
	"strings"

	"enpac/internal/latex"
)

// pageRows is the most rows in one tabular, which cannot break across pages.
const pageRows = 48

// cellLength keeps a row below TeX's largest dimension.
const cellLength = 100

// A wrapped cell is a paragraph, and may be longer.
const (
	wrappedColumn = `p{0.55\linewidth}`
	wrappedLength = 1000
)

func escapeLaTeX(text string, limit int) string { return latex.Escape(Text(text).Text, limit) }

// LaTeX returns the table as booktabs tabulars. Its notes are comments, to take into a caption.
func (t *Table) LaTeX() string {
	var notes, out strings.Builder
	for _, note := range t.Notes {
		notes.WriteString("% " + escapeLaTeX(note, 1000) + "\n")
	}
	pages := slices.Collect(slices.Chunk(t.Rows, pageRows))
	for p, rows := range pages {
		if p > 0 {
			out.WriteString("\\par\\bigskip\n")
		}
		t.writeLaTeXHead(&out)
		for i := range rows {
			t.writeLaTeXRow(&out, t.withoutRepeats(rows, i), t.side)
		}
		if p == len(pages)-1 && len(t.Footer) > 0 {
			out.WriteString("\\midrule\n")
			for _, row := range t.Footer {
				t.writeLaTeXRow(&out, row, t.side)
			}
		}
		out.WriteString("\\bottomrule\n\\end{tabular}%\n")
	}
	// Alone, the table has a page of A3 on its side.
	return notes.String() + latex.Includable("booktabs", 1190.55, 841.89, 72, out.String())
}

func (t *Table) writeLaTeXHead(out *strings.Builder) {
	var sides string
	heads := make([]string, len(t.Columns))
	for c, column := range t.Columns {
		if column.Wrapped {
			sides += wrappedColumn
		} else {
			sides += t.side(c)[:1]
		}
		heads[c] = escapeLaTeX(column.Head, cellLength)
		if column.Symbol {
			heads[c] = "$" + strings.ReplaceAll(column.Head, "∇", `\nabla `) + "$"
		}
		if column.Index != "" {
			heads[c] += `\textsubscript{` + escapeLaTeX(column.Index, cellLength) + "}"
		}
	}
	out.WriteString("\\begin{tabular}{" + sides + "}\n")
	if t.Title != "" {
		t.writeLaTeXRow(out, []Cell{{Text: t.Title, Span: len(t.Columns) - 1}}, centred)
	}
	out.WriteString("\\toprule\n")
	groups := t.groups()
	if t.grouped() {
		t.writeLaTeXRow(out, groups, centred)
	}
	for c, group := range groups {
		if group.Text != "" {
			fmt.Fprintf(out, "\\cmidrule(lr){%d-%d}\n", c+1, c+1+group.Span)
		}
	}
	out.WriteString(strings.Join(heads, " & ") + " \\\\\n\\midrule\n")
}

func centred(int) string { return "center" }

func (t *Table) writeLaTeXRow(out *strings.Builder, row []Cell, side func(column int) string) {
	var cells []string
	for c := 0; c < len(row); c += 1 + row[c].Span {
		text := escapeLaTeX(row[c].Text, cellLength)
		if row[c].Span > 0 {
			text = fmt.Sprintf(`\multicolumn{%d}{%s}{%s}`, row[c].Span+1, side(c)[:1], text)
		} else if t.Columns[c].Wrapped {
			text = escapeLaTeX(row[c].Text, wrappedLength)
		}
		cells = append(cells, text)
	}
	out.WriteString(strings.Join(cells, " & ") + " \\\\\n")
}
