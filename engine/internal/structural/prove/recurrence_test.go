package prove

import (
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"enpac/engine/internal/budget"
	"enpac/engine/internal/budget/budgettest"
	"enpac/engine/internal/logic/buchi"
	"enpac/engine/internal/logic/fairness"
	"enpac/engine/internal/logic/ltl"
	"enpac/engine/internal/logic/rewrite"
	"enpac/engine/internal/logic/syntax"
	"enpac/engine/internal/testkit/random"
	"enpac/engine/internal/testkit/reference"
	"enpac/engine/petri"
)

func rejectsFairRuns(t *testing.T, b *budget.Budget, net *petri.Net, f *ltl.Formula, compact bool, groups []fairness.Group) bool {
	t.Helper()
	automaton, err := buchi.Translate(budget.Unlimited(), rewrite.Negate(f), buchi.Options{Compact: compact})
	if err != nil {
		t.Fatal(err)
	}
	return RejectsFairRuns(b, net, analyse(t, net), automaton, fairness.New(groups, len(net.Transitions)))
}

func TestProofsUnderFairnessAgreeWithReference(t *testing.T) {
	var byFairness, provedByFairness int
	cases := random.Rounds(500)
	for seed := range cases {
		rng := rand.New(rand.NewPCG(seed, 11))
		net := random.Net(rng, random.NetOptions{Shape: pickShape(rng), Size: 3 + rng.IntN(6)})
		groups, f := random.Fairness(rng, net), random.Liveness(rng, net, seed%2 == 0)
		if seed%5 == 0 {
			f = random.Formula(rng, net, random.FormulaOptions{Firings: true})
		}
		holds, finished := reference.Holds(net, f, maxMarkings, groups...)
		if !finished {
			continue
		}
		b := budget.Unlimited().Allow(50 * budget.Millisecond)
		if seed%7 == 0 {
			b = budgettest.CancelledAfter(rng.IntN(20))
		}
		proved := rejectsFairRuns(t, b, net, f, seed%3 > 0, groups)
		if proved && !holds {
			t.Fatalf("seed %d: proved %s under %+v on %+v", seed, syntax.Print(f, net), groups, net)
		}
		if anyway, _ := reference.Holds(net, f, maxMarkings); holds && !anyway {
			byFairness++
			if proved {
				provedByFairness++
			}
		}
	}
	t.Logf("proved %d of the %d formulas that hold only by fairness", provedByFairness, byFairness)
	if byFairness < int(cases)/25 || 2*provedByFairness < byFairness {
		t.Error("that is too few")
	}
}

func TestRecurrence(t *testing.T) {
	const lock = "pl lock (1)\npl a (1)\npl b (1)\ntr takeA a lock -> inA\ntr giveA inA -> a lock\ntr takeB b lock -> inB\ntr giveB inB -> b lock"
	const client = "pl idle (1)\ntr ask idle -> waiting\ntr serve waiting -> idle\ntr spin ->"
	// Each setting of the switch opens one way out, and which is open never changes.
	const either = "pl new (1)\ntr up new -> high in\ntr down new -> low in\ntr stay in -> aside\ntr back aside -> in\n" +
		"tr left high?1 in -> out\ntr right low?1 in -> out"
	for _, c := range []struct {
		net, formula, weak, strong string
		holds                      bool
	}{
		{lock, "G (inA -> F !inA)", "giveA", "", true},
		{lock, "G F inA", "takeA giveA takeB giveB", "", false},
		{lock, "G F inA", "", "takeA", true},
		{lock, "G F fires(takeA)", "", "takeA", true},
		{lock, "G F fires(takeA) -> G F fires(giveA)", "", "", true},
		{client, "G (fires(ask) -> F fires(serve))", "serve", "", true},
		{client, "G (fires(ask) -> F fires(serve))", "", "ask", false},
		{client, "G F fires(serve)", "serve", "", false},
		{either, "F out", "", "left right", true},
		{either, "F out", "", "left", false},
		{"tr fill -> heap\ntr spin ->\ntr use heap ->", "G F fires(use)", "fill use", "", true},
	} {
		net, f := parse(t, c.net, c.formula)
		var groups []fairness.Group
		for i, transition := range net.Transitions {
			strong := slices.Contains(strings.Fields(c.strong), transition.ID)
			if strong || slices.Contains(strings.Fields(c.weak), transition.ID) {
				groups = append(groups, fairness.Group{Strong: strong, Transitions: []int{i}})
			}
		}
		if rejectsFairRuns(t, budget.Unlimited(), net, f, true, groups) != c.holds {
			t.Errorf("%+v", c)
		}
	}
}
