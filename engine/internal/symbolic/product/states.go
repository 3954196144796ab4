package product

import (
	"enpac/engine/internal/logic/buchi"
	"enpac/engine/internal/symbolic"
	"enpac/engine/internal/symbolic/mdd"
)

func anyState(buchi.State) bool    { return true }
func accepting(s buchi.State) bool { return s.Accepting }

// only returns the markings of a set with each of the chosen states of the automaton.
func (p *product) only(set mdd.Node, chosen func(buchi.State) bool) states {
	s := make(states, len(p.automaton.States))
	for q, state := range p.automaton.States {
		if chosen(state) {
			s[q] = set
		}
	}
	return s
}

func (p *product) both(a, b states) states   { return p.combine(a, b, p.Intersection) }
func (p *product) either(a, b states) states { return p.combine(a, b, p.Union) }

func (p *product) combine(a, b states, operation func(a, b mdd.Node) mdd.Node) states {
	result := make(states, len(a))
	for q := range a {
		result[q] = operation(a[q], b[q])
	}
	p.Meter.Spend(mdd.LookupCost + mdd.EdgeCost*len(a))
	return result
}

// follow returns the markings of within that are one step along an arc from a set, or one step against it.
func (p *product) follow(a *arc, direction symbolic.Direction, set, within mdd.Node) mdd.Node {
	if set == mdd.Empty || within == mdd.Empty {
		return mdd.Empty
	}
	if direction == symbolic.Forward {
		within = p.Intersection(within, a.entered)
	} else {
		set = p.Intersection(set, a.entered)
	}
	return p.Union(a.steps.Image(direction, set, within), p.Intersection(p.Intersection(a.stays, set), within))
}

// before returns the states of within from which one of the arcs leads into a set.
func (p *product) before(arcs []arc, set, within states) states {
	result := make(states, len(set))
	for i := range arcs {
		if a := &arcs[i]; result[a.from] != within[a.from] {
			result[a.from] = p.Union(result[a.from], p.follow(a, symbolic.Backward, set[a.to], within[a.from]))
		}
	}
	return result
}
