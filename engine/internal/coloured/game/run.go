package game

import (
	"maps"
	"slices"

	"enpac/engine/internal/coloured"
	"enpac/engine/petri"
)

// visitSteps visits the index, transition and binding of each firing, until the meter fails.
func (g *Game) visitSteps(visit func(step, t int, binding []int32)) {
	colours := g.colours
	for step := 0; step < len(g.fired) && g.meter.Spend(2); step++ {
		t := int(g.fired[step])
		width := len(g.net.Transitions[t].Variables)
		visit(step, t, colours[:width])
		colours = colours[width:]
	}
}

// Run returns the firings so far, of which so many are the prefix. Only a cycle keeps the rest.
func (g *Game) Run(prefix int, end petri.End) *coloured.Run {
	ids := make([]string, len(g.fired))
	var id []byte
	g.visitSteps(func(step, t int, binding []int32) {
		id = g.net.AppendBinding(append(id[:0], coloured.Escape(g.net.Graph.Transitions[t].ID)...), t, binding)
		ids[step] = string(id)
		g.meter.Hold(2*len(id) + 16)
		g.meter.Spend(10)
	})
	if !end.Repeats() {
		ids = ids[:prefix]
	}
	return &coloured.Run{Prefix: ids[:prefix:prefix], Cycle: ids[prefix:], End: end}
}

// Returned reports whether the marking is exactly as it was after so many steps. Equal hashes only suggest it.
func (g *Game) Returned(since int) bool { return len(g.changes(since)) == 0 }

// Grown returns the ids of the unfolded places that have gained tokens after so many steps, or nil if any has lost some.
func (g *Game) Grown(since int) (ids []string) {
	changes := g.changes(since)
	for _, key := range slices.SortedFunc(maps.Keys(changes), func(a, b [2]int) int { return slices.Compare(a[:], b[:]) }) {
		if changes[key] < 0 {
			return nil
		}
		id := []byte(coloured.Escape(g.net.Graph.Places[key[0]].ID))
		ids = append(ids, string(g.net.AppendColour(id, key[0], key[1])))
	}
	return ids
}

// changes returns how the tokens of each place and colour have changed after so many steps, where they have.
func (g *Game) changes(since int) map[[2]int]int64 {
	const entryBytes = 64
	change, most := map[[2]int]int64{}, 0
	count := func(arcs []coloured.Arc, binding []int32, sign int64) {
		for i := range arcs {
			for _, t := range g.evaluator.Evaluate(&arcs[i].Bag, binding) {
				key := [2]int{arcs[i].Place, t.Colour}
				change[key] += sign * t.Count
				if change[key] == 0 {
					delete(change, key)
				}
				if len(change) > most {
					most++
					g.meter.Hold(entryBytes)
				}
				if !g.meter.Spend(8) {
					return
				}
			}
		}
	}
	g.visitSteps(func(step, t int, binding []int32) {
		if step >= since {
			count(g.net.Transitions[t].In, binding, -1)
			count(g.net.Transitions[t].Out, binding, 1)
		}
	})
	g.meter.Hold(-entryBytes * most)
	return change
}
