package render

import (
	"fmt"
	"strings"

	"enpac/internal/table"
)

const (
	ansiRed       = "\x1b[1;31m"
	ansiUnderline = "\x1b[1;4;31m"
	ansiReset     = "\x1b[0m"
)

// Traceback returns the lines of an error: its message, and the lines of code[start:end] with
// that span underlined, by colour and again by carets for a client that has no colours.
func Traceback(name, message, code string, start, end int) []string {
	var lines []string
	for _, line := range strings.Split(message, "\n") {
		lines = append(lines, printable(line))
	}
	lines[0] = ansiRed + name + ansiReset + ": " + lines[0]

	const mostLines = 3
	first := strings.LastIndexByte(code[:start], '\n') + 1
	number := strings.Count(code[:first], "\n") + 1
	for i, line := range strings.Split(code[first:], "\n") {
		if i == mostLines || i > 0 && first >= end {
			break
		}
		next := first + len(line) + 1
		line = strings.TrimSuffix(line, "\r")
		from := min(start-first, len(line))
		if i > 0 {
			from = len(line) - len(strings.TrimLeft(line, " \t"))
		}
		to := max(from, min(end-first, len(line)))
		lines = append(lines, underline(number+i, line[:from], line[from:to], line[to:])...)
		first = next
	}
	return lines
}

// underline shows a line, or of a long one the part around the span.
func underline(number int, before, span, after string) []string {
	const around = 60
	if runes := []rune(before); len(runes) > around {
		before = "…" + string(runes[len(runes)-around:])
	}
	before = fmt.Sprintf("  line %d: %s", number, printable(before))
	span = printable(Clip(span, 2*around))
	return []string{
		before + ansiUnderline + span + ansiReset + printable(Clip(after, around)),
		strings.Repeat(" ", table.TerminalWidth(before)) + ansiRed + strings.Repeat("^", max(table.TerminalWidth(span), 1)) + ansiReset,
	}
}
