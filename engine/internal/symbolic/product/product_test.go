package product

import (
	"errors"
	"math/rand/v2"
	"testing"

	"enpac/engine/internal/budget"
	"enpac/engine/internal/logic/buchi"
	"enpac/engine/internal/logic/fairness"
	"enpac/engine/internal/logic/rewrite"
	"enpac/engine/internal/question"
	"enpac/engine/internal/testkit/random"
	"enpac/engine/internal/testkit/reference"
)

func TestAcceptedAgreesWithReference(t *testing.T) {
	const markings = 300
	var proofs, byFairness, fairRuns int
	for seed := range random.Rounds(1000) {
		rng := rand.New(rand.NewPCG(seed, 23))
		net := random.Net(rng, random.NetOptions{Bounded: true, Size: 3 + rng.IntN(8)})
		f := random.Formula(rng, net, random.FormulaOptions{Firings: seed%2 == 0})
		var groups []fairness.Group
		if seed%3 != 0 {
			f, groups = random.Liveness(rng, net, seed%2 == 0), random.Fairness(rng, net)
		}
		holds, finished := reference.Holds(net, f, markings, groups...)
		if !finished {
			continue
		}
		b := budget.Unlimited()
		a, err := buchi.Translate(b, rewrite.Negate(rewrite.Simplify(f)), buchi.Options{Compact: seed%5 != 0})
		if err != nil {
			t.Fatal(err)
		}
		reachable, err := question.NewNet(net).Reachable(b)
		if err != nil {
			t.Fatal(err)
		}
		g := reachable.Graph(b, net.Rules(), net.InitialMarking())
		run := Accepted(g, a, fairness.New(groups, len(net.Transitions)), seed%7 < 2)
		err = g.Err()
		g.Close()
		if run != nil {
			err = errors.Join(err, reference.Violates(net, f, *run), reference.Fair(net, groups, *run))
		}
		if err != nil || holds != (run == nil) {
			t.Fatalf("seed %d: the formula is %v, but got the run %v and the error %v", seed, holds, run, err)
		}
		// Work that is cut short at any point says so, and gives its memory back.
		for work := budget.Work(1 + seed); seed%10 == 0; work *= 2 {
			brief := budget.Unlimited().Allow(work)
			g := reachable.Graph(brief, net.Rules(), net.InitialMarking())
			if err = g.Err(); err == nil {
				run = Accepted(g, a, fairness.New(groups, len(net.Transitions)), false)
				err = g.Err()
			}
			if g.Close(); brief.Used() != 0 || err != nil && !errors.Is(err, budget.ErrSpent) || err == nil && holds != (run == nil) {
				t.Fatalf("seed %d, stopped after %d: got %v, %v, with %d bytes in use", seed, work, run, err, brief.Used())
			}
			if err == nil {
				break
			}
		}
		switch anyway, _ := reference.Holds(net, f, markings); {
		case anyway:
			proofs++
		case holds:
			byFairness++
		case groups != nil && len(run.Cycle) > 0:
			fairRuns++
		}
	}
	if min(proofs, byFairness, fairRuns) < 20 {
		t.Errorf("only %d proofs, %d more by fairness, and %d fair cycles", proofs, byFairness, fairRuns)
	}
}
