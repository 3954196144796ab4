package prove

import (
	"slices"

	"enpac/engine/internal/logic/buchi"
	"enpac/engine/internal/structural/lp"
	"enpac/engine/internal/structural/smt"
	"enpac/engine/petri"
)

// horizon tells apart the first few positions of a run, where few firings can have happened.
// Level k is the marking after exactly k firings, and level later is any marking after those.
type horizon struct {
	later int
	// earliest has for each transition a level before which it is not enabled.
	earliest []int
	within   map[int]smt.Lit
}

// newHorizon counts as many levels as the automaton can take to reach a cycle.
func newHorizon(m *model, automaton *buchi.Automaton) horizon {
	const maxLevel = 6
	h := horizon{later: 1, within: map[int]smt.Lit{}}
	for edges := automaton.Initial; h.later <= maxLevel; h.later++ {
		edges = edgesOffCycles(automaton, edges)
		if len(edges) == 0 {
			break
		}
	}
	h.earliest = slices.Repeat([]int{h.later}, len(m.rules))
	most := m.net.InitialMarking()
	for level := range h.later {
		next := slices.Clone(most)
		for t, rule := range m.rules {
			m.meter.Spend(2 + len(rule.Guards))
			if slices.ContainsFunc(rule.Guards, func(g petri.Guard) bool { return most[g.Place] < g.Min }) {
				continue
			}
			h.earliest[t] = min(h.earliest[t], level)
			for _, e := range rule.Effects {
				next[e.Place] = max(next[e.Place], saturatingAdd(most[e.Place], e.Delta))
			}
		}
		most = next
	}
	return h
}

// edgesOffCycles returns the edges of those targets of the given edges that lie on no cycle.
func edgesOffCycles(automaton *buchi.Automaton, edges []buchi.Edge) (next []buchi.Edge) {
	seen := map[int]bool{}
	for _, edge := range edges {
		state := &automaton.States[edge.To]
		if !seen[edge.To] && !slices.ContainsFunc(state.Edges, func(e buchi.Edge) bool { return automaton.States[e.To].Component == state.Component }) {
			next = append(next, state.Edges...)
		}
		seen[edge.To] = true
	}
	return next
}

func (h *horizon) next(level int) int { return min(level+1, h.later) }

// reachedBy returns the condition on the firing counts at a level.
func (h *horizon) reachedBy(e *equation, level int) smt.Lit {
	if level == h.later {
		return smt.True
	}
	if _, ok := h.within[level]; !ok {
		var conditions []smt.Lit
		var firings []lp.Term
		for c, count := range e.counts {
			if slices.ContainsFunc(e.classes[c].members, func(t int) bool { return h.earliest[t] < level }) {
				firings = append(firings, lp.Term{Var: count, Coefficient: 1})
			} else {
				conditions = append(conditions, e.never(c))
			}
		}
		h.within[level] = e.solver.And(append(conditions, e.solver.AtMost(firings, int64(level)))...)
	}
	return h.within[level]
}
