package random

import (
	"fmt"
	"math/rand/v2"
	"slices"

	"enpac/engine/internal/logic/fairness"
	"enpac/engine/internal/logic/ltl"
	"enpac/engine/petri"
)

// Fairness returns assumptions about a net: mostly one for each of many transitions, and a few groups that may overlap.
func Fairness(rng *rand.Rand, net *petri.Net) (groups []fairness.Group) {
	strongTenths, keptTenths := pick(rng, []int{0, 5, 10}), pick(rng, []int{0, 6, 10, 10})
	add := func(transitions []int) {
		slices.Sort(transitions)
		groups = append(groups, fairness.Group{Name: fmt.Sprint(transitions), Strong: rng.IntN(10) < strongTenths, Transitions: transitions})
	}
	for t := range net.Transitions {
		if rng.IntN(10) < keptTenths {
			add([]int{t})
		}
	}
	for groups == nil || oneIn(rng, 3) {
		add(sample(rng, len(net.Transitions), between(rng, 1, 3)))
	}
	return groups
}

// Liveness returns a formula in one of the patterns that fairness is assumed for. With firings, some of its atoms are fires(...).
func Liveness(rng *rand.Rand, net *petri.Net, firings bool) *ltl.Formula {
	proposition := func() *ltl.Formula {
		f := ltl.Of(Atom(rng, net))
		if firings && !oneIn(rng, 3) {
			return Fires(rng, net)
		}
		if oneIn(rng, 2) {
			return ltl.New(ltl.Not, f)
		}
		return f
	}
	eventually := func() *ltl.Formula { return ltl.New(ltl.Finally, proposition()) }
	often := func() *ltl.Formula { return ltl.New(ltl.Globally, eventually()) }
	switch rng.IntN(7) {
	case 0:
		return eventually()
	case 1, 2:
		return often()
	case 3:
		return ltl.New(ltl.Implies, often(), often())
	case 4:
		return ltl.New(ltl.Finally, ltl.New(ltl.Globally, proposition()))
	}
	return ltl.New(ltl.Globally, ltl.New(ltl.Implies, proposition(), eventually()))
}

// Fires returns fires(...) of one or two transitions.
func Fires(rng *rand.Rand, net *petri.Net) *ltl.Formula {
	transitions := sample(rng, len(net.Transitions), pick(rng, []int{1, 1, 2}))
	slices.Sort(transitions)
	return ltl.Fires(transitions)
}
