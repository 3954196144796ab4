package product

import (
	"slices"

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

func (p *product) both(a, b states) states    { return p.combine(a, b, p.Intersection) }
func (p *product) either(a, b states) states  { return p.combine(a, b, p.Union) }
func (p *product) without(a, b states) states { return p.combine(a, b, p.Difference) }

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

// stage is one operation by which a set has spread along an arc, from the markings source to the markings added.
type stage struct {
	arc           *arc
	source, added mdd.Node
	// through is what a closure has stayed within. It is empty for a single step.
	through mdd.Node
}

// spread returns the set, with the states of within that paths in there lead to from it, or that lead to it.
// It tells enough of each stage that adds something, and stops early if that reports true.
func (p *product) spread(direction symbolic.Direction, set, within states, enough func(states, stage) bool) states {
	set = slices.Clone(set)
	// done has the source that each arc was last followed from.
	done := make([]mdd.Node, len(p.arcs))
	for changed := true; changed && p.Meter.Spend(mdd.EdgeCost*len(p.arcs)); {
		changed = false
		for i := range p.arcs {
			a := &p.arcs[i]
			from, to := a.from, a.to
			if direction == symbolic.Backward {
				i = len(p.arcs) - 1 - i
				a = &p.arcs[i]
				from, to = a.to, a.from
			}
			if set[from] == done[i] || set[to] == within[to] {
				continue
			}
			for _, s := range p.stages(a, direction, set[from], within[to]) {
				if grown := p.Union(set[to], s.added); grown != set[to] {
					set[to], changed = grown, true
					if enough != nil && enough(set, s) {
						return set
					}
				}
			}
			done[i] = set[from]
		}
	}
	return set
}

// stages follows an arc from a set for as long as it can be followed. For a loop that is a closure among the markings
// that it may enter, with one step more for the start of a path, which may be any marking.
func (p *product) stages(a *arc, direction symbolic.Direction, set, within mdd.Node) []stage {
	if a.from != a.to {
		return []stage{{arc: a, source: set, added: p.follow(a, direction, set, within)}}
	}
	through, source := p.Intersection(within, a.entered), p.Intersection(set, a.entered)
	if direction == symbolic.Forward {
		source = p.Union(source, p.follow(a, direction, p.Difference(set, source), within))
	}
	closed := a.steps.Closure(direction, source, through)
	stages := []stage{{a, source, closed, through}}
	if direction == symbolic.Backward {
		stages = append(stages, stage{arc: a, source: closed, added: p.follow(a, direction, closed, p.Difference(within, through))})
	}
	return stages
}
