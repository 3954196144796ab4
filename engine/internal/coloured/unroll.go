package coloured

import (
	"slices"

	"enpac/engine/internal/budget"
	"enpac/engine/internal/logic/buchi"
)

// unrolledSteps is how far Unroll looks.
const unrolledSteps = 12

// Unroll reports whether the automaton rejects every run within the first few steps: by what so few
// steps cannot change, or else by firing every binding, without unfolding. The propositions are about
// coloured nodes. It gives up as Walk does, and at once when a run outlasts those steps.
//
// It is sound because every accepted run has a beginning on which the automaton is not stuck.
func (n *Net) Unroll(b *budget.Budget, a *buchi.Automaton, work int64) (rejected bool, err error) {
	if len(a.Initial) == 0 {
		return true, nil
	}
	m := &meter{budget: b, mostWork: work}
	defer m.release()
	p := newProduct(n.newGame(m), a)
	states := p.start(nil)
	rejected = p.rejectsByInertia(states) || p.rejects(states, unrolledSteps)
	return rejected && m.err == nil, m.cause()
}

func (p *product) rejects(states []int, steps int) bool {
	switch {
	case len(states) == 0:
		return true
	case steps == 0 || p.meter.err != nil:
		return false
	case p.dead():
		return !p.acceptsStutter(states)
	}
	var next []int
	rejectsAfter := func(t int, binding []int32) bool {
		if !p.fire(t, binding) {
			return false
		}
		defer p.undo()
		next = p.image(next, states, p.values(p.automaton.Propositions))
		return p.rejects(next, steps-1)
	}
	// One binding of each transition comes first, as that is enough to find most lasting runs.
	for t := range p.moves {
		if p.enabled(t) && !rejectsAfter(t, slices.Clone(p.moves[t].witness)) {
			return false
		}
	}
	for t := range p.moves {
		if !p.enabled(t) {
			continue
		}
		// Firing reorders the lists that the binder goes through.
		var enabled bindings
		for binding := range p.moves[t].binder.all {
			if p.covers(t, binding) && p.meter.reserve(8*len(binding)) {
				enabled.add(binding)
			}
		}
		for i := 0; i < enabled.count && enabled.count > 1; i++ {
			if p.meter.err != nil || !rejectsAfter(t, enabled.at(i)) {
				return false
			}
		}
	}
	return true
}
