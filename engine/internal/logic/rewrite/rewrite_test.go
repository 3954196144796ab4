package rewrite

import (
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"enpac/engine/internal/logic/ltl"
	"enpac/engine/internal/logic/syntax"
	"enpac/engine/internal/testkit/random"
	"enpac/engine/petri"
)

var abc = &petri.Net{
	Places:      []petri.Place{{ID: "a"}, {ID: "b"}, {ID: "c"}},
	Transitions: []petri.Transition{{ID: "t"}, {ID: "u"}},
}

func parse(t *testing.T, text string) *ltl.Formula {
	t.Helper()
	f, err := syntax.Parse(text, abc, nil)
	if err != nil {
		t.Fatal(err)
	}
	return f
}

// describe prints f with the operands of each connective sorted.
func describe(f *ltl.Formula) string {
	if f.Op == ltl.Atomic {
		return syntax.Print(f, abc)
	}
	var args []string
	for _, arg := range f.Args {
		args = append(args, describe(arg))
	}
	if f.Op == ltl.And || f.Op == ltl.Or {
		slices.Sort(args)
	}
	text := []string{"true", "false", "", "!", "&", "|", "->", "<->", "X", "F", "G", "U", "R", "W"}[f.Op]
	for _, arg := range args {
		text += "(" + arg + ")"
	}
	return text
}

func TestRules(t *testing.T) {
	for text, want := range map[string]string{
		"G true": "true", "G false": "false", "F true": "true", "F false": "false", "X true": "true", "X false": "false",
		"a U true": "true", "a U false": "false", "true | a": "true", "false & a": "false",
		"true U a": "F a", "false R a": "G a", "a W false": "G a", "!a U a": "F a",
		"F F a": "F a", "F G F a": "G F a", "a U F b": "F b", "X G F a": "G F a", "G F X a": "G F a",
		"F (a U b)": "F b", "a U (a U b)": "a U b", "(a U b) U b": "a U b",
		"X a U X b": "X (a U b)", "X a & X b": "X (a & b)", "F X a": "X F a",
		"F a | F b": "F (a | b)", "G a & G b": "G (a & b)", "G F a | G F b": "G F (a | b)",
		"(a U b) | (a U c)": "a U (b | c)", "(a U c) & (b U c)": "(a & b) U c",
		"F (a & G F b)": "F a & G F b", "a & (a | b)": "a", "G a & F a": "G a", "G a & F !a": "false",
		"a >= 0": "true", "a + b < 0": "false", "2*a <= 5 & a > 2": "false", "a <= 1 | a <= 3": "a <= 3",
		"a <= b | a > b": "true", "a + b <= 1 & a >= 2": "false", "-2*a <= -3": "a >= 2",
		"fireable(t) | fireable(t, u)": "fireable(t, u)", "deadlock & fireable(t)": "false",
	} {
		// Only the atoms of the expected form are normalised.
		expected := parse(t, want).MapAtoms(func(a *ltl.Atom) *ltl.Formula { return Simplify(ltl.Of(a)) })
		if got := Simplify(parse(t, text)); describe(got) != describe(expected) {
			t.Errorf("%s: got %s, want %s", text, syntax.Print(got, abc), want)
		}
	}
}

func TestSplits(t *testing.T) {
	if got := Conjuncts(parse(t, "X G (a & (b U c)) & F (a & b & !c)")); len(got) != 3 {
		t.Errorf("%d conjuncts, want 3", len(got))
	}
	if got := Disjuncts(parse(t, "G F (a | b) | G (!a | c)")); len(got) != 3 {
		t.Errorf("%d disjuncts, want 3", len(got))
	}
}

func TestRewritingKeepsTheMeaning(t *testing.T) {
	for seed := range random.Rounds(3000) {
		rng := rand.New(rand.NewPCG(seed, 0))
		net := random.Net(rng, random.NetOptions{Shape: random.General, Size: 2})
		f := random.Formula(rng, net, random.FormulaOptions{Depth: 2 + int(seed%4)})
		simple := Simplify(f)
		for _, g := range simple.Subformulas() {
			if g.Op == ltl.Implies || g.Op == ltl.Equiv || g.Op == ltl.WeakUntil || g.Op == ltl.Not && g.Args[0].Op != ltl.Atomic {
				t.Fatalf("seed %d: %s is not in normal form", seed, syntax.Print(simple, net))
			}
		}
		equivalents := []*ltl.Formula{
			simple, ltl.New(ltl.Not, Negate(f)), ltl.Join(ltl.And, Conjuncts(f)...), ltl.Join(ltl.Or, Disjuncts(f)...),
		}
		rules := net.Rules()
		for range 6 {
			word := make([]petri.Marking, 1+rng.IntN(6))
			for i := range word {
				for range net.Places {
					word[i] = append(word[i], rng.Int64N(1+rng.Int64N(5)))
				}
			}
			loop := rng.IntN(len(word))
			value := func(a *ltl.Atom, i int) bool { return a.Holds(rules, word[i]) }
			want := f.HoldsOn(len(word), loop, value)
			for _, g := range equivalents {
				if g.HoldsOn(len(word), loop, value) != want {
					t.Fatalf("seed %d: %s became %s", seed, syntax.Print(f, net), syntax.Print(g, net))
				}
			}
		}
	}
}

func TestExtremeNumbersKeepTheirMeaning(t *testing.T) {
	extremes := []int64{math.MinInt64, math.MinInt64 + 1, -3, -1, 1, 2, math.MaxInt64}
	for _, c := range extremes {
		for _, d := range extremes {
			for _, bound := range extremes {
				f := ltl.Of(&ltl.Atom{Terms: []ltl.Term{{Place: 0, Coefficient: c}, {Place: 1, Coefficient: d}}, Bound: bound})
				for _, m := range []petri.Marking{{0, 0}, {1, 0}, {1, 2}, {math.MaxInt64, 1}} {
					if Simplify(f).HoldsIn(nil, m) != f.HoldsIn(nil, m) {
						t.Fatalf("%+v in %v", f.Atom, m)
					}
				}
			}
		}
	}
}

func TestNestedEquivalencesStaySmallAndRepeatable(t *testing.T) {
	const depth = 300
	f := ltl.Constant(true)
	for p := range depth {
		f = ltl.New(ltl.Equiv, ltl.New(ltl.Finally, ltl.Of(&ltl.Atom{Terms: []ltl.Term{{Place: p, Coefficient: 1}}})), f)
	}
	if size := len(Negate(f).Subformulas()); size > 12*depth {
		t.Errorf("%d nodes", size)
	}
	if !reflect.DeepEqual(Negate(f), Negate(f)) {
		t.Error("two results differ")
	}
}
