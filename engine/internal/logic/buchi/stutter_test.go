package buchi

import (
	"slices"
	"testing"

	"enpac/engine/internal/budget"
	"enpac/engine/internal/logic/ltl"
	"enpac/engine/internal/testkit/random"
)

func TestStutterInvariance(t *testing.T) {
	a, b := marked(0), marked(1)
	for name, test := range map[string]struct {
		f    *ltl.Formula
		want bool
	}{
		"a U b":                   {ltl.New(ltl.Until, a, b), true},
		"G F X a":                 {globally(finally(next(a))), true},
		"F (a & X !a)":            {finally(and(a, next(not(a)))), true},
		"G (a & !b -> X (a | b))": {globally(or(not(and(a, not(b))), next(or(a, b)))), true},
		"X a":                     {next(a), false},
		"F (a & X b)":             {finally(and(a, next(b))), false},
		"G F (a & X a)":           {globally(finally(and(a, next(a)))), false},
	} {
		if got := StutterInvariant(budget.Unlimited(), test.f); got != test.want {
			t.Errorf("%s: got %v", name, got)
		}
	}
	found := map[bool]int{}
	for seed := range random.Rounds(2000) {
		rng, net, f := randomCase(seed, 3+int(seed%2))
		if !f.HasNext() || !SurvivesStuttering(budget.Unlimited(), f) {
			continue
		}
		invariant := StutterInvariant(budget.Unlimited(), f)
		found[invariant]++
		for range 30 {
			w := randomWord(rng, net)
			longer, i := w, rng.IntN(len(w.markings))
			longer.markings = slices.Insert(slices.Clone(w.markings), i, w.markings[i])
			if i < w.loop {
				longer.loop++
			}
			if before := w.satisfies(f); before != longer.satisfies(f) && (before || invariant) {
				t.Fatalf("seed %d: repeating position %d changes the value", seed, i)
			}
		}
	}
	if found[true] < 100 || found[false] < 20 {
		t.Errorf("only %d formulas with X were found invariant, and %d to survive stuttering", found[true], found[false])
	}
}
