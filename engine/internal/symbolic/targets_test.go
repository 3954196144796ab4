package symbolic

import (
	"math/rand/v2"
	"slices"
	"testing"

	"enpac/engine/internal/budget"
	"enpac/engine/internal/logic/ltl"
	"enpac/engine/internal/symbolic/mdd"
	"enpac/engine/internal/testkit/random"
	"enpac/engine/internal/testkit/reference"
	"enpac/engine/petri"
)

// randomGraph returns the graph of a net in a random grouping of its places, which the caller must close.
func randomGraph(rng *rand.Rand, net *petri.Net) *Graph {
	b := budget.Unlimited()
	s := NewSpace(b, randomGroups(rng, net), len(net.Places))
	defer s.Close()
	all := s.newSaturation(s.Events(net.Rules()), 0).run(s.Only(net.InitialMarking()))
	r := &Reachable{Encoding: s.Encoding, Diagram: s.Export(all, len(s.Levels))}
	return r.Graph(b, net.Rules(), net.InitialMarking())
}

func randomCondition(rng *rand.Rand, net *petri.Net, depth int) *ltl.Formula {
	if depth == 0 && rng.IntN(10) == 0 {
		return ltl.Constant(rng.IntN(2) == 0)
	}
	if depth == 0 {
		return ltl.Of(random.Atom(rng, net))
	}
	op := []ltl.Op{ltl.Not, ltl.And, ltl.Or, ltl.Implies, ltl.Equiv}[rng.IntN(5)]
	if op == ltl.Not {
		return ltl.New(op, randomCondition(rng, net, depth-1))
	}
	return ltl.New(op, randomCondition(rng, net, depth-1), randomCondition(rng, net, rng.IntN(depth)))
}

func satisfying(net *petri.Net, markings []petri.Marking, f *ltl.Formula) []petri.Marking {
	return slices.DeleteFunc(slices.Clone(markings), func(m petri.Marking) bool {
		return !f.HoldsOn(1, 0, func(a *ltl.Atom, _ int) bool { return reference.AtomHolds(net, a, m) })
	})
}

func endOf(t *testing.T, net *petri.Net, run []int) petri.Marking {
	t.Helper()
	m := net.InitialMarking()
	for _, transition := range run {
		var enabled bool
		if m, enabled = reference.Fire(net, m, transition); !enabled {
			t.Fatalf("%v is no run", run)
		}
	}
	return m
}

// reachableFrom lists the markings of the net when it starts in another.
func reachableFrom(net *petri.Net, m petri.Marking) []petri.Marking {
	moved := *net
	moved.Places = slices.Clone(net.Places)
	for p := range m {
		moved.Places[p].Initial = m[p]
	}
	markings, _ := reference.Markings(&moved, 300)
	return markings
}

func TestConditionsSelectTheirMarkingsAndRunsLeadThere(t *testing.T) {
	forRandomNets(t, 300, func(rng *rand.Rand, net *petri.Net, markings []petri.Marking) {
		g := randomGraph(rng, net)
		defer g.Close()
		f := randomCondition(rng, net, rng.IntN(4))
		want, set := satisfying(net, markings, f), g.Where(g.All, f)
		if missed := g.Missed(g.All, []*ltl.Formula{f}); (len(missed) == 1) != (len(want) == 0) || g.Size(set).Int64() != int64(len(want)) {
			t.Fatalf("missed %v, and selected %v markings of %d", missed, g.Size(set), len(want))
		}
		if len(want) == 0 {
			return
		}
		expectMarkings(t, g.Space, set, want)
		if end := endOf(t, net, g.Steps(g.Transitions()).RunTo(set)); !g.Contains(set, g.vector(g.Meter, end)) || g.Err() != nil {
			t.Errorf("the run ends in %v; error %v", end, g.Err())
		}
	})
}

func TestAnInterruptedClosureIsAPartWithPathsAndSpoilsNoLaterOne(t *testing.T) {
	partial := 0
	forRandomNets(t, 200, func(rng *rand.Rand, net *petri.Net, markings []petri.Marking) {
		g := randomGraph(rng, net)
		defer g.Close()
		target := markings[rng.IntN(len(markings))]
		goal, steps := g.Only(target), g.Steps(g.Transitions())
		var part mdd.Node
		g.Briefly(rng.Int64N(3000), func() { part = steps.Closure(Backward, goal, g.All) })
		at := g.Pick(part, len(g.Levels))
		if steps.Path(nil, at, goal, part); !g.Contains(goal, at) || g.Err() != nil {
			t.Errorf("no path within the part; error %v", g.Err())
		}
		whole := steps.Closure(Backward, goal, g.All)
		if part != whole {
			partial++
		}
		if len(markings) <= 60 {
			expectMarkings(t, g.Space, whole, slices.DeleteFunc(slices.Clone(markings), func(m petri.Marking) bool {
				return !slices.ContainsFunc(reachableFrom(net, m), func(later petri.Marking) bool { return slices.Equal(later, target) })
			}))
		}
	})
	if partial < 20 {
		t.Errorf("only %d closures were cut short", partial)
	}
}

func TestGreatestAgreesWithReference(t *testing.T) {
	forRandomNets(t, 100, func(rng *rand.Rand, net *petri.Net, markings []petri.Marking) {
		g := randomGraph(rng, net)
		defer g.Close()
		terms := random.Atom(rng, net).Terms
		values := make([]int64, len(markings))
		for i, m := range markings {
			for _, term := range terms {
				values[i] += term.Coefficient * m[term.Place]
			}
		}
		if got := g.Greatest(g.All, terms); got != slices.Max(values) {
			t.Errorf("%v: got %d, want %d", terms, got, slices.Max(values))
		}
	})
}

func TestTrappedAgreesWithReference(t *testing.T) {
	outcomes := map[bool]int{}
	forRandomNets(t, 300, func(rng *rand.Rand, net *petri.Net, markings []petri.Marking) {
		if len(markings) > 60 {
			return
		}
		conditions := make([]*ltl.Formula, 1+rng.IntN(4))
		for i := range conditions {
			conditions[i] = randomCondition(rng, net, rng.IntN(2))
		}
		outOfReach := func(m petri.Marking, f *ltl.Formula) bool { return len(satisfying(net, reachableFrom(net, m), f)) == 0 }
		want := slices.ContainsFunc(markings, func(m petri.Marking) bool {
			return slices.ContainsFunc(conditions, func(f *ltl.Formula) bool { return outOfReach(m, f) })
		})
		g := randomGraph(rng, net)
		defer g.Close()
		missed, run := g.Trapped(conditions)
		if want != (len(missed) > 0) || g.Err() != nil {
			t.Fatalf("missed %v, want some: %v; error %v", missed, want, g.Err())
		}
		for _, i := range missed {
			if !outOfReach(endOf(t, net, run), conditions[i]) {
				t.Errorf("condition %d can be reached after %v", i, run)
			}
		}
		outcomes[want]++
	})
	if min(outcomes[true], outcomes[false]) < 20 {
		t.Errorf("too few of one outcome: %v", outcomes)
	}
}
