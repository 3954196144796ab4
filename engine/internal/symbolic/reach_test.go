package symbolic

import (
	"context"
	"errors"
	"math/rand/v2"
	"testing"

	"enpac/engine/internal/budget"
	"enpac/engine/internal/budget/budgettest"
	"enpac/engine/internal/structural/invariant"
	"enpac/engine/internal/symbolic/mdd"
	"enpac/engine/internal/testkit/random"
	"enpac/engine/internal/testkit/reference"
	"enpac/engine/petri"
)

// forRandomNets calls test with nets of every shape that have few markings.
func forRandomNets(t *testing.T, rounds uint64, test func(*rand.Rand, *petri.Net, []petri.Marking)) {
	for seed := range random.Rounds(rounds) {
		rng := rand.New(rand.NewPCG(seed, 17))
		net := random.Net(rng, random.NetOptions{Size: 3 + rng.IntN(10)})
		if markings, finished := reference.Markings(net, 300); finished {
			test(rng, net, markings)
		}
		if t.Failed() {
			t.Fatalf("seed %d, a %s net", seed, net.Name)
		}
	}
}

func described(net *petri.Net) Net {
	return Net{Net: net, Rules: net.Rules(), Facts: func(b *budget.Budget) (*invariant.Facts, error) { return invariant.Analyse(b, net) }}
}

func randomGroups(rng *rand.Rand, net *petri.Net) (groups [][]int) {
	for places := rng.Perm(len(net.Places)); len(places) > 0; {
		n := min(1+rng.IntN(3), len(places))
		groups, places = append(groups, places[:n]), places[n:]
	}
	return groups
}

func expectMarkings(t *testing.T, s *Space, set mdd.Node, markings []petri.Marking) {
	t.Helper()
	if size := s.Size(set); s.Err() != nil || size.Int64() != int64(len(markings)) {
		t.Errorf("%v markings, want %d; error %v", size, len(markings), s.Err())
		return
	}
	for _, m := range markings {
		if !s.Contains(set, s.vector(s.Meter, m)) {
			t.Errorf("%v is missing", m)
		}
	}
	if picked := s.Pick(set, len(s.Levels)); !s.Contains(set, picked) {
		t.Errorf("picked %v, which is not in the set", picked)
	}
}

func TestReachAgreesWithReference(t *testing.T) {
	forRandomNets(t, 150, func(_ *rand.Rand, net *petri.Net, markings []petri.Marking) {
		b := budget.Unlimited()
		r, err := Reach(b, described(net))
		if err != nil || b.Used() != 0 {
			t.Fatalf("error %v, with %d bytes in use", err, b.Used())
		}
		s, set := r.Open(b)
		defer s.Close()
		expectMarkings(t, s, set, markings)
	})
}

func TestAnyGroupingAndTacticIsCorrect(t *testing.T) {
	forRandomNets(t, 150, func(rng *rand.Rand, net *petri.Net, markings []petri.Marking) {
		s := NewSpace(budget.Unlimited(), randomGroups(rng, net), len(net.Places))
		defer s.Close()
		job := s.newSaturation(s.Events(net.Rules()), tactic(rng.IntN(tactics)))
		// Collections on the way must lose nothing.
		job.pauseAt = 0
		job.pause = func() {
			job.collect()
			job.pauseAt = 2 * s.Meter.Steps()
		}
		expectMarkings(t, s, job.run(s.Only(net.InitialMarking())), markings)
	})
}

// ring returns a cycle of places around which some tokens move.
func ring(places int, tokens int64) *petri.Net {
	net := &petri.Net{Places: make([]petri.Place, places)}
	net.Places[0].Initial = tokens
	for p := range places {
		in, out := []petri.Arc{{Place: p, Weight: 1}}, []petri.Arc{{Place: (p + 1) % places, Weight: 1}}
		net.Transitions = append(net.Transitions, petri.Transition{In: in, Out: out})
	}
	return net
}

func TestSaturationUnderEveryLimit(t *testing.T) {
	// Forty tokens lie in six places in 45 choose 5 ways.
	const markings = 1221759
	net, groups := ring(6, 40), [][]int{{0}, {3}, {1}, {4}, {2}, {5}}
	try := func(b *budget.Budget, allowed error) (finished bool, peak int64) {
		s := NewSpace(b, groups, len(net.Places))
		size := s.Size(s.newSaturation(s.Events(net.Rules()), 0).run(s.Only(net.InitialMarking())))
		s.Close()
		if s.Err() == nil && size.Int64() != markings || s.Err() != nil && !errors.Is(s.Err(), allowed) || b.Used() != 0 {
			t.Fatalf("%v markings, error %v, %d bytes in use", size, s.Err(), b.Used())
		}
		return s.Err() == nil, b.Peak()
	}
	for reports := range 30 {
		if finished, _ := try(budgettest.CancelledAfter(reports), context.Canceled); finished {
			t.Errorf("not cancelled after %d reports", reports)
		}
	}
	_, peak := try(budget.Unlimited(), nil)
	for limit := int64(1); limit < peak/4; limit *= 3 {
		try(budget.New(context.Background(), limit), budget.ErrMemory)
	}
	if finished, _ := try(budget.New(context.Background(), peak-1), budget.ErrMemory); !finished {
		t.Errorf("the work did not fit into less than the %d bytes that it takes when it may", peak)
	}
}
