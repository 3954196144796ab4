package buchi

import (
	"math/rand/v2"
	"testing"

	"enpac/engine/internal/budget"
	"enpac/engine/internal/logic/ltl"
	"enpac/engine/internal/testkit/random"
	"enpac/engine/petri"
)

var forms = []Options{{}, {Heuristic: true}, {Compact: true}, {Compact: true, Heuristic: true}}

// word is a lasso of markings, which need not be a run of the net.
type word struct {
	rules    []petri.Rule
	markings []petri.Marking
	loop     int
}

func randomWord(rng *rand.Rand, net *petri.Net) word {
	w := word{rules: net.Rules(), markings: make([]petri.Marking, 1+rng.IntN(7))}
	w.loop = rng.IntN(len(w.markings))
	for i := range w.markings {
		w.markings[i] = make(petri.Marking, len(net.Places))
		for p := range net.Places {
			w.markings[i][p] = rng.Int64N(1 + rng.Int64N(4))
		}
	}
	return w
}

func (w word) satisfies(f *ltl.Formula) bool {
	return f.HoldsOn(len(w.markings), w.loop, func(a *ltl.Atom, i int) bool { return a.Holds(w.rules, w.markings[i]) })
}

// accepted searches the product of the word and the automaton, entered by the given edges, for an accepting cycle.
func (w word) accepted(a *Automaton, entry []Edge) bool {
	values := make([]uint64, len(w.markings))
	for i, m := range w.markings {
		for p, proposition := range a.Propositions {
			if proposition.HoldsIn(w.rules, m) {
				values[i] |= 1 << p
			}
		}
	}
	type pair struct{ state, next int }
	var reach func(edges []Edge, position int, seen map[pair]bool) map[pair]bool
	reach = func(edges []Edge, position int, seen map[pair]bool) map[pair]bool {
		next := position + 1
		if next == len(values) {
			next = w.loop
		}
		for _, e := range edges {
			if e.Matches(values[position]) && !seen[pair{e.To, next}] {
				seen[pair{e.To, next}] = true
				reach(a.States[e.To].Edges, next, seen)
			}
		}
		return seen
	}
	for p := range reach(entry, 0, map[pair]bool{}) {
		if a.States[p.state].Accepting && reach(a.States[p.state].Edges, p.next, map[pair]bool{})[p] {
			return true
		}
	}
	return false
}

func randomCase(seed uint64, depth int) (*rand.Rand, *petri.Net, *ltl.Formula) {
	rng := rand.New(rand.NewPCG(seed, 1))
	net := random.Net(rng, random.NetOptions{Shape: random.General, Size: 3})
	return rng, net, random.Formula(rng, net, random.FormulaOptions{Depth: depth, Atoms: 4})
}

func marked(place int) *ltl.Formula {
	return ltl.Of(&ltl.Atom{Terms: []ltl.Term{{Place: place, Coefficient: -1}}, Bound: -1})
}

func not(f *ltl.Formula) *ltl.Formula      { return ltl.New(ltl.Not, f) }
func next(f *ltl.Formula) *ltl.Formula     { return ltl.New(ltl.Next, f) }
func finally(f *ltl.Formula) *ltl.Formula  { return ltl.New(ltl.Finally, f) }
func globally(f *ltl.Formula) *ltl.Formula { return ltl.New(ltl.Globally, f) }
func and(fs ...*ltl.Formula) *ltl.Formula  { return ltl.Join(ltl.And, fs...) }
func or(fs ...*ltl.Formula) *ltl.Formula   { return ltl.Join(ltl.Or, fs...) }

func each(n int, part func(i int) *ltl.Formula) []*ltl.Formula {
	parts := make([]*ltl.Formula, n)
	for i := range parts {
		parts[i] = part(i)
	}
	return parts
}

func mustTranslate(t testing.TB, f *ltl.Formula, o Options) *Automaton {
	t.Helper()
	a, err := Translate(budget.Unlimited(), f, o)
	if err != nil {
		t.Fatal(err)
	}
	return a
}
