// Package unroll proves a formula whose verdict is fixed within the first few steps, without
// unfolding. It is the switch unroll, a bounded search of the product with the automaton of the
// violations.
//
// It is sound because every accepted run has a beginning on which the automaton is not stuck.
// It gives up as soon as one run outlasts its steps.
package unroll

import (
	"errors"
	"slices"

	"enpac/engine/internal/budget"
	"enpac/engine/internal/coloured"
	"enpac/engine/internal/coloured/game"
	"enpac/engine/internal/logic/buchi"
)

// unrolledSteps is how far Unroll looks.
const unrolledSteps = 12

// mostWork is when it gives up.
const mostWork = 300 * budget.Millisecond

// Rejects reports whether the automaton rejects every run within the first few steps: by what so few
// steps cannot change, or else by firing every binding. The propositions are about coloured nodes.
func Rejects(b *budget.Budget, n *coloured.Net, a *buchi.Automaton) (bool, error) {
	if len(a.Initial) == 0 {
		return true, nil
	}
	m := b.Allow(mostWork).Meter(coloured.StepCost)
	defer m.Close()
	u := unroller{game.NewProduct(game.New(m, n), a)}
	states := u.Start(nil)
	rejected := u.rejectsByInertia(states) || u.rejects(states, unrolledSteps)
	if errors.Is(m.Err(), budget.ErrSpent) {
		return false, b.Err()
	}
	return rejected && m.Err() == nil, m.Err()
}

type unroller struct{ game.Product }

func (u *unroller) rejects(states []int, steps int) bool {
	switch {
	case len(states) == 0:
		return true
	case steps == 0 || u.Meter.Err() != nil:
		return false
	case u.Dead():
		return !u.AcceptsStutter(states)
	}
	var next []int
	rejectsAfter := func(t int, binding []int32) bool {
		if !u.Fire(t, binding) {
			return false
		}
		defer u.Undo()
		next = u.Image(next, states, u.Values(u.Automaton.Propositions))
		return u.rejects(next, steps-1)
	}
	// One binding of each transition comes first, as that is enough to find most lasting runs.
	for t := range u.Moves {
		if u.Enabled(t) && !rejectsAfter(t, slices.Clone(u.Moves[t].Witness)) {
			return false
		}
	}
	for t := range u.Moves {
		if !u.Enabled(t) {
			continue
		}
		// Firing reorders the lists that the binder goes through.
		var enabled coloured.Bindings
		for binding := range u.Moves[t].Binder.All {
			if u.Covers(t, binding) && u.Meter.Hold(8*len(binding)) {
				enabled.Add(binding)
			}
		}
		for i := 0; i < enabled.Count && enabled.Count > 1; i++ {
			if u.Meter.Err() != nil || !rejectsAfter(t, enabled.At(i)) {
				return false
			}
		}
	}
	return true
}
