package coloured

import (
	"slices"

	"enpac/engine/internal/exact"
	"enpac/engine/internal/logic/ltl"
)

// rejectsByInertia reports whether the states get stuck on the propositions that are too far
// from changing. It fires nothing, so it is quick however many bindings are enabled.
func (p *product) rejectsByInertia(states []int) bool {
	values := p.values(p.automaton.Propositions)
	lasts := make([]int, len(p.automaton.Propositions))
	for i, f := range p.automaton.Propositions {
		lasts[i] = p.lasts(f)
	}
	for step := 1; step <= unrolledSteps && len(states) > 0; step++ {
		var known uint64
		for i := range lasts {
			if lasts[i] >= step {
				known |= 1 << i
			}
		}
		var next []int
		for _, q := range states {
			p.meter.tick(len(p.automaton.States[q].Edges))
			for _, e := range p.automaton.States[q].Edges {
				if (e.Must&^values|e.MustNot&values)&known == 0 && !p.member[e.To] {
					next, p.member[e.To] = append(next, e.To), true
				}
			}
		}
		states = p.distinct(next)
	}
	return len(states) == 0
}

// lasts returns a number of steps, up to unrolledSteps, within which the state formula keeps its value.
func (g *game) lasts(f *ltl.Formula) int {
	switch {
	case g.meter.err != nil:
		return 0
	case f.Op == ltl.Atomic && f.Atom.Kind == ltl.AtMost:
		return g.sumLasts(f.Atom)
	case f.Op == ltl.Atomic:
		steps := 0
		for t := range g.moves {
			if _, named := slices.BinarySearch(f.Atom.Transitions, t); named || f.Atom.Kind == ltl.Deadlock {
				steps = max(steps, g.staysEnabled(t))
			}
		}
		return steps
	}
	value := g.holds(f)
	// One operand is enough to keep a conjunction false or a disjunction true.
	oneDecides := f.Op == ltl.And && !value || f.Op == ltl.Or && value
	steps := unrolledSteps
	if oneDecides {
		steps = 0
	}
	for _, arg := range f.Args {
		if !oneDecides {
			steps = min(steps, g.lasts(arg))
		} else if g.holds(arg) == value {
			steps = max(steps, g.lasts(arg))
		}
	}
	return steps
}

// sumLasts divides the distance to the bound by the most that one step can move the sum.
func (g *game) sumLasts(atom *ltl.Atom) int {
	fits := true
	add := func(sum, a, b int64) int64 {
		sum, ok := exact.MulAdd(sum, a, b)
		fits = fits && ok
		return sum
	}
	var sum, stride int64
	for _, term := range atom.Terms {
		sum = add(sum, term.Coefficient, g.totals[term.Place])
		stride = add(stride, exact.Abs(term.Coefficient), g.mostMoved(term.Place))
	}
	// slack is how far the sum may move with the comparison as it is.
	slack := add(atom.Bound, -1, sum)
	if slack < 0 {
		slack = -slack - 1
	}
	switch {
	case !fits:
		return 0
	case stride == 0:
		return unrolledSteps
	}
	return int(min(slack/stride, unrolledSteps))
}

// mostMoved returns the most tokens that one step takes from the place or puts there.
func (g *game) mostMoved(place int) (most int64) {
	for _, t := range g.net.Transitions {
		g.meter.tick(len(t.In) + len(t.Out))
		for _, arcs := range [...][]Arc{t.In, t.Out} {
			if i := slices.IndexFunc(arcs, func(a Arc) bool { return a.Place == place }); i >= 0 {
				_, count, _ := arcs[i].Bag.measure()
				most = max(most, count)
			}
		}
	}
	return most
}

// staysEnabled counts bindings that share no token: each token that a step takes disables at most one of them.
func (g *game) staysEnabled(t int) int {
	const mostBindings = 1_000
	in := g.net.Transitions[t].In
	perStep := 0
	for _, arc := range in {
		perStep += int(min(g.mostMoved(arc.Place), mostBindings))
	}
	var taken bindings
	for taken.count <= min(unrolledSteps*perStep, mostBindings) && g.choose(t) {
		taken.add(g.moves[t].witness)
		g.apply(in, g.moves[t].witness, -1)
	}
	for i := range taken.count {
		g.apply(in, taken.at(i), 1)
	}
	switch {
	case taken.count == 0 || perStep >= mostBindings:
		return 0
	case perStep == 0:
		return unrolledSteps
	}
	return (taken.count - 1) / perStep
}
