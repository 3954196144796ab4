package reference_test

import (
	"math/rand/v2"
	"testing"

	"enpac/engine/internal/logic/ltl"
	"enpac/engine/internal/testkit/random"
	"enpac/engine/internal/testkit/reference"
)

// With firings, fairness can be written as a premise. The tableau then decides it without the refinement of components.
func TestFairnessMeansItsPremise(t *testing.T) {
	often := func(f *ltl.Formula) *ltl.Formula { return ltl.New(ltl.Globally, ltl.New(ltl.Finally, f)) }
	mattered := 0
	for seed := range random.Rounds(1500) {
		rng := rand.New(rand.NewPCG(seed, 11))
		net := random.Net(rng, random.NetOptions{Size: 4, Bounded: true})
		f, groups := random.Liveness(rng, net, true), random.Fairness(rng, net)
		if holds, finished := reference.Holds(net, f, 20); holds || !finished {
			continue
		}
		groups = groups[max(len(groups)-2, 0):]
		got, _ := reference.Holds(net, f, 20, groups...)
		// The premises make a large tableau, so only a few of the many formulas that still fail are compared.
		if !got && seed%20 != 0 {
			continue
		}
		var premises []*ltl.Formula
		for _, group := range groups {
			enabled := ltl.Of(&ltl.Atom{Kind: ltl.Fireable, Transitions: group.Transitions})
			demanded := ltl.New(ltl.Finally, ltl.New(ltl.Globally, enabled))
			if group.Strong {
				demanded = often(enabled)
			}
			premises = append(premises, ltl.New(ltl.Implies, demanded, often(ltl.Of(&ltl.Atom{Kind: ltl.Fired, Transitions: group.Transitions}))))
		}
		want, finished := reference.Holds(net, ltl.New(ltl.Implies, ltl.Join(ltl.And, premises...), f), 20)
		if finished && got != want {
			t.Fatalf("seed %d: got %v under %v", seed, got, groups)
		}
		if want {
			mattered++
		}
	}
	if mattered < 5 {
		t.Errorf("fairness mattered in %d cases", mattered)
	}
}
