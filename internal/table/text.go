package table

import (
	"cmp"
	"encoding/csv"
	"slices"
	"strings"
	"unicode"

	"golang.org/x/text/width"

	"enpac/internal/csvtext"
)

const gap = "  "

// Text returns the table in aligned columns.
func (t *Table) Text() string {
	body := make([][]Cell, len(t.Rows))
	for i := range body {
		body[i] = t.withoutRepeats(t.Rows, i)
	}
	parts := [][][]Cell{t.header(), body, t.Footer}
	widths := t.columnWidths(slices.Concat(parts...))
	var out strings.Builder
	if t.Title != "" {
		out.WriteString(Text(t.Title).Text + "\n\n")
	}
	for i, rows := range parts {
		if i > 0 && len(rows) > 0 && !t.Listing {
			out.WriteString(strings.Repeat("-", spanned(widths)) + "\n")
		}
		for _, row := range rows {
			var line []string
			for c := 0; c < len(row); c += 1 + row[c].Span {
				padding := strings.Repeat(" ", spanned(widths[c:c+1+row[c].Span])-TerminalWidth(row[c].Text))
				if t.Columns[c].Numeric {
					line = append(line, padding+row[c].Text)
				} else {
					line = append(line, row[c].Text+padding)
				}
			}
			out.WriteString(strings.TrimRight(strings.Join(line, gap), " ") + "\n")
		}
	}
	for i, note := range t.Notes {
		if i == 0 {
			out.WriteString("\n")
		}
		out.WriteString(Text(note).Text + "\n")
	}
	return out.String()
}

// columnWidths fits the single cells first, and then widens a column for each spanning cell that needs it.
func (t *Table) columnWidths(rows [][]Cell) []int {
	widths := make([]int, len(t.Columns))
	for _, spanning := range []bool{false, true} {
		for _, row := range rows {
			for c, cell := range row {
				if spanning == (cell.Span > 0) {
					widths[c] += max(0, TerminalWidth(cell.Text)-spanned(widths[c:c+1+cell.Span]))
				}
			}
		}
	}
	return widths
}

// TerminalWidth returns the columns that text takes in a terminal.
func TerminalWidth(text string) int {
	columns := 0
	for _, r := range text {
		switch kind := width.LookupRune(r).Kind(); {
		case unicode.Is(unicode.Mn, r):
		case kind == width.EastAsianWide, kind == width.EastAsianFullwidth:
			columns += 2
		default:
			columns++
		}
	}
	return columns
}

func spanned(widths []int) int {
	total := len(gap) * (len(widths) - 1)
	for _, width := range widths {
		total += width
	}
	return total
}

// Markdown returns the table as a pipe table.
func (t *Table) Markdown() string {
	var out strings.Builder
	if t.Title != "" {
		out.WriteString("**" + escapeMarkdown(t.Title) + "**\n\n")
	}
	rule := "|"
	for _, column := range t.Columns {
		heading := column.heading()
		if column.Group != "" {
			heading = column.Group + ": " + heading
		}
		out.WriteString("| " + escapeMarkdown(heading) + " ")
		if column.Numeric {
			rule += " ---: |"
		} else {
			rule += " --- |"
		}
	}
	out.WriteString("|\n" + rule + "\n")
	for _, row := range slices.Concat(t.Rows, t.Footer) {
		texts := make([]string, len(row))
		for c := 0; c < len(row); c += 1 + row[c].Span {
			// Markdown has no spans, so a number stands in the last of its columns, where it would end.
			if t.Columns[c].Numeric {
				texts[c+row[c].Span] = row[c].Text
			} else {
				texts[c] = row[c].Text
			}
		}
		for _, text := range texts {
			out.WriteString("| " + escapeMarkdown(text) + " ")
		}
		out.WriteString("|\n")
	}
	for _, note := range t.Notes {
		out.WriteString("\n" + escapeMarkdown(note) + "\n")
	}
	return out.String()
}

func escapeMarkdown(text string) string {
	var out strings.Builder
	for _, char := range Text(text).Text {
		if entity := map[rune]string{'<': "&lt;", '&': "&amp;"}[char]; entity != "" {
			out.WriteString(entity)
			continue
		}
		if strings.ContainsRune("\\`*_[]|~$", char) {
			out.WriteByte('\\')
		}
		out.WriteRune(char)
	}
	return out.String()
}

// CSV returns the headings, the rows and the footer, with numbers to ten digits.
func (t *Table) CSV() string {
	var keys []string
	for _, column := range t.Columns {
		keys = append(keys, csvtext.Guard(column.Key))
	}
	lines := [][]string{keys}
	for _, row := range slices.Concat(t.Rows, t.Footer) {
		fields := make([]string, len(row))
		for c, cell := range row {
			if !t.Columns[c].Numeric || cell.Text != nothing {
				fields[c] = cmp.Or(cell.Exact, csvtext.Guard(cell.Text))
			}
		}
		lines = append(lines, fields)
	}
	var out strings.Builder
	// A strings.Builder takes every write.
	_ = csv.NewWriter(&out).WriteAll(lines)
	return out.String()
}
