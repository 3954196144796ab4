package symmetry

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"enpac/engine/internal/budget"
	"enpac/engine/internal/budget/budgettest"
	"enpac/engine/internal/logic/buchi"
	"enpac/engine/internal/logic/ltl"
	"enpac/engine/internal/logic/rewrite"
	"enpac/engine/internal/logic/syntax"
	"enpac/engine/internal/read/tina"
	"enpac/engine/internal/testkit/random"
	"enpac/engine/internal/testkit/reference"
	"enpac/engine/petri"
)

func violations(t *testing.T, f *ltl.Formula, compact bool) *buchi.Automaton {
	t.Helper()
	a, err := buchi.Translate(budget.Unlimited(), rewrite.Negate(f), buchi.Options{Compact: compact})
	if err != nil {
		t.Fatal(err)
	}
	return a
}

// With a symmetry, and on a net this small, the search comes to its end. So it must agree with the reference both ways.
func TestRejectsAgreesWithReference(t *testing.T) {
	verdicts := map[bool]int{}
	for seed := range random.Rounds(600) {
		rng := rand.New(rand.NewPCG(seed, 11))
		net, f := random.Symmetric(rng, random.FormulaOptions{Atoms: 2})
		holds, finished := reference.Holds(net, f, 200)
		if !finished {
			continue
		}
		a, rules := violations(t, f, seed%2 == 0), net.Rules()
		group := Find(budget.Unlimited(), rules, make(petri.Marking, len(net.Places)), a.Propositions)
		b := budget.New(t.Context(), 0)
		rejected, err := Rejects(b, rules, net.InitialMarking(), a)
		if err != nil || b.Used() != 0 || rejected != (holds && len(group.generators) > 0) {
			t.Fatalf("seed %d: %s is %v, but got %v, %v", seed, syntax.Print(f, net), holds, rejected, err)
		}
		if early, _ := Rejects(budgettest.CancelledAfter(rng.IntN(8)), rules, net.InitialMarking(), a); early && !holds {
			t.Fatalf("seed %d: a search that was stopped has proved a false formula", seed)
		}
		if all, _ := reference.Markings(net, 200); len(a.Propositions) > 0 && countOrbits(group, net) < len(all) {
			verdicts[holds]++
		}
	}
	if t.Log(verdicts); verdicts[true] < 20 || verdicts[false] < 20 {
		t.Errorf("markings were merged in too few cases: %v", verdicts)
	}
}

func countOrbits(g *Group, net *petri.Net) int {
	const most = 5000
	o := NewOrbits(budget.Unlimited(), g, net.Rules(), net.InitialMarking())
	defer o.Close()
	for n := 0; n < min(len(o.markings), most); n++ {
		o.Successors(n)
	}
	return len(o.markings)
}

func TestGeneratorsKeepFiringsAndFormulas(t *testing.T) {
	checked := 0
	for seed := range random.Rounds(150) {
		rng := rand.New(rand.NewPCG(seed, 12))
		net, f := random.Symmetric(rng, random.FormulaOptions{})
		markings, _ := reference.Markings(net, 8)
		b := budget.Unlimited()
		if seed%4 == 0 {
			b = budgettest.CancelledAfter(rng.IntN(6))
		}
		for _, p := range Find(b, net.Rules(), net.InitialMarking(), []*ltl.Formula{f}).generators {
			checked++
			if err := keeps(p, net, f, markings); err != nil {
				t.Fatalf("seed %d: %v %v", seed, p, err)
			}
		}
	}
	if checked < 100 {
		t.Errorf("only %d symmetries were found", checked)
	}
}

func keeps(p permutation, net *petri.Net, f *ltl.Formula, markings []petri.Marking) error {
	image := func(node int) int {
		if i := slices.IndexFunc(p, func(x mapping) bool { return int(x.from) == node }); i >= 0 {
			return int(p[i].to)
		}
		return node
	}
	mapped := func(m petri.Marking) petri.Marking {
		result := make(petri.Marking, len(m))
		for place, tokens := range m {
			result[image(place)] = tokens
		}
		return result
	}
	if initial := net.InitialMarking(); !slices.Equal(mapped(initial), initial) {
		return fmt.Errorf("changes the initial marking %v", initial)
	}
	rules := net.Rules()
	for _, m := range markings {
		if f.HoldsIn(rules, m) != f.HoldsIn(rules, mapped(m)) {
			return fmt.Errorf("changes the formula in %v", m)
		}
		for t := range net.Transitions {
			next, enabled := reference.Fire(net, m, t)
			other, alsoEnabled := reference.Fire(net, mapped(m), image(len(m)+t)-len(m))
			if enabled != alsoEnabled || enabled && !slices.Equal(mapped(next), other) {
				return fmt.Errorf("changes t%d in %v", t, m)
			}
		}
	}
	return nil
}

func TestCountsOfOrbits(t *testing.T) {
	each := func(n int, lines string) (text string) {
		for i := range n {
			text += strings.NewReplacer("I", fmt.Sprint(i), "J", fmt.Sprint((i+1)%n)).Replace(lines)
		}
		return text
	}
	workers := each(12, "pl idleI (1); tr startI idleI -> busyI; tr endI busyI -> doneI;")
	for _, c := range []struct {
		name, net, formula string
		orbits             int
	}{
		{"only the counts matter", workers, "true", 14 * 13 / 2},
		{"the formula names one", workers, "busy3", 3 * 13 * 12 / 2},
		{"workers and tools", pairs(5, 4), "true", 5},
		// Colour refinement cannot tell these places apart, but no symmetry maps one ring to the other.
		{"rings of two lengths", each(2, "tr aI pI -> pJ;") + each(4, "tr bI qI -> qJ;") + "pl s (1);" + each(2, "tr cI s -> pI;") + each(4, "tr dI s -> qI;"), "true", 3},
	} {
		document, err := tina.Read(budget.Unlimited(), []byte(strings.ReplaceAll(c.net, ";", "\n")))
		if err != nil {
			t.Fatal(err)
		}
		net := document.Net
		f, err := syntax.Parse(c.formula, net, nil)
		if err != nil {
			t.Fatal(err)
		}
		got := countOrbits(Find(budget.Unlimited(), net.Rules(), net.InitialMarking(), []*ltl.Formula{f}), net)
		if got < c.orbits || got > 2*c.orbits {
			t.Errorf("%s: %d markings for %d orbits", c.name, got, c.orbits)
		}
	}
}

// pairs returns a net in which any worker may take any tool.
func pairs(workers, tools int) string {
	var text strings.Builder
	for w := range workers {
		fmt.Fprintf(&text, "pl free%d (1);", w)
		for t := range tools {
			fmt.Fprintf(&text, "tr take%d_%d free%[1]d tool%[2]d -> has%[1]d_%[2]d; tr drop%[1]d_%[2]d has%[1]d_%[2]d -> free%[1]d tool%[2]d;", w, t)
		}
	}
	for t := range tools {
		fmt.Fprintf(&text, "pl tool%d (1);", t)
	}
	return text.String()
}
