package prove

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"

	"enpac/engine/internal/budget"
	"enpac/engine/internal/logic/buchi"
	"enpac/engine/internal/logic/ltl"
	"enpac/engine/internal/testkit/reference"
	"enpac/engine/petri"
)

// keepsAcceptedRuns checks that the automaton accepts exactly the runs that violate the formula.
func keepsAcceptedRuns(p problem, automaton *buchi.Automaton) error {
	if holds, finished := reference.Holds(p.net, p.formula, maxMarkings); finished && !holds && len(automaton.Initial) == 0 {
		return errors.New("proved a formula that fails")
	}
	// The words below do not say which steps lead to their markings.
	for i := 0; i < 12 && !hasFired(p.formula); i++ {
		word, loop := randomLasso(p.rng, p.net)
		if word == nil {
			continue
		}
		holds := p.formula.HoldsOn(len(word), loop, func(a *ltl.Atom, i int) bool { return reference.AtomHolds(p.net, a, word[i]) })
		if accepts(p.net, automaton, word, loop) == holds {
			return fmt.Errorf("the formula is %t on %v with loop %d, and so is the automaton of its negation", holds, word, loop)
		}
	}
	return nil
}

// randomLasso returns the markings of a run, and the position that follows the last; or nil.
func randomLasso(rng *rand.Rand, net *petri.Net) (word []petri.Marking, loop int) {
	least := rng.IntN(12)
	for m := net.InitialMarking(); len(word) < 40; {
		word = append(word, m)
		for _, t := range rng.Perm(len(net.Transitions)) {
			if next, enabled := reference.Fire(net, m, t); enabled {
				m = next
				break
			}
		}
		loop = slices.IndexFunc(word, func(old petri.Marking) bool { return slices.Equal(old, m) })
		if loop >= 0 && len(word) > least {
			return word, loop
		}
	}
	return nil, 0
}

func accepts(net *petri.Net, automaton *buchi.Automaton, word []petri.Marking, loop int) bool {
	values := make([]uint64, len(word))
	for i, m := range word {
		for bit, proposition := range automaton.Propositions {
			if evaluate(proposition, func(a *ltl.Atom) bool { return reference.AtomHolds(net, a, m) }) {
				values[i] |= 1 << bit
			}
		}
	}
	tracker := buchi.NewTracker(budget.Unlimited().Meter(1), automaton)
	states := tracker.Start(nil, values[0])
	for _, letter := range values[1:] {
		states = tracker.Step(nil, states, letter)
	}
	return tracker.AcceptsCycle(states, values[loop:])
}
