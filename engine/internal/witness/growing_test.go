package witness

import (
	"math/rand/v2"
	"slices"
	"testing"

	"enpac/engine/internal/budget"
	"enpac/engine/internal/logic/fairness"
	"enpac/engine/internal/logic/ltl"
	"enpac/engine/internal/testkit/random"
	"enpac/engine/internal/testkit/reference"
	"enpac/engine/petri"
)

// TestGrowingRunsAgreeWithReference offers each stretch of a random walk as a growing cycle.
func TestGrowingRunsAgreeWithReference(t *testing.T) {
	b, pumps, unrolled := budget.Unlimited(), 0, 0
	for seed := range random.Rounds(300) {
		rng := rand.New(rand.NewPCG(seed, 13))
		net := random.Net(rng, random.NetOptions{Shape: []random.Shape{random.General, random.Extended}[seed%2], Size: 4})
		source := petri.Transition{ID: "source", Out: []petri.Arc{{Place: rng.IntN(len(net.Places)), Weight: 1}}}
		net.Transitions = append(net.Transitions, source)
		f, groups := random.Formula(rng, net, random.FormulaOptions{Firings: seed%3 == 0}), random.Fairness(rng, net)
		var steps []int
		for m, tries := net.InitialMarking(), 0; tries < 20 && len(steps) < 6; tries++ {
			step := rng.IntN(len(net.Transitions))
			if next, enabled := reference.Fire(net, m, step); enabled {
				m, steps = next, append(steps, step)
			}
		}
		for loop := range steps {
			run := petri.Run{Prefix: steps[:loop:loop], Cycle: steps[loop:], End: petri.EndGrowing}
			_, want := reference.Pumps(net, run)
			if got := Violates(b, net, ltl.Constant(false), run); (got == nil) != (want == nil) {
				t.Fatalf("seed %d, %+v: got %v, want %v", seed, run, got, want)
			}
			if want != nil {
				continue
			}
			pumps++
			got, want := Fair(b, net, fairness.New(groups, len(net.Transitions)), run), reference.Fair(net, groups, run)
			if (got == nil) != (want == nil) {
				t.Fatalf("seed %d, fairness of %+v: got %v, want %v", seed, run, got, want)
			}
			// The run violates either the formula or its negation.
			violated := f
			settled, err := Grow(b, net, violated, run.Prefix, run.Cycle)
			if err != nil {
				violated = ltl.New(ltl.Not, f)
				settled, err = Grow(b, net, violated, run.Prefix, run.Cycle)
			}
			if err == nil {
				err = reference.Violates(net, violated, settled)
			}
			if err != nil {
				t.Fatalf("seed %d, %+v: %v", seed, settled, err)
			}
			unrolled += min(len(settled.Prefix)-loop, 1)
		}
	}
	if pumps < 100 || unrolled < 20 {
		t.Errorf("only %d pumps, of which %d were unrolled", pumps, unrolled)
	}
}

func TestAChainMayUseOnlyWhatEarlierPumpsFill(t *testing.T) {
	one := func(place int) []petri.Arc { return []petri.Arc{{Place: place, Weight: 1}} }
	net := &petri.Net{Places: []petri.Place{{Initial: 1}, {}, {}}, Transitions: []petri.Transition{
		{Out: one(0)}, {In: one(0), Out: one(1)}, {Out: one(2)}, {Out: one(1), Inhibit: []petri.Arc{{Place: 0, Weight: petri.MaxTokens}}}}}
	sum := []ltl.Term{{Place: 1, Coefficient: 1}}
	for _, test := range []struct {
		first, second int
		sum           []ltl.Term
		holds         bool
	}{
		{0, 1, sum, true},
		{2, 1, sum, false},
		{0, 2, sum, false},
		{0, 3, sum, false},
		{0, 1, slices.Insert(sum, 0, ltl.Term{Place: 0, Coefficient: -1}), false},
	} {
		_, err := Chain(budget.Unlimited(), net, test.sum, []petri.Run{{Cycle: []int{test.first}}, {Cycle: []int{test.second}}})
		if (err == nil) != test.holds {
			t.Errorf("%+v: got %v", test, err)
		}
	}
}
