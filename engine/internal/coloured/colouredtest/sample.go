package colouredtest

import (
	"math/rand/v2"
	"regexp"
	"slices"
	"strings"
	"testing"

	"enpac/engine/internal/budget"
	"enpac/engine/internal/coloured"
	"enpac/engine/internal/coloured/unfold"
	"enpac/engine/internal/logic/buchi"
	"enpac/engine/internal/logic/ltl"
	"enpac/engine/internal/logic/rewrite"
	"enpac/engine/internal/testkit/random"
	"enpac/engine/internal/testkit/reference"
	"enpac/engine/petri"
)

// MostMarkings is the size of the largest state space of a Sample.
const MostMarkings = 200

// Sample is a coloured net with few markings, and a formula with its verdict.
type Sample struct {
	Net      *coloured.Net
	Unfolded *petri.Net
	Formula  *ltl.Formula
	Holds    bool
}

// ForSamples calls check, and fails unless that reports at least so often that its technique applied,
// and a tenth as often on a net whose inhibitor arcs change its state space.
func ForSamples(t *testing.T, nets uint64, atLeast int, check func(s Sample) (applied bool)) {
	t.Helper()
	applied, inhibited := 0, 0
	for seed := range random.Rounds(nets) {
		rng := rand.New(rand.NewPCG(seed, 1))
		s := Sample{Net: RandomNet(rng)}
		s.Unfolded = UnfoldNaively(t, s.Net)
		for finished, i := true, 0; finished && i < 3; i++ {
			s.Formula = random.Formula(rng, s.Net.Graph, random.FormulaOptions{Depth: 3})
			s.Holds, finished = reference.Holds(s.Unfolded, coloured.Expand(s.Formula, s.Unfolded), MostMarkings)
			if finished && check(s) {
				applied++
				if inhibitorsMatter(s.Unfolded) {
					inhibited++
				}
			}
			if t.Failed() {
				t.Fatalf("seed %d, formula %d: %s", seed, i, Describe(s.Unfolded))
			}
		}
	}
	t.Logf("applied %d times, %d of them with inhibitor arcs", applied, inhibited)
	if applied < atLeast || inhibited < atLeast/10 {
		t.Errorf("want at least %d and %d", atLeast, atLeast/10)
	}
}

func inhibitorsMatter(net *petri.Net) bool {
	if net.Monotone() {
		return false
	}
	without := &petri.Net{Places: net.Places, Transitions: slices.Clone(net.Transitions)}
	for t := range without.Transitions {
		without.Transitions[t].Inhibit = nil
	}
	before, _ := reference.Count(net, MostMarkings)
	after, _ := reference.Count(without, MostMarkings)
	return before.Edges != after.Edges
}

// UnfoldNaively tries the full product of the variables.
func UnfoldNaively(t *testing.T, n *coloured.Net) *petri.Net {
	u := unfold.NewBuilder(budget.Unlimited().Meter(coloured.StepCost), n, coloured.MaxNodes)
	for i, transition := range n.Transitions {
		var extend func(binding []int32)
		extend = func(binding []int32) {
			if len(binding) < len(transition.Variables) {
				for colour := range n.Sorts[transition.Variables[len(binding)].Sort].Size {
					extend(append(binding, int32(colour)))
				}
			} else if transition.Guard.Possible(binding) {
				u.AddBinding(i, binding)
			}
		}
		extend(nil)
	}
	net, err := u.Build(nil)
	if err != nil {
		t.Fatal(err)
	}
	return net
}

// ViolatedBy replays a run by its ids on the full unfolding.
func (s Sample) ViolatedBy(run *coloured.Run) error {
	replayed := petri.Run{End: run.End}
	for i, id := range slices.Concat(run.Prefix, run.Cycle) {
		t := slices.IndexFunc(s.Unfolded.Transitions, func(t petri.Transition) bool { return t.ID == id })
		if i < len(run.Prefix) {
			replayed.Prefix = append(replayed.Prefix, t)
		} else {
			replayed.Cycle = append(replayed.Cycle, t)
		}
	}
	return reference.Violates(s.Unfolded, coloured.Expand(s.Formula, s.Unfolded), replayed)
}

// KeepsBehaviour checks that the net is a part of the full unfolding with the same state space.
func (s Sample) KeepsBehaviour(t *testing.T, net *petri.Net) (smaller bool) {
	want, _ := reference.Count(s.Unfolded, MostMarkings)
	if got, _ := reference.Count(net, MostMarkings); got.Markings != want.Markings || got.Edges != want.Edges {
		t.Errorf("got %+v, want %+v", got, want)
	}
	if holds, _ := reference.Holds(net, coloured.Expand(s.Formula, net), MostMarkings); holds != s.Holds {
		t.Error("the verdict differs")
	}
	// Pruning drops the inhibitor arcs from places that stay empty, so only the other arcs are compared.
	full := regexp.MustCompile(` unless[^;]*`).ReplaceAllString(Describe(s.Unfolded), "") + ";"
	for _, transition := range net.Transitions {
		transition.Inhibit = nil
		alone := &petri.Net{Places: slices.Clone(net.Places), Transitions: []petri.Transition{transition}}
		for p := range alone.Places {
			alone.Places[p].Initial = 0
		}
		if !strings.Contains(full, Describe(alone)+";") {
			t.Errorf("%s is not in the full unfolding", Describe(alone))
		}
	}
	return len(net.Transitions) < len(s.Unfolded.Transitions)
}

// Must returns the value of a call that cannot fail in the test.
func Must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// Violations returns the automaton of the runs that violate f.
func Violations(f *ltl.Formula) *buchi.Automaton {
	return Must(buchi.Translate(budget.Unlimited(), rewrite.Negate(f), buchi.Options{Compact: true}))
}
