package reduce

import (
	"errors"
	"slices"
	"testing"

	"enpac/engine/internal/budget"
	"enpac/engine/internal/logic/fairness"
	"enpac/engine/internal/testkit/random"
	"enpac/engine/internal/testkit/reference"
	"enpac/engine/petri"
)

const maxMarkings = 200

var (
	exactRules = Options{Steps: true, Stutter: true}
	allRules   = []Rule{
		DeadTransition, DuplicateTransition, ConstantPlace, SinkPlace, DuplicatePlace, RedundantPlace, FusedPlace,
		PostAgglomeration, PreAgglomeration, Cone, FreeAgglomeration, Slice,
	}
)

func TestReductionKeepsVerdictsAndCounterexamples(t *testing.T) {
	held, lifted, ends := map[Rule]int{}, map[Rule]int{}, map[petri.End]int{}
	approximate, shortened, spurious := 0, 0, 0
	for seed := range random.Rounds(5000) {
		rng, net, f := randomCase(seed)
		o := []Options{exactRules, exactRules, {Steps: true, Stutter: true, Approximate: true}, {Steps: true}, {Stutter: true}}[rng.IntN(5)]
		result, err := Reduce(budget.Unlimited(), net, f, false, o)
		if err != nil {
			t.Fatal(err)
		}
		if result.Stuttered() && !o.Stutter || result.Approximate && !o.Approximate {
			t.Fatalf("seed %d: %v applied under %+v", seed, result.Applied, o)
		}
		want, bounded := reference.Holds(net, f, maxMarkings)
		got, finished := reference.Holds(result.Net, result.Formula, maxMarkings)
		if bounded && finished && got != want && (got || !result.Approximate) {
			t.Fatalf("seed %d: %v turned %v into %v", seed, result.Applied, want, got)
		}
		checkUnits(t, seed, result.Net)
		if result.Approximate {
			if approximate++; !forgetsEnds(result.Applied) {
				shortened++
			}
		}
		run, found := counterexample(rng, result.Net, result.Formula)
		if found {
			run, err = result.Lift(budget.Unlimited(), run)
			switch {
			case errors.Is(err, ErrSpurious) && result.Approximate:
				spurious++
				continue
			case errors.Is(err, ErrGrows) && !bounded:
				continue
			case err == nil:
				err = reference.ViolatesInNet(net, f, run)
			}
			if err != nil {
				t.Fatalf("seed %d: after %v the lifted run %+v: %v", seed, result.Applied, run, err)
			}
			ends[run.End]++
		}
		for rule := range result.Applied {
			if found {
				lifted[rule]++
			} else if bounded && want {
				held[rule]++
			}
		}
	}
	t.Logf("held %v, lifted %v, ends %v, %d approximate, %d spurious", held, lifted, ends, approximate, spurious)
	for _, rule := range allRules {
		if min(held[rule], lifted[rule]) < 10 {
			t.Errorf("%s applied to %d formulas that hold and %d with a lifted run", rule, held[rule], lifted[rule])
		}
	}
	if min(ends[petri.EndCycle], ends[petri.EndDeadlock], ends[petri.EndOpen], approximate) < 50 || shortened < 10 {
		t.Errorf("too few of some kind: %v, %d approximate, %d shortened", ends, approximate, shortened)
	}
}

func TestReductionKeepsFairnessAndFirings(t *testing.T) {
	applied := map[Rule]int{}
	for seed := range random.Rounds(1000) {
		rng, net, _ := randomCase(seed)
		groups, f := random.Fairness(rng, net), random.Liveness(rng, net, seed%3 > 0)
		o := exactRules
		o.Fairness = fairness.New(groups, len(net.Transitions))
		result := mustReduce(t, net, f, o)
		want, bounded := reference.Holds(net, f, maxMarkings, groups...)
		if !bounded || o.Fairness == nil {
			continue
		}
		if got, _ := reference.Holds(result.Net, result.Formula, maxMarkings, result.Fairness.Groups()...); got != want {
			t.Fatalf("seed %d: %v turned %v into %v", seed, result.Applied, want, got)
		}
		for rule := range result.Applied {
			applied[rule]++
		}
	}
	for _, rule := range allRules {
		if keeps := slices.Contains([]Rule{DeadTransition, ConstantPlace, SinkPlace, DuplicatePlace, RedundantPlace}, rule); keeps && applied[rule] < 10 || !keeps && applied[rule] > 0 {
			t.Errorf("%s applied %d times", rule, applied[rule])
		}
	}
}

func checkUnits(t *testing.T, seed uint64, net *petri.Net) {
	t.Helper()
	if !net.UnitSafe {
		return
	}
	markings, _ := reference.Markings(net, maxMarkings)
	for _, m := range markings {
		covered := 0
		for _, unit := range net.Units {
			var tokens int64
			for _, p := range unit.Places {
				covered, tokens = covered+1, tokens+m[p]
			}
			if tokens > 1 {
				t.Fatalf("seed %d: unit %s holds %d tokens", seed, unit.ID, tokens)
			}
		}
		if covered != len(m) {
			t.Fatalf("seed %d: the units have %d of %d places", seed, covered, len(m))
		}
	}
}
