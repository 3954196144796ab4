package stubborn

import (
	"math/bits"
	"slices"

	"enpac/engine/internal/logic/buchi"
	"enpac/engine/internal/logic/ltl"
)

// What Guided works out once for each waiting state of the automaton: the labels that leave it,
// and the transitions that could end the wait in another way.

type waiting struct {
	// stays are the loop's labels, and those of edges to states that accept everything, which are as good.
	stays, exits []buchi.Label
	// spoils marks the transitions that may end a stay. It is nil if some stay always holds.
	spoils []bool
}

func (g *guide) waitingState(a *buchi.Automaton, q int) *waiting {
	if a.States[q].Accepting || !slices.ContainsFunc(a.States[q].Edges, func(e buchi.Edge) bool { return e.To == q }) {
		return nil
	}
	w := &waiting{}
	for _, e := range a.States[q].Edges {
		if e.To != q {
			w.exits = append(w.exits, e.Label)
		}
		if e.To == q || a.States[e.To].Universal {
			w.stays = append(w.stays, e.Label)
		}
	}
	if !alwaysOne(w.stays) {
		w.spoils = g.spoilers(w.stays)
	}
	return w
}

// alwaysOne reports whether one of the labels holds whatever the propositions' values are.
func alwaysOne(labels []buchi.Label) bool {
	const mostPropositions = 10
	var used uint64
	for _, l := range labels {
		if l == (buchi.Label{}) {
			return true
		}
		used |= l.Must | l.MustNot
	}
	if bits.OnesCount64(used) > mostPropositions {
		return false
	}
	for values := used; matchesAny(labels, values); values = (values - 1) & used {
		if values == 0 {
			return true
		}
	}
	return false
}

func matchesAny(labels []buchi.Label, values uint64) bool {
	return slices.ContainsFunc(labels, func(l buchi.Label) bool { return l.Matches(values) })
}

// spoilers marks the transitions that may move an atom against one of the labels.
func (g *guide) spoilers(labels []buchi.Label) []bool {
	spoils, done := make([]bool, len(g.rules)), map[list]bool{}
	g.meter.Hold(len(spoils))
	type change struct {
		gate int
		to   bool
	}
	seen := map[change]bool{}
	var visit func(change)
	visit = func(c change) {
		if seen[c] {
			return
		}
		seen[c] = true
		gate := g.circuit.Gates[c.gate]
		if gate.Op == ltl.Atomic {
			g.markChangers(spoils, done, gate.Atom, c.to)
		}
		for _, arg := range gate.Args {
			visit(change{arg, c.to != (gate.Op == ltl.Not)})
		}
	}
	for _, l := range labels {
		for i, root := range g.circuit.Roots {
			if (l.Must|l.MustNot)>>i&1 != 0 {
				visit(change{root, l.MustNot>>i&1 != 0})
			}
		}
	}
	return spoils
}
