package rewrite

import (
	"slices"

	"enpac/engine/internal/logic/ltl"
)

// maxParts bounds a split. A subformula that would give more parts stays whole.
const maxParts = 64

// Conjuncts returns simplified formulas, at least one, whose conjunction is f.
// It splits also under X, G, F G, the right of R and the left of U.
func Conjuncts(f *ltl.Formula) []*ltl.Formula { return split(dual, f) }

// Disjuncts returns simplified formulas, at least one, whose disjunction is f.
// It splits also under X, F, G F, the right of U and the left of R.
func Disjuncts(f *ltl.Formula) []*ltl.Formula { return split(plain, f) }

func split(s side, f *ltl.Formula) []*ltl.Formula {
	b := newBuilder()
	var formulas []*ltl.Formula
	for _, part := range b.parts(s, b.normal(f, false), map[*node][]*node{}) {
		formulas = append(formulas, part.formula)
	}
	return formulas
}

func (b *builder) parts(s side, n *node, done map[*node][]*node) []*node {
	if done[n] != nil {
		return done[n]
	}
	var parts []*node
	if f, inner, ok := frameOf(s, n); ok {
		for _, part := range b.parts(s, inner, done) {
			parts = append(parts, b.fill(s, f, part))
		}
	} else if s.is(n, ltl.Or) {
		for _, arg := range n.args {
			parts = append(parts, b.parts(s, arg, done)...)
		}
	}
	slices.SortFunc(parts, byID)
	parts = slices.Compact(parts)
	if len(parts) == 0 || len(parts) > maxParts {
		parts = []*node{n}
	}
	done[n] = parts
	return parts
}
