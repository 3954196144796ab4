package invariant

import (
	"context"
	"errors"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"enpac/engine/internal/budget"
	"enpac/engine/internal/budget/budgettest"
	"enpac/engine/internal/logic/ltl"
	"enpac/engine/internal/testkit/random"
	"enpac/engine/internal/testkit/reference"
	"enpac/engine/petri"
)

var cases = int(random.Rounds(600))

func analyse(t *testing.T, net *petri.Net) *Facts {
	t.Helper()
	facts, err := Analyse(budget.Unlimited(), net)
	if err != nil {
		t.Fatal(err)
	}
	return facts
}

func value(constant int64, terms []ltl.Term, m petri.Marking) *big.Int {
	sum := big.NewInt(constant)
	for _, term := range terms {
		sum.Add(sum, new(big.Int).Mul(big.NewInt(term.Coefficient), big.NewInt(m[term.Place])))
	}
	return sum
}

func checkFacts(t *testing.T, facts *Facts, markings []petri.Marking) {
	t.Helper()
	redundant := map[int]bool{}
	for _, r := range facts.Redundant {
		redundant[r.Place] = true
	}
	for _, r := range facts.Redundant {
		if r.Divisor <= 0 || slices.ContainsFunc(r.Terms, func(term ltl.Term) bool { return redundant[term.Place] }) {
			t.Fatalf("%+v is malformed in %+v", r, facts.net)
		}
	}
	for _, m := range markings {
		for p, bound := range facts.Bounds {
			if bound != Unbounded && m[p] > bound {
				t.Fatalf("%v passes the bounds %v of %+v", m, facts.Bounds, facts.net)
			}
		}
		for _, invariant := range slices.Concat(facts.Invariants, facts.SemiPositive) {
			if value(-invariant.Constant, invariant.Terms, m).Sign() != 0 {
				t.Fatalf("%+v fails in %v of %+v", invariant, m, facts.net)
			}
		}
		for _, r := range facts.Redundant {
			if value(r.Constant, append(slices.Clone(r.Terms), ltl.Term{Place: r.Place, Coefficient: -r.Divisor}), m).Sign() != 0 {
				t.Fatalf("%+v fails in %v of %+v", r, m, facts.net)
			}
		}
	}
}

func TestFactsHoldInReachableMarkings(t *testing.T) {
	redundant := 0
	for seed := range cases {
		rng := rand.New(rand.NewPCG(uint64(seed), 1))
		net := random.Net(rng, random.NetOptions{Size: 2 + rng.IntN(12)})
		facts := analyse(t, net)
		markings, _ := reference.Markings(net, 60)
		checkFacts(t, facts, markings)
		checkFacts(t, Declared(net), markings)
		if !facts.Complete || net.Name == string(random.Conservative) && slices.Contains(facts.Bounds, Unbounded) {
			t.Fatalf("seed %d: incomplete facts %+v", seed, facts)
		}
		redundant += len(facts.Redundant)
	}
	if redundant < cases {
		t.Errorf("only %d redundant places", redundant)
	}
}

func TestDecidedAtomsAreConstant(t *testing.T) {
	decided := map[[2]int]int{}
	for seed := range cases {
		rng := rand.New(rand.NewPCG(uint64(seed), 2))
		net := random.Net(rng, random.NetOptions{})
		markings, _ := reference.Markings(net, 60)
		for _, facts := range []*Facts{Declared(net), analyse(t, net)} {
			for range 6 {
				atom := random.Atom(rng, net)
				result := facts.Decide(budget.Unlimited(), ltl.Of(atom))
				if result.Op == ltl.Atomic {
					continue
				}
				decided[[2]int{int(atom.Kind), int(result.Op)}]++
				for _, m := range markings {
					if reference.AtomHolds(net, atom, m) != (result.Op == ltl.True) {
						t.Fatalf("seed %d: %+v is not constant in %+v", seed, atom, net)
					}
				}
			}
		}
	}
	if len(decided) < 6 {
		t.Errorf("not every kind of atom was decided both ways: %v", decided)
	}
}

// netOf makes a net from its initial marking and the effect of each transition.
func netOf(initial []int64, effects ...[]int64) *petri.Net {
	net := &petri.Net{}
	for _, tokens := range initial {
		net.Places = append(net.Places, petri.Place{Initial: tokens})
	}
	for _, effect := range effects {
		var tr petri.Transition
		for p, delta := range effect {
			if delta < 0 {
				tr.In = append(tr.In, petri.Arc{Place: p, Weight: -delta})
			} else if delta > 0 {
				tr.Out = append(tr.Out, petri.Arc{Place: p, Weight: delta})
			}
		}
		net.Transitions = append(net.Transitions, tr)
	}
	return net
}

func TestBoundsAreTight(t *testing.T) {
	for name, c := range map[string]struct {
		net  *petri.Net
		want []int64
	}{
		"fork and join":   {netOf([]int64{3, 0, 0}, []int64{-1, 1, 1}, []int64{1, -1, -1}), []int64{3, 3, 3}},
		"shared resource": {netOf([]int64{9, 0, 9, 0, 2}, []int64{-1, 1, 0, 0, -1}, []int64{1, -1, 0, 0, 1}, []int64{0, 0, -1, 1, -2}, []int64{0, 0, 1, -1, 2}), []int64{9, 2, 9, 1, 2}},
		"never filled":    {netOf([]int64{5, 0, 0}, []int64{-1, 0, 0}, []int64{0, -1, 1}), []int64{5, 0, 0}},
		"source":          {netOf([]int64{0, 0}, []int64{1, 1}), []int64{Unbounded, Unbounded}},
		"past 2^53":       {netOf([]int64{1<<60 + 1, 0}, []int64{-1, 1}), []int64{1<<60 + 1, 1<<60 + 1}},
	} {
		if got := analyse(t, c.net).Bounds; !slices.Equal(got, c.want) {
			t.Errorf("%s: bounds %v, want %v", name, got, c.want)
		}
	}
}

func TestWidestPlaceIsRedundant(t *testing.T) {
	for _, net := range []*petri.Net{
		netOf([]int64{1000, 0}, []int64{-100, 1}, []int64{100, -1}),
		netOf([]int64{0, 1000}, []int64{1, -100}, []int64{-1, 100}),
	} {
		r := analyse(t, net).Redundant
		if len(r) != 1 || net.Places[r[0].Place].Initial != 1000 || r[0].Divisor != 1 {
			t.Errorf("redundant: %+v", r)
		}
	}
}

func TestOverflowDropsOnlyItsInvariant(t *testing.T) {
	const w = 1 << 40
	net := netOf([]int64{1, 0, 0, 1, 0}, []int64{-1, w, 0, 0, 0}, []int64{0, -1, w, 0, 0}, []int64{0, 0, 0, -1, 1})
	facts := analyse(t, net)
	markings, _ := reference.Markings(net, 50)
	checkFacts(t, facts, markings)
	if facts.Complete || len(facts.Invariants) != 1 {
		t.Errorf("facts: %+v", facts)
	}
}

func TestEveryBudgetGivesInvariants(t *testing.T) {
	net := random.Net(rand.New(rand.NewPCG(3, 3)), random.NetOptions{Shape: random.Units, Size: 30})
	markings, _ := reference.Markings(net, 50)
	partial := 0
	for work := int64(0); work < 20_000; work += 50 {
		facts, meter := Declared(net), budget.Unlimited().Meter(stepCost)
		basis, complete := eliminate(meter, work, net, net.Rules())
		facts.chooseRedundant(meter, work, basis)
		checkFacts(t, facts, markings)
		if !complete && len(basis) > 0 {
			partial++
		}
	}
	if partial == 0 {
		t.Error("no budget gave a part of the basis")
	}
}

func TestUnitsDecideSums(t *testing.T) {
	net := netOf([]int64{1, 0, 1, 0})
	net.Units = []petri.Unit{{Places: []int{0, 1}}, {Places: []int{2, 3}}}
	sum := ltl.Of(&ltl.Atom{Terms: []ltl.Term{{Place: 0, Coefficient: 1}, {Place: 1, Coefficient: 1}, {Place: 2, Coefficient: 1}}, Bound: 2})
	if Declared(net).Decide(budget.Unlimited(), sum).Op != ltl.Atomic {
		t.Error("decided by units that are not declared safe")
	}
	net.UnitSafe = true
	if Declared(net).Decide(budget.Unlimited(), sum).Op != ltl.True {
		t.Error("not decided by safe units")
	}
	net.Places[1].Initial = 1
	if Declared(net).Decide(budget.Unlimited(), sum).Op != ltl.Atomic {
		t.Error("decided by units that the initial marking breaks")
	}
}

func TestAnalyseStopsWithItsBudget(t *testing.T) {
	b := budgettest.CancelledAfter(0)
	if _, err := Analyse(b, netOf([]int64{1, 0}, []int64{-1, 1})); !errors.Is(err, context.Canceled) {
		t.Errorf("error: %v", err)
	}
}
