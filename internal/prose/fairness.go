package prose

import (
	"fmt"
	"strings"
)

// Fairness joins clauses of assumptions, such as "weak t, {u, v}", as one would type them.
// Of many or long clauses it gives the start, and counts the rest.
func Fairness(clauses []string) string {
	const mostClauses = 6
	var brief []string
	for _, clause := range clauses[:min(len(clauses), mostClauses)] {
		brief = append(brief, briefClause(clause))
	}
	if rest := len(clauses) - mostClauses; rest > 0 {
		brief = append(brief, fmt.Sprintf("and %d more", rest))
	}
	return strings.Join(brief, "; ")
}

// UnderFairness names a formula together with the assumptions that it was checked under, if there are any.
func UnderFairness(formula, assumptions string) string {
	if assumptions == "" {
		return formula
	}
	return formula + " (fair " + assumptions + ")"
}

func briefClause(clause string) string {
	const width = 80
	items := SplitOutside(clause, ',')
	text, shown := items[0], 1
	for ; shown < len(items) && len(text)+len(items[shown]) < width; shown++ {
		text += "," + items[shown]
	}
	if runes := []rune(text); len(runes) > width {
		text = string(runes[:width-1]) + "…"
	}
	if shown < len(items) {
		text += fmt.Sprintf(" and %d more", len(items)-shown)
	}
	return text
}

// SplitOutside cuts text at each separator that stands outside quotes, braces and square brackets.
func SplitOutside(text string, separator byte) []string {
	var parts []string
	start, depth, quoted := 0, 0, false
	for i := 0; i < len(text); i++ {
		switch c := text[i]; {
		case c == '"':
			quoted = !quoted
		case quoted && c == '\\':
			i++
		case quoted:
		case c == '{' || c == '[':
			depth++
		case c == '}' || c == ']':
			depth--
		case c == separator && depth <= 0:
			parts = append(parts, text[start:i])
			start = i + 1
		}
	}
	return append(parts, text[start:])
}
