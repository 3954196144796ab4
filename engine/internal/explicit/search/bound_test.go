package search_test

import (
	"math"
	"math/rand/v2"
	"testing"

	"enpac/engine/internal/budget"
	"enpac/engine/internal/explicit/firing"
	"enpac/engine/internal/explicit/search"
	"enpac/engine/internal/logic/buchi"
	"enpac/engine/internal/logic/fairness"
	"enpac/engine/internal/logic/ltl"
	"enpac/engine/internal/logic/rewrite"
	"enpac/engine/internal/question"
	"enpac/engine/internal/testkit/random"
	"enpac/engine/petri"
)

func TestDepthBoundKeepsTheVerdictAndTheCountsOfAProof(t *testing.T) {
	eachProblem(t, 400, func(p problem) {
		want := p.solve(t, search.DepthFirst, packed, buchi.Options{}, search.Options{})
		for _, bound := range []int{1, 2, 3, 7} {
			got := p.solve(t, search.DepthFirst, packed, buchi.Options{}, search.Options{Dynamic: p.seed%2 == 0, Bound: bound})
			if p.holds && got != want {
				t.Fatalf("seed %d: the bound %d changes %+v to %+v", p.seed, bound, want, got)
			}
		}
	})
}

func TestDepthBoundAndWindowsKeepTheVerdictUnderFairness(t *testing.T) {
	onlyIfFair := 0
	eachProblem(t, 300, func(p problem) {
		groups := random.Fairness(rand.New(rand.NewPCG(p.seed, 3)), p.net.Net)
		o := search.Options{Dynamic: true, Fairness: fairness.New(groups, len(p.net.Transitions))}
		a, err := buchi.Translate(budget.Unlimited(), rewrite.Negate(p.formula), buchi.Options{})
		if err != nil {
			t.Fatal(err)
		}
		solve := func(bound int, windowsFrom int64) (got search.Outcome) {
			search.WindowsFrom(t, windowsFrom)
			o.Bound = bound
			err := p.net.Search(budget.Unlimited(), packed, func(program *firing.Program) (err error) {
				got, err = search.DepthFirst(budget.Unlimited(), program, a, o)
				return err
			})
			if err != nil {
				t.Fatalf("seed %d: %v", p.seed, err)
			}
			return got
		}
		want, got := solve(0, math.MaxInt64), solve(1+int(p.seed%7), 0)
		if (want.Run == nil || got.Run == nil) && got != want {
			t.Fatalf("seed %d: got %+v, want %+v", p.seed, got, want)
		}
		if want.Run == nil && !p.holds {
			onlyIfFair++
		}
	})
	if onlyIfFair == 0 {
		t.Error("fairness made no formula hold")
	}
}

func TestARoundThatMissesLittleIsNotRepeated(t *testing.T) {
	const tokens = 1000
	chain := question.NewNet(&petri.Net{Places: []petri.Place{{ID: "from", Initial: tokens}, {ID: "to"}},
		Transitions: []petri.Transition{{ID: "move", In: []petri.Arc{{Place: 0, Weight: 1}}, Out: []petri.Arc{{Place: 1, Weight: 1}}}}})
	a, err := buchi.Translate(budget.Unlimited(), rewrite.Negate(ltl.New(ltl.Globally, ltl.TokensAtMost(1, tokens))), buchi.Options{})
	if err != nil {
		t.Fatal(err)
	}
	work := func(bound int) float64 {
		b := budget.New(t.Context(), 0)
		var got search.Outcome
		err := chain.Search(budget.Unlimited(), packed, func(program *firing.Program) (err error) {
			got, err = search.DepthFirst(b, program, a, search.Options{Bound: bound})
			return err
		})
		if want := (search.Outcome{Markings: tokens + 1, States: tokens + 1, Edges: tokens + 1}); err != nil || got != want {
			t.Fatalf("bound %d: got %+v, %v, want %+v", bound, got, err, want)
		}
		return float64(b.Done())
	}
	if ratio := work(tokens*4/5) / work(0); ratio > 1.1 {
		t.Errorf("the bound costs %.2f times the work", ratio)
	}
}
