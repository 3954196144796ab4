package walk

import (
	"math"
	"math/bits"

	"enpac/engine/internal/logic/buchi"
)

// maxStates is the size of the largest automaton that a walk can follow.
const maxStates = 64

// states is a set of automaton states. A walk follows all that its run can be in, so it never guesses wrong.
type states = uint64

type tracker struct {
	*buchi.Automaton
	accepting, universal states
}

func newTracker(a *buchi.Automaton) tracker {
	t := tracker{Automaton: a}
	for q, s := range a.States {
		if s.Accepting && s.Distance == 0 {
			t.accepting |= 1 << q
		}
		if s.Universal {
			t.universal |= 1 << q
		}
	}
	return t
}

func targets(edges []buchi.Edge, values uint64) (to states) {
	for _, e := range edges {
		if e.Matches(values) {
			to |= 1 << e.To
		}
	}
	return to
}

// step returns the states after a marking with the given values.
func (t *tracker) step(from states, values uint64) (to states) {
	for ; from != 0; from &= from - 1 {
		to |= targets(t.States[bits.TrailingZeros64(from)].Edges, values)
	}
	return to
}

// nearest returns the state that is closest to acceptance, and its distance.
func (t *tracker) nearest(set states) (state, distance int) {
	distance = math.MaxInt32
	for ; set != 0; set &= set - 1 {
		if q := bits.TrailingZeros64(set); t.States[q].Distance < distance {
			state, distance = q, t.States[q].Distance
		}
	}
	return state, distance
}

// acceptsCycle reports whether, from one of the states, the automaton accepts the values repeated for ever.
func (t *tracker) acceptsCycle(from states, cycle []uint64) bool {
	// After one turn from q the automaton is in reach[q], and in through[q] by way of an accepting state.
	var reach, through [maxStates]states
	done := states(0)
	for from != done {
		q := bits.TrailingZeros64(from &^ done)
		reach[q] = 1 << q
		for i := 0; i < len(cycle) && reach[q] != 0; i++ {
			reach[q] = t.step(reach[q], cycle[i])
			through[q] = t.step(through[q], cycle[i]) | reach[q]&t.accepting
		}
		done, from = done|1<<q, from|reach[q]
	}
	for ; from != 0; from &= from - 1 {
		q := bits.TrailingZeros64(from)
		for seen, done := through[q], states(0); seen != done; {
			next := bits.TrailingZeros64(seen &^ done)
			if next == q {
				return true
			}
			done, seen = done|1<<next, seen|reach[next]
		}
	}
	return false
}
