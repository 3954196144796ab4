package buchi

import (
	"slices"

	"enpac/engine/internal/budget"
)

// The heuristic Büchi automaton, HBA (Ding, He and Li, "EnPAC: Petri Net Model Checking for Linear
// Temporal Logic"). A counterexample needs an accepting cycle, so the search should first try the
// states that are near one and easy to enter. Each state gets two numbers: D, its distance to an
// accepting state, and T, a tenth of the number of propositions that a marking must match to enter
// it. Edges are sorted by D + T of their targets. Only the order changes, and so no verdict does.

// acceptanceDistances returns D for each state. Accepting states that lie on no cycle do not count,
// because no run can be accepted there. Every automaton has D, since the random walks steer by it too.
func (g draft) acceptanceDistances(m *budget.Meter, c components) []int {
	return g.distances(m, func(q int) bool { return g.accepting(q) && c.cyclic[c.of[q]] })
}

// weight returns D + T for the edge's target, in tenths so that equal weights are exactly equal.
func (a *Automaton) weight(e Edge) int { return 10*a.States[e.To].Distance + e.Size() }

// sortByWeight puts the lightest edges of each state first. Those of equal weight keep their order.
func (a *Automaton) sortByWeight(m *budget.Meter) {
	for _, edges := range a.edgeLists() {
		if m.Spend(16 * len(edges)) {
			slices.SortStableFunc(edges, func(x, y Edge) int { return a.weight(x) - a.weight(y) })
		}
	}
}
