package coloured

import "enpac/engine/petri"

// Run is a petri.Run in the ids of the unfolded net, which need not have been built.
type Run struct {
	Prefix, Cycle []string
	End           petri.End
}

// steps yields the index, transition and binding of each firing, until the meter fails.
func (g *game) steps(visit func(step, t int, binding []int32)) {
	colours := g.colours
	for step := 0; step < len(g.fired) && g.meter.tick(2); step++ {
		t := int(g.fired[step])
		width := len(g.net.Transitions[t].Variables)
		visit(step, t, colours[:width])
		colours = colours[width:]
	}
}

// run returns the firings so far, of which so many are the prefix. Only a cycle keeps the rest.
func (g *game) run(prefix int, end petri.End) *Run {
	ids := make([]string, len(g.fired))
	var id []byte
	g.steps(func(step, t int, binding []int32) {
		id = g.net.appendBinding(append(id[:0], escape(g.net.Graph.Transitions[t].ID)...), t, binding)
		ids[step] = string(id)
		g.meter.reserve(len(id))
	})
	if end != petri.EndCycle {
		ids = ids[:prefix]
	}
	return &Run{Prefix: ids[:prefix:prefix], Cycle: ids[prefix:], End: end}
}

// returned reports whether the marking is exactly that after so many steps. Equal hashes only suggest it.
func (g *game) returned(since int) bool {
	change := map[[2]int]int64{}
	count := func(arcs []Arc, binding []int32, sign int64) {
		for i := range arcs {
			g.list = g.net.evaluate(g.list[:0], &arcs[i].Bag, binding)
			g.meter.work += int64(len(g.list))
			for _, t := range g.list {
				key := [2]int{arcs[i].Place, t.colour}
				if change[key] += sign * t.count; change[key] == 0 {
					delete(change, key)
				}
			}
		}
	}
	g.steps(func(step, t int, binding []int32) {
		if step >= since {
			count(g.net.Transitions[t].In, binding, -1)
			count(g.net.Transitions[t].Out, binding, 1)
		}
	})
	return len(change) == 0
}
