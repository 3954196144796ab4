package table

import (
	"fmt"
	"slices"
	"strings"
)

// pageRows is the most rows in one tabular, which cannot break across pages.
const pageRows = 48

// LaTeX tests \@nodocument, which is \relax once a document has begun, so that
// the same file can be included in a paper and compiled alone.
const (
	latexStart = `% \input this file in a document that has \usepackage{booktabs}, or run pdflatex on it.
\expandafter\ifx\csname @nodocument\endcsname\relax
\def\enpactableend{}\else
\documentclass{article}\usepackage{booktabs}\pagestyle{empty}
\pdfpagewidth=420mm\pdfpageheight=297mm\textwidth=369mm\textheight=246mm
\oddsidemargin=0pt\topmargin=0pt\headheight=0pt\headsep=0pt\parindent=0pt
\def\enpactableend{\end{document}}\begin{document}\fi
`
	latexEnd = `\enpactableend` + "\n"
)

// LaTeX returns the table as booktabs tabulars. Its notes are comments, to take into a caption.
func (t *Table) LaTeX() string {
	var out strings.Builder
	for _, note := range t.Notes {
		out.WriteString("% " + escapeLaTeX(note, 1000) + "\n")
	}
	out.WriteString(latexStart)
	pages := slices.Collect(slices.Chunk(t.Rows, pageRows))
	for p, rows := range pages {
		if p > 0 {
			out.WriteString("\\par\\bigskip\n")
		}
		t.writeLaTeXHead(&out)
		for i := range rows {
			writeLaTeXRow(&out, t.withoutRepeats(rows, i), "l")
		}
		if p == len(pages)-1 && len(t.Footer) > 0 {
			out.WriteString("\\midrule\n")
			for _, row := range t.Footer {
				writeLaTeXRow(&out, row, "l")
			}
		}
		out.WriteString("\\bottomrule\n\\end{tabular}%\n")
	}
	return out.String() + latexEnd
}

func (t *Table) writeLaTeXHead(out *strings.Builder) {
	var sides string
	heads := make([]string, len(t.Columns))
	for c, column := range t.Columns {
		sides += t.side(c)[:1]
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
		writeLaTeXRow(out, []Cell{{Text: t.Title, Span: len(t.Columns) - 1}}, "c")
	}
	out.WriteString("\\toprule\n")
	groups := t.groups()
	writeLaTeXRow(out, groups, "c")
	for c, group := range groups {
		if group.Text != "" {
			fmt.Fprintf(out, "\\cmidrule(lr){%d-%d}\n", c+1, c+1+group.Span)
		}
	}
	out.WriteString(strings.Join(heads, " & ") + " \\\\\n\\midrule\n")
}

func writeLaTeXRow(out *strings.Builder, row []Cell, spanSide string) {
	var cells []string
	for c := 0; c < len(row); c += 1 + row[c].Span {
		text := escapeLaTeX(row[c].Text, cellLength)
		if row[c].Span > 0 {
			text = fmt.Sprintf(`\multicolumn{%d}{%s}{%s}`, row[c].Span+1, spanSide, text)
		}
		cells = append(cells, text)
	}
	out.WriteString(strings.Join(cells, " & ") + " \\\\\n")
}
