// One step moves only a few tokens. So a sum that is far from its bound, or a transition with many
// concurrent bindings, keeps its value for some steps on every run. That may be enough for the
// automaton to get stuck, and it needs no firing, so it is quick however many bindings are enabled.

package unroll

import (
	"slices"

	"enpac/engine/internal/budget"
	"enpac/engine/internal/coloured"
	"enpac/engine/internal/exact"
	"enpac/engine/internal/logic/buchi"
	"enpac/engine/internal/logic/ltl"
)

// rejectsUnchanged reports whether the states get stuck on the propositions that keep their values.
func (u *unroller) rejectsUnchanged(states buchi.States) bool {
	values := u.values()
	lasts := make([]int, len(u.tracker.Propositions))
	for i, f := range u.tracker.Propositions {
		lasts[i] = u.lasts(f)
	}
	for step := 1; step <= depth && len(states) > 0; step++ {
		var known uint64
		for i := range lasts {
			if lasts[i] >= step {
				known |= 1 << i
			}
		}
		var next buchi.States
		for _, q := range states {
			u.meter.Spend(4 * len(u.tracker.States[q].Edges))
			for _, e := range u.tracker.States[q].Edges {
				if (e.Must&^values|e.MustNot&values)&known == 0 {
					next = append(next, e.To)
				}
			}
		}
		slices.Sort(next)
		states = slices.Compact(next)
	}
	return len(states) == 0
}

// lasts returns a number of steps, up to depth, within which the state formula keeps its value.
func (u *unroller) lasts(f *ltl.Formula) int {
	if u.meter.Err() != nil {
		return 0
	}
	if f.Op == ltl.Atomic {
		return u.atomLasts(f.Atom)
	}
	value := u.game.Holds(f)
	// One operand is enough to keep a conjunction false or a disjunction true.
	oneDecides := f.Op == ltl.And && !value || f.Op == ltl.Or && value
	steps := depth
	if oneDecides {
		steps = 0
	}
	for _, arg := range f.Args {
		if !oneDecides {
			steps = min(steps, u.lasts(arg))
		} else if u.game.Holds(arg) == value {
			steps = max(steps, u.lasts(arg))
		}
	}
	return steps
}

func (u *unroller) atomLasts(atom *ltl.Atom) (steps int) {
	switch atom.Kind {
	case ltl.AtMost:
		steps = u.sumLasts(atom)
	case ltl.Fireable:
		for _, t := range atom.Transitions {
			steps = max(steps, u.staysEnabled(t))
		}
	case ltl.Fired:
		panic(ltl.ErrFired)
	case ltl.Deadlock:
		for t := range u.net.Transitions {
			steps = max(steps, u.staysEnabled(t))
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
		sum = add(sum, term.Coefficient, u.game.Totals[term.Place])
		stride = add(stride, exact.Abs(term.Coefficient), u.mostMoved[term.Place])
	}
	// slack is how far the sum may move with the comparison as it is.
	slack := add(atom.Bound, -1, sum)
	if slack < 0 {
		slack = -slack - 1
	}
	if !fits {
		return 0
	}
	return stepsWithin(slack, stride)
}

func mostMoved(m *budget.Meter, n *coloured.Net) []int64 {
	most := make([]int64, len(n.Places))
	for _, t := range n.Transitions {
		for _, arc := range slices.Concat(t.In, t.Out) {
			m.Spend(4 + len(arc.Bag.Tokens))
			_, count, _ := arc.Bag.Measure()
			most[arc.Place] = max(most[arc.Place], count)
		}
	}
	return most
}

// staysEnabled returns a number of steps within which t stays enabled. Each token that a step takes
// disables at most one of its concurrent bindings, and its inhibiting places fill only so fast.
func (u *unroller) staysEnabled(t int) int {
	const mostBindings = 1_000
	perStep := 0
	for _, arc := range u.net.Transitions[t].In {
		perStep += int(min(u.mostMoved[arc.Place], mostBindings))
	}
	concurrent := u.game.ConcurrentBindings(t, min(depth*perStep, mostBindings)+1)
	if concurrent == 0 || perStep >= mostBindings {
		return 0
	}
	steps := stepsWithin(int64(concurrent-1), int64(perStep))
	for _, arc := range u.net.Inhibitors(t) {
		steps = min(steps, stepsWithin(arc.Weight-1-u.game.Totals[arc.Place], u.mostMoved[arc.Place]))
	}
	return steps
}

// stepsWithin returns how many steps, up to depth, fit in the slack if each uses up at most stride.
func stepsWithin(slack, stride int64) int {
	if stride == 0 {
		return depth
	}
	return int(min(slack/stride, depth))
}
