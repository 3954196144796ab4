// Package unroll proves a formula whose verdict is fixed within the first few steps, without
// unfolding. It is the switch unroll, a bounded search of the product with the automaton of the
// violations.
//
// It is sound because every accepted run has a beginning on which the automaton is not stuck.
// It gives up as soon as one run outlasts its steps.
package unroll

import (
	"errors"

	"enpac/engine/internal/budget"
	"enpac/engine/internal/coloured"
	"enpac/engine/internal/coloured/game"
	"enpac/engine/internal/logic/buchi"
)

const (
	// depth is how many steps the search looks ahead.
	depth = 12
	// mostWork is when it gives up.
	mostWork = budget.Second
)

// Rejects reports whether the automaton rejects every run within the first few steps: by what so few
// steps cannot change, or else by firing every binding. The propositions are about coloured nodes.
func Rejects(b *budget.Budget, n *coloured.Net, a *buchi.Automaton) (bool, error) {
	if len(a.Initial) == 0 {
		return true, nil
	}
	m := b.Allow(mostWork).Meter(coloured.StepCost)
	defer m.Close()
	u := newUnroller(m, n, a)
	states := u.tracker.Start(nil, u.values())
	rejected := u.rejectsUnchanged(states) || u.rejects(states, depth)
	if errors.Is(m.Err(), budget.ErrSpent) {
		return false, b.Err()
	}
	return rejected && m.Err() == nil, m.Err()
}

type unroller struct {
	net     *coloured.Net
	meter   *budget.Meter
	game    *game.Game
	tracker *buchi.Tracker
	// mostMoved has, for each place, the most tokens that one step takes from it or puts there.
	mostMoved []int64
}

func newUnroller(m *budget.Meter, n *coloured.Net, a *buchi.Automaton) *unroller {
	return &unroller{net: n, meter: m, game: game.New(m, n, nil), tracker: buchi.NewTracker(m, a), mostMoved: mostMoved(m, n)}
}

func (u *unroller) values() uint64 { return u.game.Values(u.tracker.Propositions) }

// rejects reports whether the states get stuck within so many steps, on every run from the game's marking.
func (u *unroller) rejects(states buchi.States, steps int) bool {
	switch {
	case len(states) == 0:
		return true
	case steps == 0 || u.meter.Err() != nil:
		return false
	case u.game.Dead():
		return !u.tracker.AcceptsCycle(states, []uint64{u.values()})
	}
	var next buchi.States
	rejectsAfter := func(t int, binding []int32) bool {
		if !u.game.Fire(t, binding) {
			return false
		}
		defer u.game.Undo()
		next = u.tracker.Step(next, states, u.values())
		return u.rejects(next, steps-1)
	}
	u.meter.Spend(len(u.net.Transitions))
	// One binding of each transition comes first, as that is enough to find most lasting runs.
	for t := range u.net.Transitions {
		if u.game.Enabled(t) && !rejectsAfter(t, u.game.Binding(t)) {
			return false
		}
	}
	for t := range u.net.Transitions {
		// The bindings are listed first, because firing reorders the tokens that the binder goes through.
		enabled := u.game.EnabledBindings(t)
		for i := 0; i < enabled.Count && enabled.Count > 1; i++ {
			if u.meter.Err() != nil || !rejectsAfter(t, enabled.At(i)) {
				return false
			}
		}
		enabled.Clear(u.meter)
	}
	return true
}
