package game

import (
	"enpac/engine/internal/coloured"
	"enpac/engine/petri"
)

// steps yields the index, transition and binding of each firing, until the meter fails.
func (g *Game) steps(visit func(step, t int, binding []int32)) {
	colours := g.colours
	for step := 0; step < len(g.Fired) && g.Meter.Spend(2); step++ {
		t := int(g.Fired[step])
		width := len(g.Net.Transitions[t].Variables)
		visit(step, t, colours[:width])
		colours = colours[width:]
	}
}

// Run returns the firings so far, of which so many are the prefix. Only a cycle keeps the rest.
func (g *Game) Run(prefix int, end petri.End) *coloured.Run {
	ids := make([]string, len(g.Fired))
	var id []byte
	g.steps(func(step, t int, binding []int32) {
		id = g.Net.AppendBinding(append(id[:0], coloured.Escape(g.Net.Graph.Transitions[t].ID)...), t, binding)
		ids[step] = string(id)
		g.Meter.Hold(len(id))
	})
	if end != petri.EndCycle {
		ids = ids[:prefix]
	}
	return &coloured.Run{Prefix: ids[:prefix:prefix], Cycle: ids[prefix:], End: end}
}

// Returned reports whether the marking is exactly that after so many steps. Equal hashes only suggest it.
func (g *Game) Returned(since int) bool {
	change := map[[2]int]int64{}
	count := func(arcs []coloured.Arc, binding []int32, sign int64) {
		for i := range arcs {
			g.list = g.Net.Evaluate(g.list[:0], &arcs[i].Bag, binding)
			g.Meter.Spend(len(g.list))
			for _, t := range g.list {
				key := [2]int{arcs[i].Place, t.Colour}
				if change[key] += sign * t.Count; change[key] == 0 {
					delete(change, key)
				}
			}
		}
	}
	g.steps(func(step, t int, binding []int32) {
		if step >= since {
			count(g.Net.Transitions[t].In, binding, -1)
			count(g.Net.Transitions[t].Out, binding, 1)
		}
	})
	return len(change) == 0
}
