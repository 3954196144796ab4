package reduce

import (
	"math/rand/v2"
	"slices"
	"testing"

	"enpac/engine/internal/budget"
	"enpac/engine/internal/logic/ltl"
	"enpac/engine/internal/testkit/random"
	"enpac/engine/internal/testkit/reference"
	"enpac/engine/petri"
)

const exploredForKeeping = 200

// targetsOf returns what must always be reachable for the net to have the property.
func targetsOf(net *petri.Net, property Property, f *ltl.Formula) (targets []func(petri.Marking) bool) {
	switch property {
	case Liveness:
		for t := range net.Transitions {
			targets = append(targets, func(m petri.Marking) bool { return reference.Enabled(net, m, t) })
		}
	case Reversibility:
		targets = append(targets, func(m petri.Marking) bool { return slices.Equal(m, net.InitialMarking()) })
	case Possibility:
		targets = append(targets, func(m petri.Marking) bool {
			return f.HoldsOn(1, 0, func(atom *ltl.Atom, _ int) bool { return reference.AtomHolds(net, atom, m) })
		})
	}
	return targets
}

func keepsAll(space reference.Space, targets []func(petri.Marking) bool) bool {
	return !slices.ContainsFunc(targets, func(target func(petri.Marking) bool) bool { return !space.AlwaysReachable(target) })
}

// checkLifting takes a random run of the reduced net. What is out of reach after it must be so after the lifted run.
func checkLifting(t *testing.T, rng *rand.Rand, r *Result, property Property, given *petri.Net, targets []func(petri.Marking) bool) {
	t.Helper()
	var steps []int
	m := r.Net.InitialMarking()
	for range rng.IntN(8) * len(r.Net.Transitions) {
		step := rng.IntN(len(r.Net.Transitions))
		if next, enabled := reference.Fire(r.Net, m, step); enabled {
			m, steps = next, append(steps, step)
		}
	}
	lifted, err := r.Lift(budget.Unlimited(), petri.Run{Prefix: steps, End: petri.EndOpen})
	if err != nil {
		t.Fatal(err)
	}
	small, _ := reference.Explore(r.Net, steps, exploredForKeeping)
	large, err := reference.Explore(given, lifted.Prefix, exploredForKeeping)
	if err != nil {
		t.Fatal(err)
	}
	for i, target := range targetsOf(r.Net, property, r.Formula) {
		if property == Liveness {
			i = r.Blame[i]
		}
		if small.Complete() && !small.Reachable(target) && large.Reachable(targets[i]) {
			t.Errorf("%s: target %d is not lost after %v", property, i, lifted.Prefix)
		}
	}
}

func TestRulesKeepLivenessAndItsKin(t *testing.T) {
	type outcome struct {
		property Property
		rule     Rule
		holds    bool
	}
	seen := map[outcome]int{}
	for seed := range random.Rounds(600) {
		rng := rand.New(rand.NewPCG(seed, 33))
		net := random.OfClass(rng, random.Classes()[seed%5])
		if seed%3 == 0 {
			net = random.Net(rng, random.NetOptions{Size: 5})
		}
		space, _ := reference.Explore(net, nil, exploredForKeeping)
		condition := ltl.New(ltl.Implies, ltl.Of(random.Atom(rng, net)), ltl.Of(random.Atom(rng, net)))
		for _, property := range []Property{Liveness, Reversibility, Possibility} {
			r, err := Keeping(budget.Unlimited(), net, property, condition)
			if err != nil {
				t.Fatal(err)
			}
			if len(r.Applied) == 0 {
				continue
			}
			targets := targetsOf(net, property, condition)
			small, _ := reference.Explore(r.Net, nil, exploredForKeeping)
			want, got := keepsAll(space, targets), keepsAll(small, targetsOf(r.Net, property, r.Formula))
			// Only false is sure of a space that is not complete.
			if want && !got && space.Complete() || got && !want && small.Complete() {
				t.Errorf("%s is %t after %v", property, got, r.Applied)
			}
			if checkLifting(t, rng, r, property, net, targets); t.Failed() {
				t.Fatalf("seed %d", seed)
			}
			for rule := range r.Applied {
				if space.Complete() {
					seen[outcome{property, rule, want}]++
				}
			}
		}
	}
	for _, property := range []Property{Liveness, Reversibility, Possibility} {
		for _, rule := range []Rule{IdleTransition, DuplicateTransition, ConstantPlace, DuplicatePlace, RedundantPlace, PostAgglomeration, PreAgglomeration} {
			if yes, no := seen[outcome{property, rule, true}], seen[outcome{property, rule, false}]; min(yes, no) == 0 {
				t.Errorf("%s applied to %d nets with %s, and to %d without", rule, yes, property, no)
			}
		}
	}
}

func TestRulesThatKeepLTLButNotLivenessAreHeldBack(t *testing.T) {
	for _, test := range []struct {
		why, net string
		property Property
	}{
		{"a dead transition", "pl a (1); tr t a -> a; tr u b -> b", Liveness},
		{"a stricter twin that dies", "pl a (1); pl s (1); tr t a -> b; tr u a s -> b s; tr v b -> a; tr w s a*2 -> s a*2", Liveness},
		{"a consumer without a feeder", "pl a (1); pl b (1); tr t a -> a; tr u b ->", Liveness},
		{"a log", "pl a (1); tr t a -> a log", Reversibility},
		{"a first step that is never undone", "pl a (1); pl c (1); tr t a -> b; tr u b c*2 -> a c*2", Reversibility},
		{"a first step that is taken at once", "pl a (1); tr t a -> b; tr u b -> b", Reversibility},
	} {
		net, _ := parse(t, test.net, "true")
		r, err := Keeping(budget.Unlimited(), net, test.property, nil)
		if err != nil {
			t.Fatal(err)
		}
		if space, _ := reference.Explore(r.Net, nil, exploredForKeeping); space.Complete() && keepsAll(space, targetsOf(r.Net, test.property, nil)) {
			t.Errorf("%s: the reduced net has %s", test.why, test.property)
		}
	}
}
