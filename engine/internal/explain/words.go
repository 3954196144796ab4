package explain

import (
	"fmt"
	"strings"
	"unicode/utf8"

	"enpac/engine/internal/logic/ltl"
	"enpac/engine/internal/logic/syntax"
	"enpac/internal/prose"
)

// mostListed is the length of a list in a sentence.
const mostListed = 10

// code marks text as code. Of a long one it keeps both ends, as a sum has its bound at the end.
func code(text string) string {
	const head, tail = 180, 40
	if utf8.RuneCountInString(text) > head+tail+20 {
		runes := []rune(text)
		text = string(runes[:head]) + " … " + string(runes[len(runes)-tail:])
	}
	return "`" + strings.ReplaceAll(text, "`", "'") + "`"
}

func display(names *syntax.Names, f *ltl.Formula) string {
	return names.Display(syntax.Query{Form: syntax.LTL, Formula: f})
}

// written spells a formula over the nodes that the user's speaks of, and spelled one over the place/transition net.
func (e *explainer) written(f *ltl.Formula) string { return code(display(e.Names, f)) }
func (e *explainer) spelled(f *ltl.Formula) string { return code(display(e.plainNames, f)) }

func (e *explainer) place(p int) string {
	return display(e.plainNames, ltl.Of(&ltl.Atom{Kind: ltl.AtMost, Terms: []ltl.Term{{Place: p, Coefficient: -1}}, Bound: -1}))
}

func (e *explainer) transition(t int) string {
	text := display(e.plainNames, ltl.Of(&ltl.Atom{Kind: ltl.Fireable, Transitions: []int{t}}))
	return code(strings.TrimSuffix(strings.TrimPrefix(text, "fireable("), ")"))
}

// list names the first few items, and counts the rest.
func list[T any](items []T, conjunction string, name func(T) string) string {
	var names []string
	for _, item := range items[:min(len(items), mostListed)] {
		names = append(names, name(item))
	}
	if more := len(items) - len(names); more > 0 {
		names = append(names, prose.Count(more, "other"))
	}
	return prose.List(names, conjunction)
}

// clipped returns the first few lines, and one that counts the rest.
func clipped(lines []string) []string {
	const most = 20
	if len(lines) <= most+1 {
		return lines
	}
	return append(lines[:most:most], fmt.Sprintf("and %s more", prose.Number(len(lines)-most)))
}

// either returns the first form for one thing, and the second for any other number.
func either(n int, one, several string) string {
	if n == 1 {
		return one
	}
	return several
}

// isProposition reports whether f is printed as one word or one comparison.
func isProposition(f *ltl.Formula) bool {
	return f.Op == ltl.Atomic || f.IsFires() || syntax.IsEquation(f) || f.Op == ltl.Not && syntax.IsEquation(f.Args[0])
}

// isLocal reports whether one marking and the step that leaves it decide f.
func isLocal(f *ltl.Formula) bool {
	for _, g := range f.Subformulas() {
		if g.Op.Temporal() && !g.IsFires() {
			return false
		}
	}
	return true
}
