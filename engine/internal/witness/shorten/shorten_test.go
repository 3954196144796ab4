package shorten

import (
	"errors"
	"math/rand/v2"
	"slices"
	"testing"

	"enpac/engine/internal/budget"
	"enpac/engine/internal/logic/fairness"
	"enpac/engine/internal/logic/ltl"
	"enpac/engine/internal/testkit/random"
	"enpac/engine/internal/testkit/reference"
	"enpac/engine/internal/witness"
	"enpac/engine/petri"
)

// wander returns a random maximal run that goes round a few loops before it closes one.
func wander(rng *rand.Rand, net *petri.Net) (petri.Run, bool) {
	rules, markings := net.Rules(), []petri.Marking{net.InitialMarking()}
	var steps []int
	for len(steps) < 200 {
		m := slices.Clone(markings[len(steps)])
		enabled := slices.DeleteFunc(rng.Perm(len(rules)), func(t int) bool { return !rules[t].Enabled(m) })
		if len(enabled) == 0 {
			return petri.Run{Prefix: steps, End: petri.EndDeadlock}, true
		}
		rules[enabled[0]].Fire(m)
		steps = append(steps, enabled[0])
		if i := slices.IndexFunc(markings, func(old petri.Marking) bool { return slices.Equal(old, m) }); i >= 0 && len(steps) > 30 {
			return petri.Run{Prefix: steps[:i], Cycle: steps[i:], End: petri.EndCycle}, true
		}
		markings = append(markings, m)
	}
	return petri.Run{}, false
}

func TestShortRunsStillViolate(t *testing.T) {
	var before, after, cutOnly, fairCycles int
	for seed := range random.Rounds(400) {
		rng := rand.New(rand.NewPCG(seed, 7))
		net := random.Net(rng, random.NetOptions{})
		f := random.Formula(rng, net, random.FormulaOptions{})
		var groups []fairness.Group
		if seed%2 == 1 {
			f, groups = random.Liveness(rng, net, true), random.Fairness(rng, net)
		}
		run, ok := wander(rng, net)
		if !ok || reference.Fair(net, groups, run) != nil || reference.Violates(net, f, run) != nil {
			continue
		}
		steps := slices.Concat(run.Prefix, run.Cycle)
		short, settled := Run(budget.Unlimited(), net, net.Rules(), f, fairness.New(groups, len(net.Transitions)), run)
		if err := errors.Join(reference.Violates(net, f, short), reference.Fair(net, groups, short)); err != nil || length(short) > length(run) {
			t.Fatalf("seed %d: %v became %v: %v", seed, run, short, err)
		}
		if !slices.Equal(steps, slices.Concat(run.Prefix, run.Cycle)) {
			t.Fatalf("seed %d: the given run was changed", seed)
		}
		if settled >= 0 {
			open := petri.Run{Prefix: slices.Concat(short.Prefix, short.Cycle)[:settled], End: petri.EndOpen}
			if err := witness.Violates(budget.Unlimited(), net, f, open); err != nil {
				t.Fatalf("seed %d: %d steps of %v settle nothing: %v", seed, settled, short, err)
			}
		}
		s := newShortener(budget.Unlimited().Meter(1), net, net.Rules(), f, run)
		s.cut()
		if groups != nil && len(short.Cycle) > 0 && length(short) < length(run) {
			fairCycles++
		}
		before, after, cutOnly = before+length(run), after+length(short), cutOnly+length(s.best)
	}
	if fairCycles < 5 || 3*after > before || 2*cutOnly > before {
		t.Errorf("%d steps became %d, and %d without the search; %d fair lassos shrank", before, after, cutOnly, fairCycles)
	}
}

func TestRolled(t *testing.T) {
	got := rolled(petri.Run{Prefix: []int{9, 2, 3, 1, 2, 3}, Cycle: []int{1, 2, 3, 1, 2, 3}, End: petri.EndCycle})
	if !slices.Equal(got.Prefix, []int{9}) || !slices.Equal(got.Cycle, []int{2, 3, 1}) {
		t.Errorf("got %v", got)
	}
}

// The counters are too deep for the search, and no marking comes twice.
func TestStepsThatNothingNeedsAreDropped(t *testing.T) {
	const goal = 50_000
	net := &petri.Net{Places: make([]petri.Place, 2), Transitions: []petri.Transition{
		{Out: []petri.Arc{{Place: 0, Weight: 1}}}, {Out: []petri.Arc{{Place: 1, Weight: 1}}}}}
	f := ltl.New(ltl.Globally, ltl.Of(&ltl.Atom{Terms: []ltl.Term{{Place: 0, Coefficient: 1}}, Bound: goal - 1}))
	short, settled := Run(budget.Unlimited(), net, net.Rules(), f, nil, petri.Run{Prefix: slices.Repeat([]int{1, 0}, goal+10), End: petri.EndOpen})
	if len(short.Prefix) != goal || settled != goal {
		t.Errorf("%d steps are left, settled after %d", len(short.Prefix), settled)
	}
}
