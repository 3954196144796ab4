package walk

import (
	"math/rand/v2"
	"testing"

	"enpac/engine/internal/budget"
	"enpac/engine/internal/logic/buchi"
	"enpac/engine/internal/logic/rewrite"
	"enpac/engine/internal/testkit/random"
	"enpac/engine/internal/testkit/reference"
	"enpac/engine/petri"
)

func TestWalksFindOnlyAndMostCounterexamples(t *testing.T) {
	var failing, open, closed int
	var found [2]int
	for seed := range random.Rounds(500) {
		rng := rand.New(rand.NewPCG(seed, 5))
		net := random.Net(rng, random.NetOptions{})
		f := random.Formula(rng, net, random.FormulaOptions{})
		holds, finished := reference.Holds(net, f, 600)
		if !finished {
			continue
		}
		if !holds {
			failing++
		}
		b := budget.Unlimited()
		a, err := buchi.Translate(b, rewrite.Negate(f), buchi.Options{Compact: seed%2 == 0})
		if err != nil {
			t.Fatal(err)
		}
		s := Search{Net: net, Rules: net.Rules(), Confirm: func(run *petri.Run) bool {
			if err := reference.Violates(net, f, *run); err != nil {
				t.Fatalf("seed %d: run %v: %v", seed, run, err)
			}
			return true
		}}
		byAutomaton, _ := s.Accepted(b.Allow(budget.Millisecond/2), a)
		byFormula, _ := s.Violating(b.Allow(budget.Millisecond), f, nil)
		for judge, run := range []*petri.Run{byAutomaton, byFormula} {
			if run == nil {
				continue
			}
			found[judge]++
			if run.End == petri.EndOpen {
				open++
				if s.Close(b, run).End != petri.EndOpen {
					closed++
				}
			}
		}
		if b.Used() != 0 {
			t.Fatalf("seed %d: %d bytes are still reserved", seed, b.Used())
		}
	}
	t.Logf("found %v of %d counterexamples, and closed %d of %d open ones", found, failing, closed, open)
	if min(found[0], found[1])*100 < failing*95 || open < 50 || closed*100 < open*80 {
		t.Fail()
	}
}
