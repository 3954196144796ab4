// Package scope finds the formulas that say less than they seem to.
//
// A proposition that stands outside every temporal operator speaks of the initial marking only.
// So !deadlock is TRUE on a net that deadlocks later, and req -> F ack wherever req starts empty.
package scope

import (
	"context"
	"fmt"
	"strings"

	"enpac/engine"
)

// longest is the length of the longest formula that is looked into. Longer ones are not typed by hand.
const longest = 400

// Caveat returns the sentences that belong beside the verdict of a formula, or "" if it needs none.
// The function asking returns how the user checks another formula.
func Caveat(ctx context.Context, model *engine.Model, f *engine.Formula, verdict engine.Verdict, asking func(formula string) string) string {
	text := f.String()
	switch {
	case text == "true" || text == "false":
		return ""
	case !f.Temporal() && len(text) > longest:
		return "This speaks of the initial marking only. For every reachable marking, put G before it."
	case !f.Temporal() && verdict == engine.False:
		negation := strings.TrimPrefix("!"+operand(text), "!!")
		return "This speaks of the initial marking only. To learn whether it holds in any reachable marking, write " +
			asking("G "+negation) + ": a counterexample is the way there."
	case !f.Temporal():
		return "This speaks of the initial marking only. For every reachable marking, write " + asking("G "+operand(text)) + "."
	case len(text) > longest:
		return ""
	}
	for _, part := range booleanParts(text) {
		if parsed, err := model.Parse(ctx, part, nil); err == nil && !parsed.Temporal() && part != "true" && part != "false" {
			return fmt.Sprintf("`%s` stands outside every temporal operator, so it speaks of the initial marking only. "+
				"If the whole is to hold at every step, write %s.", part, asking("G "+operand(strings.TrimPrefix(text, "G "))))
		}
	}
	return ""
}

// operand returns a formula as it must be written after a unary operator.
func operand(text string) string {
	if len(topWords(text)) > 1 {
		return "(" + text + ")"
	}
	return text
}

// booleanParts returns the parts that the Boolean operators at the top of a formula join. The formula is in its printed form.
func booleanParts(text string) []string {
	var parts []string
	words := topWords(text)
	for start, end := 0, 0; end <= len(words); end++ {
		if end < len(words) && !isConnective(words[end]) {
			continue
		}
		part := strings.Join(words[start:end], " ")
		if inner, bracketed := strings.CutPrefix(strings.TrimLeft(part, "!"), "("); bracketed && end == start+1 {
			parts = append(parts, booleanParts(strings.TrimSuffix(inner, ")"))...)
		} else {
			parts = append(parts, part)
		}
		start = end + 1
	}
	return parts
}

func isConnective(word string) bool {
	return word == "&" || word == "|" || word == "->" || word == "<->"
}

// topWords cuts text at the spaces that stand outside brackets and quotes.
func topWords(text string) []string {
	var words []string
	start, depth, quoted := 0, 0, false
	for i := 0; i < len(text); i++ {
		switch {
		case text[i] == '"':
			quoted = !quoted
		case quoted && text[i] == '\\':
			i++
		case quoted:
		case text[i] == '(':
			depth++
		case text[i] == ')':
			depth--
		case text[i] == ' ' && depth == 0:
			words = append(words, text[start:i])
			start = i + 1
		}
	}
	return append(words, text[start:])
}
