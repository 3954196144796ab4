package buchi

import (
	"slices"

	"enpac/engine/internal/bitset"
	"enpac/engine/internal/budget"
)

// The last step of the translation. A state of the plain automaton counts the acceptance marks that have
// been met in turn, in each component only those that some cycle there keeps pending. So a component whose
// cycles are all accepted, or all rejected, is not copied, and has all its states accepting or none.

// degeneralise returns a plain Büchi automaton with the same language.
func (g draft) degeneralise(m *budget.Meter) draft {
	c := g.components(m, anyArc)
	marks := g.neededMarks(m, c)
	type counted struct{ state, met int }
	return explore(m, counted{}, func(from counted, number func(counted) int) []arc {
		home := c.of[from.state]
		needed, pending := marks[home], bitset.Of(unaccepted)
		if c.accepting[home] && from.met == len(needed) {
			from.met, pending = 0, nil
		}
		arcs := make([]arc, len(g[from.state]))
		for i, e := range g[from.state] {
			to := counted{state: e.to}
			if c.of[e.to] == home {
				to.met = from.met
				for to.met < len(needed) && !e.pending.Has(needed[to.met]) {
					to.met++
				}
			}
			arcs[i] = arc{e.Label, number(to), pending}
		}
		return tidy(m, arcs)
	})
}

// neededMarks returns for each accepting component the marks that are pending all around one of its cycles.
func (g draft) neededMarks(m *budget.Meter, c components) [][]int {
	var all bitset.Set
	for q := 0; q < len(g) && m.Spend(len(g[q])); q++ {
		for _, e := range g[q] {
			if c.accepting[c.of[q]] && c.of[e.to] == c.of[q] {
				all = all.Union(e.pending)
			}
		}
	}
	marks := make([][]int, len(c.cyclic))
	for mark := range all.Ascending {
		if !m.Spend(len(g)) {
			break
		}
		waiting := g.components(m, func(e arc) bool { return e.pending.Has(mark) })
		for q, home := range c.of {
			if c.accepting[home] && waiting.cyclic[waiting.of[q]] && !slices.Contains(marks[home], mark) {
				marks[home] = append(marks[home], mark)
			}
		}
	}
	return marks
}

// labelStates splits each state by the labels that enter it. State 0 is entered by none.
func (g draft) labelStates(m *budget.Meter) draft {
	return explore(m, Edge{To: -1}, func(from Edge, number func(Edge) int) []arc {
		arcs := slices.Clone(g[max(from.To, 0)])
		for i, e := range arcs {
			arcs[i].to = number(Edge{e.Label, e.to})
		}
		return arcs
	})
}
