package coloured

import (
	"enpac/engine/internal/logic/ltl"
	"enpac/engine/petri"
)

// Expand turns a formula about coloured nodes into one about an unfolding of their net:
// a place becomes the sum of its colours, and a transition the disjunction of its bindings.
func Expand(f *ltl.Formula, unfolded *petri.Net) *ltl.Formula {
	return f.MapAtoms(func(atom *ltl.Atom) *ltl.Formula {
		// Groups are consecutive runs of nodes, so the lists stay sorted.
		expanded := &ltl.Atom{Kind: atom.Kind, Bound: atom.Bound}
		switch atom.Kind {
		case ltl.AtMost:
			expanded.Terms = make([]ltl.Term, 0, expandedNodes(atom, unfolded))
			for _, term := range atom.Terms {
				for _, p := range unfolded.PlaceGroups[term.Place].Members {
					expanded.Terms = append(expanded.Terms, ltl.Term{Place: p, Coefficient: term.Coefficient})
				}
			}
			if len(expanded.Terms) == 0 {
				return ltl.Constant(atom.Bound >= 0)
			}
		case ltl.Fireable, ltl.Fired:
			expanded.Transitions = make([]int, 0, expandedNodes(atom, unfolded))
			for _, t := range atom.Transitions {
				expanded.Transitions = append(expanded.Transitions, unfolded.TransitionGroups[t].Members...)
			}
			if len(expanded.Transitions) == 0 {
				return ltl.Constant(false)
			}
		case ltl.Deadlock:
		}
		return ltl.Of(expanded)
	})
}

// ExpandedBytes returns the most memory that the atoms of Expand's result take.
func ExpandedBytes(f *ltl.Formula, unfolded *petri.Net) (bytes int) {
	const termBytes = 16
	for _, part := range f.Subformulas() {
		if part.Op == ltl.Atomic {
			bytes += termBytes * expandedNodes(part.Atom, unfolded)
		}
	}
	return bytes
}

// expandedNodes returns how many nodes of the unfolding the atom names.
func expandedNodes(atom *ltl.Atom, unfolded *petri.Net) (nodes int) {
	switch atom.Kind {
	case ltl.AtMost:
		for _, term := range atom.Terms {
			nodes += len(unfolded.PlaceGroups[term.Place].Members)
		}
	case ltl.Fireable, ltl.Fired:
		for _, t := range atom.Transitions {
			nodes += len(unfolded.TransitionGroups[t].Members)
		}
	case ltl.Deadlock:
	}
	return nodes
}
