package unroll

import (
	"errors"
	"math/rand/v2"
	"slices"
	"testing"

	"enpac/engine/internal/budget"
	"enpac/engine/internal/coloured"
	"enpac/engine/internal/coloured/colouredtest"
	"enpac/engine/internal/logic/buchi"
	"enpac/engine/internal/logic/ltl"
	"enpac/engine/internal/logic/syntax"
	"enpac/engine/internal/testkit/random"
)

func TestUnrollProvesOnlyWhatHolds(t *testing.T) {
	colouredtest.ForSamples(t, 400, 100, func(s colouredtest.Sample) bool {
		a := colouredtest.Violations(s.Formula)
		proved, err := Rejects(budget.Unlimited().Allow(budget.Millisecond), s.Net, a)
		if err != nil && !errors.Is(err, budget.ErrSpent) {
			t.Error(err)
		}
		if proved && !s.Holds {
			t.Error("a false formula was proved")
		}
		return proved && len(a.Initial) > 0
	})
}

func TestValuesLastAsLongAsPromised(t *testing.T) {
	applied := 0
	for seed := range random.Rounds(400) {
		rng := rand.New(rand.NewPCG(seed, 5))
		n := colouredtest.RandomNet(rng)
		atom := func() *ltl.Formula { return ltl.Of(random.Atom(rng, n.Graph)) }
		f := []*ltl.Formula{atom(), ltl.New(ltl.And, atom(), atom()), ltl.New(ltl.Or, ltl.New(ltl.Not, atom()), atom())}[seed%3]
		u, net := newUnroller(budget.Unlimited().Meter(coloured.StepCost), n, &buchi.Automaton{}), colouredtest.UnfoldNaively(t, n)
		steps, value, rules := u.lasts(f), u.game.Holds(f), net.Rules()
		for range 10 {
			m := net.InitialMarking()
			for range steps {
				order := rng.Perm(len(rules))
				if i := slices.IndexFunc(order, func(t int) bool { return rules[t].Enabled(m) }); i >= 0 {
					rules[order[i]].Fire(m)
					applied++
				}
				if coloured.Expand(f, net).HoldsIn(rules, m) != value {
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
	n := colouredtest.MustRead(t, "place p Big (all Big); place q Big2; transition t (inequality m n); in p (add m n); out q (tuple m n)")
	for formula, want := range map[string]bool{"X X X X (fireable(t) & q <= 4)": true, "X X X X (q <= 3)": false, "G fireable(t)": false} {
		if got := colouredtest.Must(Rejects(budget.Unlimited(), n, colouredtest.Violations(colouredtest.Must(syntax.Parse(formula, n.Graph, nil))))); got != want {
			t.Errorf("%s: proved is %v", formula, got)
		}
	}
}
