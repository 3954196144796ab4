package unroll

import (
	"slices"

	"enpac/engine/internal/coloured"
	"enpac/engine/internal/exact"
	"enpac/engine/internal/logic/ltl"
)

// rejectsByInertia reports whether the states get stuck on the propositions that are too far
// from changing. It fires nothing, so it is quick however many bindings are enabled.
func (u *unroller) rejectsByInertia(states []int) bool {
	values := u.Values(u.Automaton.Propositions)
	lasts := make([]int, len(u.Automaton.Propositions))
	for i, f := range u.Automaton.Propositions {
		lasts[i] = u.lasts(f)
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
			u.Meter.Spend(len(u.Automaton.States[q].Edges))
			for _, e := range u.Automaton.States[q].Edges {
				if (e.Must&^values|e.MustNot&values)&known == 0 && !u.Member[e.To] {
					next, u.Member[e.To] = append(next, e.To), true
				}
			}
		}
		states = u.Distinct(next)
	}
	return len(states) == 0
}

// lasts returns a number of steps, up to unrolledSteps, within which the state formula keeps its value.
func (u *unroller) lasts(f *ltl.Formula) int {
	switch {
	case u.Meter.Err() != nil:
		return 0
	case f.Op == ltl.Atomic && f.Atom.Kind == ltl.AtMost:
		return u.sumLasts(f.Atom)
	case f.Op == ltl.Atomic:
		steps := 0
		for t := range u.Moves {
			if _, named := slices.BinarySearch(f.Atom.Transitions, t); named || f.Atom.Kind == ltl.Deadlock {
				steps = max(steps, u.staysEnabled(t))
			}
		}
		return steps
	}
	value := u.Holds(f)
	// One operand is enough to keep a conjunction false or a disjunction true.
	oneDecides := f.Op == ltl.And && !value || f.Op == ltl.Or && value
	steps := unrolledSteps
	if oneDecides {
		steps = 0
	}
	for _, arg := range f.Args {
		if !oneDecides {
			steps = min(steps, u.lasts(arg))
		} else if u.Holds(arg) == value {
			steps = max(steps, u.lasts(arg))
		}
	}
	return steps
}

// sumLasts divides the distance to the bound by the most that one step can move the sum.
func (u *unroller) sumLasts(atom *ltl.Atom) int {
	fits := true
	add := func(sum, a, b int64) int64 {
		sum, ok := exact.MulAdd(sum, a, b)
		fits = fits && ok
		return sum
	}
	var sum, stride int64
	for _, term := range atom.Terms {
		sum = add(sum, term.Coefficient, u.Totals[term.Place])
		stride = add(stride, exact.Abs(term.Coefficient), u.mostMoved(term.Place))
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
func (u *unroller) mostMoved(place int) (most int64) {
	for _, t := range u.Net.Transitions {
		u.Meter.Spend(len(t.In) + len(t.Out))
		for _, arcs := range [...][]coloured.Arc{t.In, t.Out} {
			if i := slices.IndexFunc(arcs, func(a coloured.Arc) bool { return a.Place == place }); i >= 0 {
				_, count, _ := arcs[i].Bag.Measure()
				most = max(most, count)
			}
		}
	}
	return most
}

// staysEnabled counts bindings that share no token: each token that a step takes disables at most one of them.
func (u *unroller) staysEnabled(t int) int {
	const mostBindings = 1_000
	in := u.Net.Transitions[t].In
	perStep := 0
	for _, arc := range in {
		perStep += int(min(u.mostMoved(arc.Place), mostBindings))
	}
	var taken coloured.Bindings
	for taken.Count <= min(unrolledSteps*perStep, mostBindings) && u.Choose(t) {
		taken.Add(u.Moves[t].Witness)
		u.Apply(in, u.Moves[t].Witness, -1)
	}
	for i := range taken.Count {
		u.Apply(in, taken.At(i), 1)
	}
	switch {
	case taken.Count == 0 || perStep >= mostBindings:
		return 0
	case perStep == 0:
		return unrolledSteps
	}
	return (taken.Count - 1) / perStep
}
