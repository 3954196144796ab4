package table

import (
	"cmp"
	"fmt"
	"html"
	"strings"
)

// htmlStyle is how a table is set in a web page.
type htmlStyle struct {
	// table has the attributes of the table, and cell and number the start and the end of a cell's style.
	table, cell, number string
	newline             string
}

var (
	// ruledStyle is tight enough for the summary of an experiment to fit a notebook.
	ruledStyle   = htmlStyle{cell: "padding:.25em .4em", newline: "\n"}
	listingStyle = htmlStyle{
		table:  ` style="border-collapse:collapse;margin:0.3em 0;table-layout:auto"`,
		cell:   "padding:0.25em 0.6em",
		number: ";white-space:nowrap",
	}
)

func (t *Table) style() htmlStyle {
	if t.Listing {
		return listingStyle
	}
	return ruledStyle
}

// HTML returns the table and its notes as a fragment without scripts or colours of its own, so it suits any theme.
func (t *Table) HTML() string {
	var out strings.Builder
	// The classes keep a notebook's MathJax from reading dollar signs in names.
	out.WriteString(`<div class="tex2jax_ignore mathjax_ignore">` + "\n" + t.Element())
	for _, note := range t.Notes {
		out.WriteString("<p><small>" + escapeHTML(note) + "</small></p>\n")
	}
	return out.String() + "</div>\n"
}

// Element returns the HTML table element alone.
func (t *Table) Element() string {
	var out strings.Builder
	line := func(markup string) { out.WriteString(markup + t.style().newline) }
	line("<table" + t.style().table + ">")
	if t.Title != "" {
		line(`<caption style="caption-side:top;color:inherit">` + escapeHTML(t.Title) + "</caption>")
	}
	if header := t.header(); len(header) > 0 {
		line("<thead>")
		for i, row := range header {
			line(t.htmlRow("th", row, i < len(header)-1))
		}
		line("</thead>")
	}
	line("<tbody>")
	for i := range t.Rows {
		line(t.htmlRow("td", t.withoutRepeats(t.Rows, i), false))
	}
	line("</tbody>")
	if len(t.Footer) > 0 {
		line(`<tfoot style="border-top:1px solid;font-weight:bold">`)
		for _, row := range t.Footer {
			line(t.htmlRow("td", row, false))
		}
		line("</tfoot>")
	}
	line("</table>")
	return out.String()
}

func (t *Table) side(column int) string {
	if t.Columns[column].Numeric {
		return "right"
	}
	return "left"
}

func (t *Table) htmlRow(tag string, row []Cell, centred bool) string {
	var out strings.Builder
	for c := 0; c < len(row); c += 1 + row[c].Span {
		span := ""
		if row[c].Span > 0 {
			span = fmt.Sprintf(` colspan="%d"`, row[c].Span+1)
		}
		align := t.side(c)
		if centred {
			align = "center"
		} else if t.Columns[c].Numeric {
			align += t.style().number
		}
		content := cmp.Or(row[c].HTML, escapeHTML(row[c].Text))
		fmt.Fprintf(&out, `<%s%s style="%s;text-align:%s">%s</%[1]s>`, tag, span, t.style().cell, align, content)
	}
	return "<tr>" + out.String() + "</tr>"
}

func escapeHTML(text string) string { return html.EscapeString(Text(text).Text) }
