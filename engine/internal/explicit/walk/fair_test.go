package walk

import (
	"math/rand/v2"
	"strconv"
	"testing"

	"enpac/engine/internal/budget"
	"enpac/engine/internal/logic/buchi"
	"enpac/engine/internal/logic/fairness"
	"enpac/engine/internal/logic/ltl"
	"enpac/engine/internal/logic/rewrite"
	"enpac/engine/internal/testkit/random"
	"enpac/engine/internal/testkit/reference"
	"enpac/engine/petri"
)

// fairSearch fails the test on a run that is not fair. The formula's judge cannot tell whether a stitched cycle violates f.
func fairSearch(t *testing.T, net *petri.Net, f *ltl.Formula, groups []fairness.Group, mustViolate bool) Search {
	return Search{Net: net, Rules: net.Rules(), Fairness: fairness.New(groups, len(net.Transitions)), Confirm: func(run *petri.Run) bool {
		unfair, satisfies := reference.Fair(net, groups, *run), reference.Violates(net, f, *run)
		if unfair != nil || mustViolate && satisfies != nil {
			t.Fatalf("run %v: %v, %v", run, unfair, satisfies)
		}
		return satisfies == nil
	}}
}

func violations(t *testing.T, f *ltl.Formula) *buchi.Automaton {
	t.Helper()
	a, err := buchi.Translate(budget.Unlimited(), rewrite.Negate(f), buchi.Options{Compact: true})
	if err != nil {
		t.Fatal(err)
	}
	return a
}

func TestFairWalksFindOnlyAndMostCounterexamples(t *testing.T) {
	var failing, cycles int
	var found [2]int
	for seed := range random.Rounds(400) {
		rng := rand.New(rand.NewPCG(seed, 6))
		net := random.Net(rng, random.NetOptions{Bounded: true})
		groups, f := random.Fairness(rng, net), random.Liveness(rng, net, seed%2 == 0)
		holds, finished := reference.Holds(net, f, 300, groups...)
		if !finished {
			continue
		}
		if !holds {
			failing++
		}
		b := budget.Unlimited()
		byAutomaton, _ := fairSearch(t, net, f, groups, true).Accepted(b.Allow(budget.Millisecond), violations(t, f))
		byFormula, _ := fairSearch(t, net, f, groups, false).Violating(b.Allow(budget.Millisecond), f, nil)
		for judge, run := range []*petri.Run{byAutomaton, byFormula} {
			if run != nil {
				found[judge]++
				cycles += min(len(run.Cycle), 1)
			}
		}
		if b.Used() != 0 {
			t.Fatalf("seed %d: %d bytes are still reserved", seed, b.Used())
		}
	}
	if min(found[0], found[1])*100 < failing*95 || cycles < 50 {
		t.Errorf("found %v of %d counterexamples, with %d cycles", found, failing, cycles)
	}
}

// Each of 300 processes goes round by one of two ways, under strong fairness. That is too many for round robin.
// Only the second way of the first process is not: the formula waits for its last step, so the cycle must keep off it.
func TestAFairCycleIsStitchedOnALargeNet(t *testing.T) {
	net := &petri.Net{}
	var groups []fairness.Group
	step := func(from, to int, fair bool) {
		if fair {
			groups = append(groups, fairness.Group{Strong: true, Transitions: []int{len(net.Transitions)}})
		}
		net.Transitions = append(net.Transitions, petri.Transition{ID: strconv.Itoa(len(net.Transitions)),
			In: []petri.Arc{{Place: from, Weight: 1}}, Out: []petri.Arc{{Place: to, Weight: 1}}})
	}
	for p := 0; p < 900; p += 3 {
		net.Places = append(net.Places, petri.Place{Initial: 1}, petri.Place{}, petri.Place{})
		for _, way := range []int{p + 1, p + 2} {
			step(p, way, way != 2)
			step(way, p, true)
		}
	}
	f := ltl.New(ltl.Globally, ltl.New(ltl.Finally, ltl.Fires([]int{3})))
	s := fairSearch(t, net, f, groups, false)
	if run, err := s.Accepted(budget.Unlimited().Allow(budget.Second), violations(t, f)); run == nil {
		t.Fatal(err)
	}
}
