package prove

import (
	"enpac/engine/internal/structural/invariant"
	"enpac/engine/internal/structural/smt"
)

// addHints gives the solver clauses that follow from the invariants: some place of each is marked, and
// no two are if they would exceed it together. The linear program implies them, but only clauses
// propagate, and the questions about deadlocks and disabled transitions mostly need no more than that.
func (e *equation) addHints(invariants []invariant.Invariant) {
	const maxPairwise = 48
	for _, inv := range invariants {
		if !e.meter.Spend(len(inv.Terms)) || inv.Constant == 0 {
			continue
		}
		marked := make([]smt.Lit, len(inv.Terms))
		for i, term := range inv.Terms {
			marked[i] = e.solver.Below(e.tokens[term.Place], 0).Not()
		}
		e.solver.Hint(marked...)
		for i := 0; i < len(marked) && len(marked) <= maxPairwise; i++ {
			for j := range i {
				if inv.Terms[i].Coefficient > inv.Constant-inv.Terms[j].Coefficient {
					e.solver.Hint(marked[i].Not(), marked[j].Not())
				}
			}
		}
	}
}
