package prove

import (
	"strings"
	"testing"

	"enpac/engine/internal/budget"
	"enpac/engine/internal/logic/buchi"
	"enpac/engine/internal/logic/ltl"
	"enpac/engine/internal/logic/rewrite"
	"enpac/engine/internal/logic/syntax"
	"enpac/engine/internal/read/tina"
	"enpac/engine/internal/structural/invariant"
	"enpac/engine/internal/structural/lp"
	"enpac/engine/petri"
)

func parse(t *testing.T, netText, formulaText string) (*petri.Net, *ltl.Formula) {
	t.Helper()
	document, err := tina.Read(budget.Unlimited(), []byte(strings.ReplaceAll(netText, ";", "\n")))
	if err != nil {
		t.Fatal(err)
	}
	f, err := syntax.Parse(formulaText, document.Net, nil)
	if err != nil {
		t.Fatal(err)
	}
	return document.Net, rewrite.Simplify(f)
}

type rewriting struct{ name, net, formula, want string }

func checkRewritings(t *testing.T, cases []rewriting, simplify func(*petri.Net, *ltl.Formula) *ltl.Formula) {
	t.Helper()
	for _, c := range cases {
		net, f := parse(t, c.net, c.formula)
		_, want := parse(t, c.net, c.want)
		if got := syntax.Print(rewrite.Simplify(simplify(net, f)), net); got != syntax.Print(want, net) {
			t.Errorf("%s: %s became %s, want %s", c.name, c.formula, got, c.want)
		}
	}
}

const (
	choice = "pl a (1); pl b (1); tr t a -> q; tr u b -> r"
	// Two processes, each of which enters only while the other is idle. No invariant says so.
	exclusion = "pl i1 (9); pl i2 (9); tr e1 i1*9 i2?9 -> c1*9; tr l1 c1*9 -> i1*9; tr e2 i2*9 i1?9 -> c2*9; tr l2 c2*9 -> i2*9"
	pool      = "pl idle (1000000000); tr start idle -> busy; tr finish busy -> done"
	workers   = "pl idle (1000000000); tr start idle -> busy; tr finish busy -> idle"
)

func TestInitial(t *testing.T) {
	checkRewritings(t, []rewriting{
		{"initial marking", choice, "a & G F q", "G F q"},
		{"every successor", choice, "X (q | r)", "true"},
		{"only some successors", choice, "X q", "X q"},
		{"a dead marking repeats", choice, "X X X X (q & r)", "true"},
		{"fails soon on every run", choice, "G a", "false"},
		{"X that only waits", workers, "X X F (busy > 500)", "F (busy > 500)"},
		{"X that does not wait", workers, "X F (idle = 1000000000)", "X F (idle = 1000000000)"},
		{"a successor overflows", "pl p (9223372036854775807); tr t -> p", "X (p > 0)", "X (p > 0)"},
	}, func(net *petri.Net, f *ltl.Formula) *ltl.Formula { return Initial(budget.Unlimited(), net, f) })
}

func TestConstants(t *testing.T) {
	checkRewritings(t, []rewriting{
		{"state equation", pool, "G (busy + done <= 1000000000)", "true"},
		{"reachable after many firings", pool, "G (done < 1000000000)", "G (done < 1000000000)"},
		{"part of a formula", pool, "F (done > 1000000000) | G F busy", "G F busy"},
		{"never dead", workers, "G !deadlock", "true"},
		{"parity", "pl p (1001); tr t p*2 ->; tr u -> p*4", "G (p != 500)", "true"},
		{"last firing", exclusion, "G !(c1 & c2)", "true"},
		{"a loop arc is a test", "pl p (5); tr t p*6 -> p*6 q", "G !q", "true"},
		{"inhibitor arc", "pl p (1); tr t p?-1000 -> p", "G (p <= 1000)", "true"},
		{"inhibitor arc, reachable", "pl p (1); tr t p?-1000 -> p", "G (p <= 999)", "G (p <= 999)"},
		{"past 2^31", "pl p (2147483648); tr t p -> p", "G (p >= 1)", "true"},
		{"past 2^53", "pl p (9007199254740993); tr t p -> q", "G (q <= 9007199254740992)", "G (q <= 9007199254740992)"},
	}, func(net *petri.Net, f *ltl.Formula) *ltl.Formula {
		return Constants(budget.Unlimited(), net, invariant.Declared(net), f)
	})
}

func proves(b *budget.Budget, t *testing.T, netText, formulaText string) bool {
	t.Helper()
	net, f := parse(t, netText, formulaText)
	automaton, err := buchi.Translate(budget.Unlimited(), rewrite.Negate(f), buchi.Options{Compact: true})
	if err != nil {
		t.Fatal(err)
	}
	return len(Prune(b, b, net, analyse(t, net), automaton).Initial) == 0
}

func TestPrune(t *testing.T) {
	for _, c := range []struct {
		name, net, formula string
		holds              bool
	}{
		{"must end dead", pool, "F G deadlock", true},
		{"every dead marking", pool, "F G (done = 1000000000)", true},
		{"a dead marking violates", pool, "G F busy", false},
		{"stable proposition", pool, "G (done > 500 -> G (done > 500))", true},
		{"one step", workers, "G (busy > 500 -> X (busy >= 500))", true},
		{"one step, false", workers, "G (busy > 500 -> X (busy > 500))", false},
		{"must be passed on the way", pool, "F (busy > 0)", true},
		{"need not be passed", pool, "F (busy > 1)", false},
		{"every cycle fires it", workers, "G F fireable(finish)", true},
		{"no fairness", workers + "; pl s (1); tr spin s -> s", "G F fireable(finish)", false},
		{"a run that grows for ever", "pl a (1); tr grow a -> a p; tr stop a -> b", "F b", false},
		{"few firings", workers, "X X X (busy <= 3)", true},
		{"few firings, false", workers, "X X X (busy <= 2)", false},
		{"a transition without arcs", "pl p (1); tr t ->; tr u p -> q", "F q", false},
		{"no transition", "pl p (1)", "G (p & X p & deadlock)", true},
	} {
		if proves(budget.Unlimited(), t, c.net, c.formula) != c.holds {
			t.Errorf("%s: proving %s gave %t", c.name, c.formula, !c.holds)
		}
	}
}

// Each goal has a solution of the state equation, but no run, and one kind of lemma shows it.
func TestLemmas(t *testing.T) {
	traps := func(e *equation, fired []bool) int { return e.refineByTraps(fired, fired) }
	for _, c := range []struct {
		name, net, goal string
		refine          func(e *equation, fired []bool) int
	}{
		{"marked trap", "pl a (1); pl b (1); tr t a b?1 ->; tr u b a?1 ->", "!a & !b", traps},
		{"trap that gets marked", "pl s (1); tr fill s -> a b; tr t a b?1 ->; tr u b a?1 ->", "!s & !a & !b", traps},
		{"siphon", "pl key (1); tr open key -> a; tr t a -> b q; tr u b -> a", "q & key", (*equation).refineBySiphons},
	} {
		net, goal := parse(t, c.net, c.goal)
		e := newEquation(newModel(budget.Unlimited().Meter(1), net, invariant.Declared(net)))
		lemmas := 0
		for e.solver.Solve(firstEffort, 0, e.encode(goal, nil)) != lp.Infeasible {
			added := c.refine(e, e.firedClasses())
			lemmas += added
			if added == 0 || lemmas > 10 {
				t.Fatalf("%s: not refuted after %d lemmas", c.name, lemmas)
			}
		}
		if lemmas == 0 {
			t.Errorf("%s: no lemma was needed", c.name)
		}
	}
}

func TestPairsBoundWhatNoInvariantDoes(t *testing.T) {
	// A walker, two tokens high, steps onto single tokens and burns its bridges.
	net, f := parse(t, "pl a (2); pl b (1); pl c (1); tr ab a*2 b -> b*2; tr ac a*2 c -> c*2; tr bc b*2 c -> c*2; tr cb c*2 b -> b*2", "G (b <= 2)")
	r := newPairs(newModel(budget.Unlimited().Meter(1), net, invariant.Declared(net)))
	r.advance(firstEffort)
	if b := f.Atoms()[0].Terms[0].Place; !r.closed || r.with[r.rangeOf(b, 3)].Has(r.rangeOf(b, 3)) {
		t.Error("b may hold three tokens")
	}
}

func TestMemoryIsAccountedAndGivenBack(t *testing.T) {
	for _, most := range []int64{100, 1 << 30} {
		b := budget.New(t.Context(), most)
		if proved := proves(b, t, pool, "F G deadlock"); proved != (most > 100) || b.Used() != 0 {
			t.Errorf("with %d bytes: proved %t, and %d bytes stay reserved", most, proved, b.Used())
		}
	}
}

func TestSharedSubformulasDoNotExplode(t *testing.T) {
	net, f := parse(t, choice, "q")
	for range 200 {
		f = ltl.New(ltl.Equiv, f, f)
	}
	if Initial(budget.Unlimited(), net, f).Op != ltl.True || Constants(budget.Unlimited(), net, invariant.Declared(net), f) != f {
		t.Error("Initial must decide the formula operand by operand, and Constants leave it alone")
	}
}
