package coloured

import (
	"errors"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"enpac/engine/internal/budget"
	"enpac/engine/internal/logic/buchi"
	"enpac/engine/internal/logic/ltl"
	"enpac/engine/internal/logic/rewrite"
	"enpac/engine/internal/logic/syntax"
	"enpac/engine/internal/testkit/random"
	"enpac/engine/internal/testkit/reference"
	"enpac/engine/petri"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func violations(t *testing.T, f *ltl.Formula) *buchi.Automaton {
	return must(buchi.Translate(budget.Unlimited(), rewrite.Negate(f), buchi.Options{Compact: true}))
}

// keepsBehaviour checks that the net is a part of the full unfolding with the same state space.
func (s sample) keepsBehaviour(t *testing.T, net *petri.Net) (smaller bool) {
	want, _ := reference.Count(s.unfolded, mostMarkings)
	if got, _ := reference.Count(net, mostMarkings); got.Markings != want.Markings || got.Edges != want.Edges {
		t.Errorf("got %+v, want %+v", got, want)
	}
	if holds, _ := reference.Holds(net, Expand(s.formula, net), mostMarkings); holds != s.holds {
		t.Error("the verdict differs")
	}
	full := describe(s.unfolded) + ";"
	for _, transition := range net.Transitions {
		alone := &petri.Net{Places: slices.Clone(net.Places), Transitions: []petri.Transition{transition}}
		for p := range alone.Places {
			alone.Places[p].Initial = 0
		}
		if !strings.Contains(full, describe(alone)+";") {
			t.Errorf("%s is not in the full unfolding", describe(alone))
		}
	}
	return len(net.Transitions) < len(s.unfolded.Transitions)
}

func TestUnfoldKeepsBehaviour(t *testing.T) {
	forSamples(t, 200, 50, func(s sample) bool { return s.keepsBehaviour(t, mustUnfold(t, s.net)) })
}

func TestPruneKeepsBehaviour(t *testing.T) {
	forSamples(t, 200, 50, func(s sample) bool {
		pruned := must(s.net.Prune(budget.Unlimited(), MaxNodes))
		return s.keepsBehaviour(t, pruned) && len(pruned.Transitions) < len(mustUnfold(t, s.net).Transitions)
	})
}

func TestQuotientKeepsVerdictsAndItsRunsLift(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	forSamples(t, 500, 50, func(s sample) bool {
		q := must(s.net.Quotient(budget.Unlimited(), MaxNodes))
		if q == nil {
			return false
		}
		f := Expand(s.formula, q.Net)
		if holds, finished := reference.Holds(q.Net, f, mostMarkings); holds != s.holds || !finished {
			t.Error("the verdict differs")
		}
		// Every run satisfies the formula or its negation, and its lifted run must do the same.
		run := randomRun(rng, q.Net)
		if reference.Violates(q.Net, f, run) != nil {
			s.formula = ltl.New(ltl.Not, s.formula)
		}
		if err := s.violatedBy(must(q.Lift(budget.Unlimited(), run))); err != nil {
			t.Error(err)
		}
		before, _ := reference.Count(s.unfolded, mostMarkings)
		after, _ := reference.Count(q.Net, mostMarkings)
		return after.Markings < before.Markings
	})
}

// randomRun fires until a marking repeats or is dead.
func randomRun(rng *rand.Rand, net *petri.Net) petri.Run {
	var fired []int
	for markings := []petri.Marking{net.InitialMarking()}; ; {
		m, order := markings[len(fired)], rng.Perm(len(net.Transitions))
		i := slices.IndexFunc(order, func(t int) bool { return reference.Enabled(net, m, t) })
		if i < 0 {
			return petri.Run{Prefix: fired, End: petri.EndDeadlock}
		}
		next, _ := reference.Fire(net, m, order[i])
		fired = append(fired, order[i])
		if loop := slices.IndexFunc(markings, func(m petri.Marking) bool { return slices.Equal(m, next) }); loop >= 0 {
			return petri.Run{Prefix: fired[:loop], Cycle: fired[loop:], End: petri.EndCycle}
		}
		markings = append(markings, next)
	}
}

func skeletonProves(t *testing.T, n *Net, f *ltl.Formula) bool {
	net, stronger, err := n.Skeleton(budget.Unlimited(), f)
	if err != nil {
		t.Fatal(err)
	}
	holds, finished := reference.Holds(net, stronger, mostMarkings)
	return holds && finished
}

func TestSkeletonProvesOnlyWhatHolds(t *testing.T) {
	forSamples(t, 400, 100, func(s sample) bool {
		proved := skeletonProves(t, s.net, s.formula)
		if proved && !s.holds {
			t.Error("a false formula was proved")
		}
		return proved && rewrite.Simplify(s.formula).Op != ltl.True
	})
}

func TestSkeletonMindsColours(t *testing.T) {
	const (
		stuck   = "place p C A; place q C B; place r D; transition t; in p x; in q x; out r"
		blind   = "place p C A; place q C B; place r D; transition t; in p x; in q y; out r"
		varying = "place p C (all C); place r C; transition t; in p x; out r (subtract A x)"
	)
	for _, c := range []struct {
		net, formula string
		proved       bool
	}{
		{stuck, "F r", false}, {stuck, "X r", false}, {stuck, "fireable(t)", false}, {stuck, "!deadlock", false},
		{stuck, "G (r <= 1) & F deadlock & X !fireable(t)", true},
		{blind, "fireable(t) & X (r & deadlock)", true},
		{varying, "X r", false}, {varying, "X !r", false}, {varying, "G (p + r <= 3)", true},
	} {
		n := mustRead(t, c.net)
		if got := skeletonProves(t, n, must(syntax.Parse(c.formula, n.Graph, nil))); got != c.proved {
			t.Errorf("%s on %s: proved is %v", c.formula, c.net, got)
		}
	}
}

func TestUnrollProvesOnlyWhatHolds(t *testing.T) {
	forSamples(t, 400, 100, func(s sample) bool {
		a := violations(t, s.formula)
		proved := must(s.net.Unroll(budget.Unlimited(), a, 50_000))
		if proved && !s.holds {
			t.Error("a false formula was proved")
		}
		return proved && len(a.Initial) > 0
	})
}

func TestWalkFindsTrueCounterexamples(t *testing.T) {
	ends, missed := map[petri.End]int{}, 0
	forSamples(t, 300, 200, func(s sample) bool {
		run, err := s.net.Walk(budget.Unlimited(), violations(t, s.formula), 1, 10_000)
		if err != nil && (!errors.Is(err, ErrNoRun) || !s.holds) {
			t.Error(err)
		}
		if run == nil {
			if !s.holds {
				missed++
			}
			return false
		}
		if err := s.violatedBy(run); err != nil || s.holds {
			t.Errorf("%+v: %v", run, err)
		}
		ends[run.End]++
		return true
	})
	if missed > int(random.Rounds(5)) || ends[petri.EndCycle] < 50 || ends[petri.EndDeadlock] < 50 {
		t.Errorf("missed %d, and found %v", missed, ends)
	}
}

func TestWalkNeedsNoUnfolding(t *testing.T) {
	const pairs = "place idle Big (all Big); place busy Big2; transition meet (inequality m n); in idle (add m n); out busy (tuple m n);" +
		"transition part; in busy (tuple m n); out idle (add m n)"
	for _, c := range []struct {
		net, formula string
		end          petri.End
	}{
		{pairs, "F G busy", petri.EndCycle},
		{"place p Big2; transition t; out p (tuple m n)", "G (p < 3)", petri.EndOpen},
	} {
		n := mustRead(t, c.net)
		run := must(n.Walk(budget.Unlimited(), violations(t, must(syntax.Parse(c.formula, n.Graph, nil))), 1, 50_000_000))
		if run == nil || run.End != c.end || c.end == petri.EndOpen && len(run.Prefix) != 3 {
			t.Errorf("%s: got %+v", c.formula, run)
		}
	}
}

func TestValuesLastAsLongAsPromised(t *testing.T) {
	applied := 0
	for seed := range random.Rounds(400) {
		rng := rand.New(rand.NewPCG(seed, 5))
		n := randomNet(rng)
		atom := func() *ltl.Formula { return ltl.Of(random.Atom(rng, n.Graph)) }
		f := []*ltl.Formula{atom(), ltl.New(ltl.And, atom(), atom()), ltl.New(ltl.Or, ltl.New(ltl.Not, atom()), atom())}[seed%3]
		g, net := n.newGame(&meter{budget: budget.Unlimited()}), unfoldNaively(t, n)
		steps, value, rules := g.lasts(f), g.holds(f), net.Rules()
		for range 10 {
			m := net.InitialMarking()
			for range steps {
				order := rng.Perm(len(rules))
				if i := slices.IndexFunc(order, func(t int) bool { return rules[t].Enabled(m) }); i >= 0 {
					rules[order[i]].Fire(m)
					applied++
				}
				if Expand(f, net).HoldsIn(rules, m) != value {
					t.Fatalf("seed %d: a value changed within %d steps", seed, steps)
				}
			}
		}
	}
	if applied < 1000 {
		t.Errorf("only %d steps were checked", applied)
	}
}

func TestUnrollCountsBindingsItCannotFire(t *testing.T) {
	n := mustRead(t, "place p Big (all Big); place q Big2; transition t (inequality m n); in p (add m n); out q (tuple m n)")
	for formula, want := range map[string]bool{"X X X X (fireable(t) & q <= 4)": true, "X X X X (q <= 3)": false, "G fireable(t)": false} {
		if got := must(n.Unroll(budget.Unlimited(), violations(t, must(syntax.Parse(formula, n.Graph, nil))), 10_000_000)); got != want {
			t.Errorf("%s: proved is %v", formula, got)
		}
	}
}
