package stubborn

import (
	"math/rand/v2"
	"testing"

	"enpac/engine/internal/budget"
	"enpac/engine/internal/explicit/encoding"
	"enpac/engine/internal/explicit/firing"
	"enpac/engine/internal/explicit/search"
	"enpac/engine/internal/logic/buchi"
	"enpac/engine/internal/logic/ltl"
	"enpac/engine/internal/logic/rewrite"
	"enpac/engine/internal/logic/syntax"
	"enpac/engine/internal/question"
	"enpac/engine/internal/structural/invariant"
	"enpac/engine/internal/structural/prove"
	"enpac/engine/internal/testkit/random"
	"enpac/engine/internal/testkit/reference"
	"enpac/engine/petri"
)

// watched notes whether a selector left a transition out.
type watched struct {
	search.Selector
	dropped *bool
}

func (w watched) Select(m petri.Marking, state int, values uint64, enabled []int32) []int32 {
	chosen := w.Selector.Select(m, state, values, enabled)
	*w.dropped = *w.dropped || len(chosen) < len(enabled)
	return chosen
}

func agreesWithReference(t *testing.T, noNext bool, prepare func(*question.Net, *ltl.Formula, *buchi.Automaton) search.Selector) {
	const most = 600
	rounds := random.Rounds(1000)
	applied := map[bool]uint64{}
	for seed := range rounds {
		rng := rand.New(rand.NewPCG(seed, 4))
		net := question.NewNet(random.Net(rng, random.NetOptions{}))
		f := random.Formula(rng, net.Net, random.FormulaOptions{NoNext: noNext, Places: 1 + int(seed%3)})
		a, err := buchi.Translate(budget.Unlimited(), rewrite.Negate(f), buchi.Options{Compact: seed%4 != 0})
		if err != nil {
			t.Fatal(err)
		}
		selector := prepare(net, f, a)
		if selector == nil {
			continue
		}
		if _, finished := reference.Count(net.Net, most); !finished {
			continue
		}
		holds, finished := reference.Holds(net.Net, f, most)
		var got search.Outcome
		dropped := false
		err = net.Search(budget.Unlimited(), question.Packing{Encoding: encoding.Auto, Direct: true}, func(p *firing.Program) (err error) {
			got, err = search.DepthFirst(budget.Unlimited(), p, a, search.Options{StopAtUniversal: seed%2 == 0,
				Selector: watched{selector, &dropped}})
			return err
		})
		if err == nil && got.Run != nil {
			err = reference.ViolatesInNet(net.Net, f, *got.Run)
		}
		if err != nil || finished && holds != (got.Run == nil) {
			t.Fatalf("seed %d: holds is %v, got run %v, error %v", seed, holds, got.Run, err)
		}
		if dropped {
			applied[holds]++
		}
	}
	if min(applied[true], applied[false]) < rounds/200 {
		t.Errorf("transitions were left out too seldom, by verdict: %v", applied)
	}
}

func TestStutteringKeepsTheVerdict(t *testing.T) {
	agreesWithReference(t, true, func(net *question.Net, f *ltl.Formula, _ *buchi.Automaton) search.Selector {
		return Stuttering(budget.Unlimited().Meter(StepCost), net.Net, net.Net.Rules(), f)
	})
}

func TestGuidedKeepsTheVerdict(t *testing.T) {
	agreesWithReference(t, false, func(net *question.Net, _ *ltl.Formula, a *buchi.Automaton) search.Selector {
		return Guided(budget.Unlimited().Meter(StepCost), net.Net, net.Net.Rules(), a)
	})
}

// Pruning leaves an automaton that only reads b, yet taking q away first spoils the counterexample.
func TestStutteringSeesWhatAPrunedAutomatonNoLongerReads(t *testing.T) {
	net := question.NewNet(&petri.Net{
		Places: []petri.Place{{ID: "q", Initial: 1}, {ID: "a", Initial: 1}, {ID: "b"}},
		Transitions: []petri.Transition{
			{ID: "spoil", In: []petri.Arc{{Place: 0, Weight: 1}}},
			{ID: "reach", In: []petri.Arc{{Place: 1, Weight: 1}}, Out: []petri.Arc{{Place: 2, Weight: 1}}},
		},
	})
	f, err := syntax.NewNames(net.Net).Parse("!(b | X b | q & X (q & !b & (q U b)) | !q & X (!q & !b & (!q U b)))", syntax.Definitions{})
	if err != nil || !buchi.StutterInvariant(budget.Unlimited(), f) {
		t.Fatalf("the formula should be stutter-invariant: %v", err)
	}
	a, err := buchi.Translate(budget.Unlimited(), rewrite.Negate(f), buchi.Options{})
	if err != nil {
		t.Fatal(err)
	}
	a = prove.Prune(budget.Unlimited(), budget.Unlimited(), net.Net, invariant.Declared(net.Net), a)
	if len(a.Propositions) != 1 {
		t.Fatalf("the pruned automaton reads %d propositions", len(a.Propositions))
	}
	program, err := net.Program(budget.Unlimited(), question.Packing{Encoding: encoding.Auto})
	if err != nil {
		t.Fatal(err)
	}
	got, err := search.DepthFirst(budget.Unlimited(), program, a, search.Options{Selector: Stuttering(budget.Unlimited().Meter(StepCost), net.Net, net.Net.Rules(), f)})
	if err != nil || got.Run == nil {
		t.Errorf("got run %v, error %v", got.Run, err)
	}
}
