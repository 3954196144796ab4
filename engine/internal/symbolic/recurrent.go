package symbolic

// A cycle gives back to each place what it takes. So if no transition puts tokens on a place, none that takes some lies on
// a cycle, and the other way round. Without such transitions more places are one-sided, and so on.

import (
	"slices"

	"enpac/engine/petri"
)

// Recurrent returns the transitions, without some that lie on no cycle of the graph.
func (g *Graph) Recurrent() []int {
	var left []int
	for _, m := range g.possible(g.Transitions()) {
		left = append(left, m.transition)
	}
	for before := -1; len(left) != before && g.Err() == nil; {
		before = len(left)
		raised, lowered := make([]bool, len(g.LevelOf)), make([]bool, len(g.LevelOf))
		for _, t := range left {
			for _, e := range g.rules[t].Effects {
				raised[e.Place] = raised[e.Place] || e.Delta > 0
				lowered[e.Place] = lowered[e.Place] || e.Delta < 0 || e.Reset
			}
			g.Meter.Spend(20 + 10*len(g.rules[t].Effects))
		}
		// A reset may leave a place as it was, so it need not be made up for.
		oneSided := func(e petri.Effect) bool {
			return !e.Reset && (e.Delta > 0 && !lowered[e.Place] || e.Delta < 0 && !raised[e.Place])
		}
		left = slices.DeleteFunc(left, func(t int) bool { return slices.ContainsFunc(g.rules[t].Effects, oneSided) })
	}
	return left
}
