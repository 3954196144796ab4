package walk

import (
	"math/rand/v2"
	"testing"

	"enpac/engine/internal/budget"
	"enpac/engine/internal/budget/budgettest"
	"enpac/engine/internal/logic/buchi"
	"enpac/engine/internal/logic/rewrite"
	"enpac/engine/internal/testkit/random"
	"enpac/engine/internal/testkit/reference"
	"enpac/engine/petri"
)

func TestWalksFindOnlyAndMostCounterexamples(t *testing.T) {
	var failing, found, open, closed int
	for seed := range random.Rounds(500) {
		rng := rand.New(rand.NewPCG(seed, 5))
		net := random.Net(rng, random.NetOptions{})
		f := random.Formula(rng, net, random.FormulaOptions{})
		if _, finished := reference.Count(net, 600); !finished {
			continue
		}
		a, err := buchi.Translate(budget.Unlimited(), rewrite.Negate(f), buchi.Options{Compact: seed%2 == 0})
		if err != nil {
			t.Fatal(err)
		}
		confirm := func(run *petri.Run) bool {
			if err := reference.Violates(net, f, *run); err != nil {
				t.Fatalf("seed %d: run %v: %v", seed, run, err)
			}
			return true
		}
		run, _ := Find(budgettest.CancelledAfter(10), net, net.Rules(), a, confirm)
		if holds, _ := reference.Holds(net, f, 600); !holds {
			failing++
		}
		if run == nil {
			continue
		}
		if found++; run.End == petri.EndOpen {
			if open++; Close(budget.Unlimited(), net, net.Rules(), run, confirm).End != petri.EndOpen {
				closed++
			}
		}
	}
	if found*100 < failing*95 || open == 0 || closed != open {
		t.Errorf("found %d of %d counterexamples, and closed %d of %d open ones", found, failing, closed, open)
	}
}
