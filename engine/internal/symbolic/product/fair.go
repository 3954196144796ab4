package product

// Emerson and Lei's fixed point (1986), with strong fairness as Kesten, Pnueli and Raviv add it (1998). A state is dropped
// if it cannot go on to an accepting state, or cannot go on to serve a group that it owes a step. When none is dropped any
// more, each terminal component of what is left has an accepted fair cycle. No state of such a cycle is ever dropped.

import (
	"slices"

	"enpac/engine/internal/budget"
	"enpac/engine/internal/logic/fairness"
	"enpac/engine/internal/logic/ltl"
	"enpac/engine/internal/symbolic"
	"enpac/engine/internal/symbolic/mdd"
)

// group is a fairness assumption.
type group struct {
	fairness.Group
	// arcs are those of the product, with only the members' steps.
	arcs    []arc
	enabled *ltl.Formula
}

// cycles returns the product with only the transitions that may lie on a cycle, and with the assumptions.
// The fixed point would take a round for each step of the longest path through the others.
func (p *product) cycles(fair *fairness.Assumptions) *product {
	c := *p
	c.arcs = p.narrow(p.Recurrent())
	for _, assumption := range fair.Groups() {
		enabled := ltl.Of(&ltl.Atom{Kind: ltl.Fireable, Transitions: assumption.Transitions})
		g := group{assumption, c.narrow(assumption.Transitions), enabled}
		for i := range g.arcs {
			g.arcs[i].stays = mdd.Empty
		}
		if !p.Meter.Hold(budget.Bytes(g.arcs)) {
			break
		}
		c.groups = append(c.groups, g)
	}
	return &c
}

// narrow returns the arcs with only those of their transitions that are among the given ones, which are sorted.
func (p *product) narrow(transitions []int) []arc {
	arcs, narrowed := slices.Clone(p.arcs), map[*symbolic.Steps]arc{}
	for i, a := range arcs {
		kind, known := narrowed[a.steps]
		if !known {
			kind.transitions = slices.DeleteFunc(slices.Clone(transitions), func(t int) bool { return !has(a.transitions, t) })
			kind.steps = p.Steps(kind.transitions)
			narrowed[a.steps] = kind
		}
		arcs[i].transitions, arcs[i].steps = kind.transitions, kind.steps
	}
	p.Meter.Spend(mdd.LookupCost * len(arcs))
	return arcs
}

func has(sorted []int, transition int) bool {
	_, found := slices.BinarySearch(sorted, transition)
	return found
}

// excused returns the states of a set in which no member of the group is enabled.
func (p *product) excused(g *group, set states) states {
	excused := make(states, len(set))
	for q, markings := range set {
		excused[q] = p.Difference(markings, p.Where(markings, g.enabled))
	}
	return excused
}

// fixedPoint shrinks a set to a part that has all its accepted fair cycles, and is empty if there are none.
type fixedPoint struct {
	*product
	set states
	// The obligations take turns: acceptance first, then each group. unchanged counts those in a row that drop nothing.
	turn, unchanged int
}

func (f *fixedPoint) finished() bool {
	return f.unchanged > len(f.groups) || f.set.empty() || f.Err() != nil
}

// advance goes on until it has finished or is interrupted. It collects only the nodes that it has made itself.
func (f *fixedPoint) advance() {
	start, roots := f.Mark(), make([]*mdd.Node, len(f.set))
	for q := range f.set {
		roots[q] = &f.set[q]
	}
	for ; !f.finished(); f.turn++ {
		var kept states
		if i := f.turn % (1 + len(f.groups)); i == 0 {
			kept = f.before(f.arcs, f.leadingTo(f.both(f.set, f.only(f.All, accepting)), f.set), f.set)
		} else {
			kept = f.serving(&f.groups[i-1], f.set)
		}
		if f.Interrupted() {
			return
		}
		f.unchanged++
		f.keep(kept)
		f.Tidy(start, roots...)
	}
}

// keep drops all states but those of a part of the set.
func (f *fixedPoint) keep(part states) {
	if !slices.Equal(part, f.set) {
		f.unchanged = 0
	}
	copy(f.set, part)
}

// serving returns the states of a set that can do their duty to a group without leaving it.
func (p *product) serving(g *group, set states) states {
	excused := p.excused(g, set)
	if slices.Equal(excused, set) {
		return set
	}
	served := p.before(g.arcs, set, set)
	if g.Strong {
		return p.either(excused, p.leadingTo(served, set))
	}
	return p.leadingTo(p.either(excused, served), set)
}

func (p *product) leadingTo(goal, within states) states {
	s := p.newSearch(symbolic.Backward, goal, within)
	s.advance(func() bool { return false })
	return s.set
}
