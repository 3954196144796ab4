// A walk does not search the product, so it cannot go back on a wrong choice of edge. A Tracker
// follows all the states that the automaton can be in, by the subset construction, and so never has to choose.

package buchi

import (
	"slices"

	"enpac/engine/internal/budget"
)

// States is a set of states, as a list without repeats.
type States []int

// Tracker runs an automaton of any size on words that are given as the values of its propositions.
// Its methods that return a set write it over into, which may be nil but must not be the set that they read.
type Tracker struct {
	*Automaton
	meter *budget.Meter
	// A state is in the set that is being built if its stamp is the current one.
	stamps []uint64
	stamp  uint64
	// These are the working sets of AcceptsCycle.
	live, all, passed, spare States
}

// NewTracker returns a tracker that counts on the meter, in steps of a few nanoseconds.
func NewTracker(m *budget.Meter, a *Automaton) *Tracker {
	m.Hold(64 * len(a.States))
	return &Tracker{Automaton: a, meter: m, stamps: make([]uint64, len(a.States))}
}

// Start returns the states after the initial marking.
func (t *Tracker) Start(into States, values uint64) States {
	t.stamp++
	return t.follow(into[:0], t.Initial, values)
}

// Step returns the states after one more marking.
func (t *Tracker) Step(into, from States, values uint64) States {
	t.stamp++
	into = into[:0]
	for _, q := range from {
		into = t.follow(into, t.States[q].Edges, values)
	}
	return into
}

func (t *Tracker) follow(set States, edges []Edge, values uint64) States {
	t.meter.Spend(1 + len(edges)/2)
	for _, e := range edges {
		if e.Matches(values) {
			set = t.add(set, e.To)
		}
	}
	return set
}

func (t *Tracker) add(set States, q int) States {
	if t.stamps[q] == t.stamp {
		return set
	}
	t.stamps[q] = t.stamp
	return append(set, q)
}

// union adds the states of more to a set.
func (t *Tracker) union(set, more States) States {
	t.stamp++
	for _, q := range set {
		t.stamps[q] = t.stamp
	}
	for _, q := range more {
		set = t.add(set, q)
	}
	return set
}

// Nearest returns the state of a non-empty set that is closest to acceptance, and its distance.
func (t *Tracker) Nearest(set States) (state, distance int) {
	state = set[0]
	for _, q := range set[1:] {
		if t.States[q].Distance < t.States[state].Distance {
			state = q
		}
	}
	return state, t.States[state].Distance
}

// Universal reports whether every continuation is accepted from one of the states.
func (t *Tracker) Universal(set States) bool {
	return slices.ContainsFunc(set, func(q int) bool { return t.States[q].Universal })
}

// AcceptsCycle reports whether, from one of the states, the automaton accepts the values repeated for ever.
//
// It starts with all states that whole turns of the cycle lead to, and keeps those that come after an accepting state
// on a path from another, until nothing changes (Emerson and Lei's fixed point). What is left lies on or after an accepting cycle.
func (t *Tracker) AcceptsCycle(from States, cycle []uint64) bool {
	t.live = append(t.live[:0], from...)
	for before := -1; len(t.live) > 0 && t.meter.Err() == nil; {
		for size := 0; size < len(t.live); {
			size = len(t.live)
			t.turn(cycle)
			t.live = t.union(t.live, t.all)
		}
		if len(t.live) == before || len(t.live) == len(t.passed) {
			return t.meter.Err() == nil
		}
		before = len(t.live)
		t.live = append(t.live[:0], t.passed...)
	}
	return false
}

// turn sets all to the states that one turn leads to from live, and passed to those reached by way of an accepting state.
func (t *Tracker) turn(cycle []uint64) {
	t.all, t.passed = append(t.all[:0], t.live...), t.passed[:0]
	for i := 0; i < len(cycle) && len(t.all) > 0 && t.meter.Spend(4); i++ {
		t.all, t.spare = t.Step(t.spare, t.all, cycle[i]), t.all
		t.passed, t.spare = t.Step(t.spare, t.passed, cycle[i]), t.passed
		for _, q := range t.all {
			if t.States[q].Accepting {
				t.passed = t.add(t.passed, q)
			}
		}
	}
}
