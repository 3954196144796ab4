package tokengame

import (
	"math/rand/v2"
	"slices"
	"testing"

	"enpac/engine/internal/budget"
	"enpac/engine/internal/logic/ltl"
	"enpac/engine/internal/testkit/random"
	"enpac/engine/internal/testkit/reference"
)

func TestTheGameAgreesWithTheReference(t *testing.T) {
	for seed := range random.Rounds(200) {
		rng := rand.New(rand.NewPCG(seed, 3))
		net := random.Net(rng, random.NetOptions{})
		// The last sum passes 64 bits with two tokens.
		atoms := []*ltl.Atom{random.Atom(rng, net), random.Atom(rng, net), {Terms: []ltl.Term{{Place: 0, Coefficient: 1 << 62}}}}
		g, want := New(budget.Unlimited().Meter(StepCost), net, net.Rules(), atoms), net.InitialMarking()
		for step := 0; step < 30 && len(g.Enabled) > 0; step++ {
			fired := g.Enabled[rng.IntN(len(g.Enabled))]
			if g.Fire(fired) && rng.IntN(3) > 0 {
				want, _ = reference.Fire(net, want, int(fired))
			} else {
				g.Undo()
			}
			agrees := slices.Equal(g.Marking, want)
			for i := range net.Transitions {
				agrees = agrees && slices.Contains(g.Enabled, int32(i)) == reference.Enabled(net, want, i)
			}
			for i, atom := range atoms {
				agrees = agrees && g.Holds(i) == reference.AtomHolds(net, atom, want)
			}
			if !agrees {
				t.Fatalf("seed %d, step %d: %v with %v enabled, want %v", seed, step, g.Marking, g.Enabled, want)
			}
		}
	}
}
