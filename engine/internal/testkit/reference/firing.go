// Package reference is a small, slow model checker that tests compare the engine with.
//
// It shares the engine's types and none of its logic: it reads the firing rule
// from the arcs, evaluates atoms itself, and decides formulas with a tableau.
package reference

import (
	"math"
	"math/big"
	"slices"

	"enpac/engine/internal/logic/ltl"
	"enpac/engine/petri"
)

// Enabled reports whether transition t can fire in m.
func Enabled(net *petri.Net, m petri.Marking, t int) bool {
	_, enabled := Fire(net, m, t)
	return enabled
}

// Fire returns the marking after t, and whether t is enabled in m.
// The marking is nil if t is enabled but a place would overflow.
func Fire(net *petri.Net, m petri.Marking, t int) (next petri.Marking, enabled bool) {
	tr := &net.Transitions[t]
	lacks := func(arc petri.Arc) bool { return m[arc.Place] < arc.Weight }
	reaches := func(arc petri.Arc) bool { return m[arc.Place] >= arc.Weight }
	if slices.ContainsFunc(tr.In, lacks) || slices.ContainsFunc(tr.Read, lacks) || slices.ContainsFunc(tr.Inhibit, reaches) {
		return nil, false
	}
	next = slices.Clone(m)
	for _, arc := range tr.In {
		next[arc.Place] -= arc.Weight
	}
	for _, p := range tr.Reset {
		next[p] = 0
	}
	overflow := false
	for _, arc := range tr.Out {
		if capacity := net.Places[arc.Place].Capacity; capacity > 0 && next[arc.Place] > capacity-arc.Weight {
			return nil, false
		}
		overflow = overflow || next[arc.Place] > math.MaxInt64-arc.Weight
		next[arc.Place] += arc.Weight
	}
	if overflow {
		return nil, true
	}
	return next, true
}

// noStep leads to the initial marking, and from a dead marking to itself.
const noStep = -1

// AtomHolds evaluates an atom in a marking that no step has led to.
func AtomHolds(net *petri.Net, atom *ltl.Atom, m petri.Marking) bool {
	return holdsAfter(net, atom, noStep, m)
}

func holdsAfter(net *petri.Net, atom *ltl.Atom, step int, m petri.Marking) (holds bool) {
	switch atom.Kind {
	case ltl.Fireable:
		holds = slices.ContainsFunc(atom.Transitions, func(t int) bool { return Enabled(net, m, t) })
	case ltl.Deadlock:
		holds = dead(net, m)
	case ltl.Fired:
		holds = slices.Contains(atom.Transitions, step)
	case ltl.AtMost:
		sum := new(big.Int)
		for _, term := range atom.Terms {
			sum.Add(sum, new(big.Int).Mul(big.NewInt(term.Coefficient), big.NewInt(m[term.Place])))
		}
		holds = sum.Cmp(big.NewInt(atom.Bound)) <= 0
	}
	return holds
}

func dead(net *petri.Net, m petri.Marking) bool {
	for t := range net.Transitions {
		if Enabled(net, m, t) {
			return false
		}
	}
	return true
}

func initial(net *petri.Net) petri.Marking {
	var m petri.Marking
	for _, place := range net.Places {
		m = append(m, place.Initial)
	}
	return m
}
