// Finding an enabled binding is a search, so the game remembers the answer for each transition until
// one of its input places changes, and then tries the last enabled binding first.
// That answer leaves out the inhibitor arcs, which are quick to check each time.

package game

import (
	"iter"
	"slices"

	"enpac/engine/internal/coloured"
	"enpac/engine/petri"
)

// Enabled reports whether any binding of t is. If so, Binding returns one.
func (g *Game) Enabled(t int) bool {
	if g.inhibited(t) {
		return false
	}
	own := &g.transitions[t]
	if !own.known && own.binding != nil && g.covers(t, own.binding) {
		own.known, own.enabled = true, true
	}
	if own.known {
		return own.enabled
	}
	return g.Choose(t)
}

// Choose is Enabled, but searches for a binding anew, so that a random binder may find another.
func (g *Game) Choose(t int) bool {
	if g.KnownDisabled(t) {
		return false
	}
	own := &g.transitions[t]
	if own.leads.places != nil {
		own.known, own.enabled = true, g.hasEnough(t) && g.followLeads(t)
		return own.enabled
	}
	before := g.meter.Steps()
	own.known, own.enabled = true, g.Find(t, own.binder)
	if g.meter.Steps()-before >= g.longSearch && traceable(&g.net.Transitions[t]) {
		g.gatherLeads(own)
	}
	return own.enabled
}

// KnownDisabled reports whether t is disabled for a reason that takes no search to see.
func (g *Game) KnownDisabled(t int) bool {
	return g.transitions[t].known && !g.transitions[t].enabled || g.inhibited(t)
}

func (g *Game) inhibited(t int) bool {
	for _, arc := range g.net.Inhibitors(t) {
		g.meter.Spend(1)
		if g.Totals[arc.Place] >= arc.Weight {
			return true
		}
	}
	return false
}

// Binding returns the binding of t that was last found enabled. The next search writes over it.
func (g *Game) Binding(t int) []int32 { return g.transitions[t].binding }

// Find is Choose with another binder of the transition.
func (g *Game) Find(t int, b *coloured.Binder) bool {
	return !g.inhibited(t) && g.hasEnough(t) && g.takeFirst(t, b.All)
}

// hasEnough reports whether each input place has as many tokens as a binding takes, whatever their colours.
func (g *Game) hasEnough(t int) bool {
	needs := g.transitions[t].needs
	g.meter.Spend(2 + len(needs)/4)
	return !slices.ContainsFunc(needs, func(a petri.Arc) bool { return g.Totals[a.Place] < a.Weight })
}

// takeFirst makes the first of the bindings that is enabled the Binding of t, and reports whether there is one.
func (g *Game) takeFirst(t int, bindings iter.Seq[[]int32]) bool {
	own := &g.transitions[t]
	for binding := range bindings {
		if g.covers(t, binding) {
			own.binding = append(own.binding[:0], binding...)
			return true
		}
	}
	return false
}

// covers reports whether the marking has all the tokens that the binding takes.
func (g *Game) covers(t int, binding []int32) bool {
	for i := range g.net.Transitions[t].In {
		arc := &g.net.Transitions[t].In[i]
		for _, taken := range g.evaluator.Evaluate(&arc.Bag, binding) {
			if !g.meter.Spend(1) || g.stores[arc.Place].Count(taken.Colour) < taken.Count {
				return false
			}
		}
	}
	return true
}

// Dead reports whether no transition is enabled.
func (g *Game) Dead() bool {
	for t := range g.transitions {
		if g.Enabled(t) {
			return false
		}
	}
	g.meter.Spend(len(g.transitions) / 4)
	return true
}

// EnabledBindings returns all the enabled bindings of t.
func (g *Game) EnabledBindings(t int) (enabled coloured.Bindings) {
	if !g.Enabled(t) {
		return enabled
	}
	for binding := range g.transitions[t].binder.All {
		if g.covers(t, binding) {
			enabled.Add(g.meter, binding)
		}
	}
	return enabled
}

// ConcurrentBindings returns a number of enabled bindings of t that share no token, up to most.
func (g *Game) ConcurrentBindings(t, most int) int {
	in := g.net.Transitions[t].In
	var taken coloured.Bindings
	defer taken.Clear(g.meter)
	for taken.Count < most && g.Choose(t) && taken.Add(g.meter, g.Binding(t)) {
		g.apply(in, g.Binding(t), -1)
	}
	for i := range taken.Count {
		g.apply(in, taken.At(i), 1)
	}
	return taken.Count
}
