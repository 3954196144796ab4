package buchi

import (
	"context"
	"errors"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"enpac/engine/internal/budget"
	"enpac/engine/internal/budget/budgettest"
	"enpac/engine/internal/logic/ltl"
	"enpac/engine/internal/testkit/random"
	"enpac/engine/petri"
)

func TestAutomataAgreeWithFormulasOnLassos(t *testing.T) {
	universal := 0
	for seed := range random.Rounds(1200) {
		rng, net, f := randomCase(seed, 2+int(seed%4))
		for _, o := range []Options{{Heuristic: true}, {Compact: true}} {
			a := mustTranslate(t, f, o)
			checkAnnotations(t, a, o)
			for range 8 {
				w := randomWord(rng, net)
				if got, want := w.accepted(a, a.Initial), w.satisfies(f); got != want {
					t.Fatalf("seed %d, %+v: accepted %v, satisfied %v", seed, o, got, want)
				}
				for q, s := range a.States {
					if s.Universal {
						universal++
						if !w.accepted(a, s.Edges) {
							t.Fatalf("seed %d, %+v: universal state %d rejects a word", seed, o, q)
						}
					}
				}
			}
		}
	}
	if universal < 1000 {
		t.Errorf("only %d words were tried on universal states", universal)
	}
}

// steps returns the length of the shortest path of at least one edge from q to each state that has one.
func steps(a *Automaton, q int) map[int]int {
	lengths := map[int]int{}
	for level, length := []int{q}, 1; len(level) > 0; length++ {
		var following []int
		for _, from := range level {
			for _, e := range a.States[from].Edges {
				if lengths[e.To] == 0 {
					lengths[e.To], following = length, append(following, e.To)
				}
			}
		}
		level = following
	}
	return lengths
}

func checkAnnotations(t *testing.T, a *Automaton, o Options) {
	t.Helper()
	if len(a.States) > 40 {
		return
	}
	paths := make([]map[int]int, len(a.States))
	for q := range a.States {
		paths[q] = steps(a, q)
	}
	entering := map[int]Label{}
	for q, s := range a.States {
		distance := -1
		for goal, other := range a.States {
			if together := goal == q || paths[q][goal] > 0 && paths[goal][q] > 0; together != (s.Component == other.Component) {
				t.Fatalf("states %d and %d have the wrong components", q, goal)
			}
			switch length := paths[q][goal]; {
			case !other.Accepting || paths[goal][goal] == 0:
			case goal == q:
				distance = 0
			case length > 0 && (distance < 0 || length < distance):
				distance = length
			}
		}
		if distance < 0 || s.Distance != distance {
			t.Fatalf("state %d has distance %d, want %d", q, s.Distance, distance)
		}
		for _, e := range slices.Concat(s.Edges, a.Initial) {
			if label, ok := entering[e.To]; ok && label != e.Label && !o.Compact {
				t.Fatalf("state %d is entered by two labels", e.To)
			}
			entering[e.To] = e.Label
		}
	}
}

func TestHeuristicOnlySortsEdges(t *testing.T) {
	reordered := 0
	for seed := range uint64(300) {
		_, _, f := randomCase(seed, 4)
		want, got := mustTranslate(t, f, Options{}), mustTranslate(t, f, Options{Heuristic: true})
		if !reflect.DeepEqual(want, got) {
			reordered++
		}
		weight := func(e Edge) int { return 10*want.States[e.To].Distance + e.Size() }
		for _, s := range append(want.States, State{Edges: want.Initial}) {
			slices.SortStableFunc(s.Edges, func(x, y Edge) int { return weight(x) - weight(y) })
		}
		if !reflect.DeepEqual(want, got) {
			t.Fatalf("seed %d: got %+v, want %+v", seed, got, want)
		}
	}
	if reordered < 20 {
		t.Errorf("the heuristic changed only %d automata", reordered)
	}
}

func TestCompactSizes(t *testing.T) {
	a, b, c := marked(0), marked(1), marked(2)
	often := func(f *ltl.Formula) *ltl.Formula { return globally(finally(f)) }
	atMost := func(k int64) *ltl.Formula { return ltl.Of(&ltl.Atom{Terms: []ltl.Term{{Coefficient: 1}}, Bound: k}) }
	for name, test := range map[string]struct {
		f      *ltl.Formula
		states int
	}{
		"false":               {ltl.Constant(false), 0},
		"true":                {ltl.Constant(true), 1},
		"G a":                 {globally(a), 1},
		"a U b":               {ltl.New(ltl.Until, a, b), 2},
		"G F a":               {often(a), 2},
		"F G a":               {finally(globally(a)), 2},
		"G (a -> F b)":        {globally(ltl.New(ltl.Implies, a, finally(b))), 2},
		"GF a & GF b & GF c":  {and(often(a), often(b), often(c)), 4},
		"F a & F b":           {and(finally(a), finally(b)), 4},
		"G (a & X b) & GF !b": {and(globally(and(a, next(b))), often(not(b))), 0},
		"related atoms":       {and(often(and(b, not(atMost(3)))), globally(or(not(b), atMost(1)))), 0},
	} {
		if got := mustTranslate(t, test.f, Options{Compact: true}); len(got.States) != test.states {
			t.Errorf("%s: %d states, want %d", name, len(got.States), test.states)
		}
	}
}

func TestWeakComponentsAreUniform(t *testing.T) {
	// Each a is followed by b: a safety property, with a cycle through two states.
	a := mustTranslate(t, globally(or(not(marked(0)), next(marked(1)))), Options{Compact: true})
	if len(a.States) != 2 || !a.States[0].Accepting || !a.States[1].Accepting {
		t.Errorf("got %+v", a.States)
	}
}

func TestLargeFormulas(t *testing.T) {
	net := &petri.Net{Places: make([]petri.Place, 200)}
	chain, delayed := marked(0), marked(0)
	for i := range 100 {
		chain, delayed = ltl.New(ltl.Equiv, marked(i+1), chain), next(delayed)
	}
	clauses := func(n int) *ltl.Formula {
		return and(each(n, func(i int) *ltl.Formula { return or(not(marked(2*i)), not(marked(2*i+1))) })...)
	}
	rng := rand.New(rand.NewPCG(1, 2))
	for name, f := range map[string]*ltl.Formula{
		"200 atoms":  ltl.New(ltl.Until, clauses(100), marked(0)),
		"2^30 terms": ltl.New(ltl.Until, clauses(30), marked(0)),
		"nested <->": globally(finally(chain)),
		"100 X":      or(delayed, globally(finally(marked(1)))),
		"64 atoms":   or(each(64, func(i int) *ltl.Formula { return globally(marked(i)) })...),
		"80 marks": or(each(40, func(i int) *ltl.Formula {
			return and(finally(marked(i)), finally(not(marked(i+1))), globally(marked(41)))
		})...),
		"8 times fair": and(each(8, func(i int) *ltl.Formula { return globally(finally(marked(i))) })...),
	} {
		for _, o := range forms[1:3] {
			a := mustTranslate(t, f, o)
			for range 20 {
				if w := randomWord(rng, net); w.accepted(a, a.Initial) != w.satisfies(f) {
					t.Fatalf("%s, %+v: the automaton and the formula disagree", name, o)
				}
			}
		}
	}
}

func TestLimits(t *testing.T) {
	eventualities := func(n int) *ltl.Formula {
		return and(each(n, func(i int) *ltl.Formula { return finally(marked(i)) })...)
	}
	for _, o := range forms {
		if _, err := Translate(budget.Unlimited(), eventualities(65), o); !errors.Is(err, budget.ErrSize) {
			t.Errorf("65 propositions: got %v", err)
		}
		if _, err := Translate(budgettest.CancelledAfter(100), eventualities(40), o); !errors.Is(err, context.Canceled) {
			t.Errorf("2^40 states: got %v", err)
		}
		// Whichever stage a limit stops, the result is an error and the budget is whole again.
		for bytes, done := int64(100), false; !done; bytes += bytes / 8 {
			b := budget.New(t.Context(), bytes)
			a, err := Translate(b, eventualities(4), o)
			done = err == nil
			if done != (a != nil) || !done && !errors.Is(err, budget.ErrMemory) || b.Used() != 0 {
				t.Fatalf("%d bytes: error %v, %d still reserved", bytes, err, b.Used())
			}
		}
		for polls, done := 0, false; !done; polls++ {
			_, err := Translate(budgettest.CancelledAfter(polls), eventualities(5), o)
			done = err == nil
			if !done && !errors.Is(err, context.Canceled) {
				t.Fatalf("%d polls: got %v", polls, err)
			}
		}
	}
}

func TestRestrictKeepsTheWordsThatAvoidTheDroppedEdges(t *testing.T) {
	shrunk := 0
	for seed := range random.Rounds(400) {
		rng, net, f := randomCase(seed, 4)
		a, w := mustTranslate(t, f, forms[seed%4]), randomWord(rng, net)
		restricted, err := a.Restrict(budget.Unlimited(), func(_ int, e Edge) bool { return w.satisfies(finally(a.Formula(e.Label))) })
		if err != nil {
			t.Fatal(err)
		}
		checkAnnotations(t, restricted, Options{Compact: true})
		if w.accepted(restricted, restricted.Initial) != w.satisfies(f) {
			t.Fatalf("seed %d: the verdict changed", seed)
		}
		if len(restricted.States) < len(a.States) {
			shrunk++
		}
	}
	if shrunk < 100 {
		t.Errorf("only %d automata lost a state", shrunk)
	}
}

func BenchmarkTranslate(b *testing.B) {
	formulas := make([]*ltl.Formula, 100)
	for seed := range formulas {
		_, _, formulas[seed] = randomCase(uint64(seed), 4)
	}
	for name, o := range map[string]Options{"paper": {Heuristic: true}, "compact": {Compact: true}} {
		b.Run(name, func(b *testing.B) {
			for i := 0; b.Loop(); i++ {
				mustTranslate(b, formulas[i%len(formulas)], o)
			}
		})
	}
}
