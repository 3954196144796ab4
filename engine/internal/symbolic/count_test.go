package symbolic

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"enpac/engine/internal/budget"
	"enpac/engine/internal/budget/budgettest"
	"enpac/engine/internal/testkit/random"
	"enpac/engine/internal/testkit/reference"
	"enpac/engine/petri"
)

func expectCounts(t *testing.T, net *petri.Net) {
	t.Helper()
	want, finished := reference.Count(net, 500)
	if !finished {
		return
	}
	b := budget.Unlimited()
	c, err := Count(b, described(net), len(net.Places))
	got := fmt.Sprint(c.Markings, c.Edges, c.Dead, c.InPlace, c.InMarking)
	if err != nil || b.Used() != 0 || got != fmt.Sprint(want.Markings, want.Edges, want.DeadMarkings, want.MaxTokensInPlace, want.MaxTokensInMarking) {
		t.Fatalf("got %s, error %v, %d bytes in use; want %+v of %+v", got, err, b.Used(), want, net)
	}
}

func TestCountAgreesWithReference(t *testing.T) {
	forRandomNets(t, 300, func(_ *rand.Rand, net *petri.Net, _ []petri.Marking) { expectCounts(t, net) })
}

// mostlyMoves returns a net in which many places can be pooled, and many just cannot.
func mostlyMoves(rng *rand.Rand) *petri.Net {
	net := &petri.Net{Places: make([]petri.Place, 3+rng.IntN(6))}
	arcs := func(n int) (list []petri.Arc) {
		for _, p := range slices.Sorted(slices.Values(rng.Perm(len(net.Places))[:n])) {
			list = append(list, petri.Arc{Place: p, Weight: 1 + rng.Int64N(12)/11})
		}
		return list
	}
	most := 1 + 2*rng.Int64N(2)
	for _, arc := range arcs(1 + rng.IntN(3)) {
		net.Places[arc.Place].Initial = 1 + rng.Int64N(most)
	}
	for range 2 + rng.IntN(9) {
		t := petri.Transition{In: arcs(1), Out: arcs(1)}
		switch rng.IntN(16) {
		case 0, 1:
			t.In, t.Out = arcs(2), arcs(rng.IntN(3))
		case 2:
			t.Out = arcs(2)
		case 3:
			t.Read = arcs(1)
		case 4:
			t.Inhibit = arcs(1)
		case 5:
			t.Reset = []int{rng.IntN(len(net.Places))}
		case 6:
			t.In, t.Out, t.Read = nil, nil, arcs(rng.IntN(3))
		}
		net.Transitions = append(net.Transitions, t)
	}
	return net
}

func TestPoolsKeepEveryCount(t *testing.T) {
	rounds, pooled := random.Rounds(1000), uint64(0)
	for seed := range rounds {
		net := mostlyMoves(rand.New(rand.NewPCG(seed, 18)))
		expectCounts(t, net)
		p := newPools(budget.Unlimited().Meter(1), net.InitialMarking(), net.Rules(), len(net.Places))
		if slices.ContainsFunc(p.members, func(members []int) bool { return len(members) > 2 }) {
			pooled++
		}
	}
	if pooled < rounds/25 {
		t.Errorf("only %d of %d nets had a pool of three places", pooled, rounds)
	}
}

func TestCountsOfAnySize(t *testing.T) {
	const places, tokens = 30, 1_000_000_000_000
	c, err := Count(budget.Unlimited(), described(ring(places, tokens)), places)
	markings := new(big.Int).Binomial(tokens+places-1, places-1)
	edges := new(big.Int).Binomial(tokens+places-2, places-1)
	edges.Mul(edges, big.NewInt(places))
	if err != nil || c.Markings.Cmp(markings) != 0 || c.Edges.Cmp(edges) != 0 || c.Dead.Sign() != 0 || c.InPlace != tokens {
		t.Errorf("got %+v and %v, want %v markings and %v edges", c, err, markings, edges)
	}
}

// gatedRing is a ring whose transitions all read one place that changes, so that nothing can be pooled.
func gatedRing(places int, tokens int64) *petri.Net {
	net := ring(places, tokens)
	gate := []petri.Arc{{Place: places, Weight: 1}}
	for t := range net.Transitions {
		net.Transitions[t].Read = gate
	}
	net.Places, net.Transitions = append(net.Places, petri.Place{Initial: 1}), append(net.Transitions, petri.Transition{In: gate})
	return net
}

func TestCountUnderEveryLimit(t *testing.T) {
	// Thirty tokens lie in five places in 34 choose 4 ways, with the gate open or shut.
	const ways = 46376
	net := described(gatedRing(5, 30))
	finishes := func(b *budget.Budget, allowed error) bool {
		c, err := Count(b, net, len(net.Places))
		if err == nil && (c.Markings.Int64() != 2*ways || c.Dead.Int64() != ways) || err != nil && !errors.Is(err, allowed) || b.Used() != 0 {
			t.Fatalf("got %+v, error %v, %d bytes in use", c, err, b.Used())
		}
		return err == nil
	}
	for reports := 0; !finishes(budgettest.CancelledAfter(reports), context.Canceled); {
		reports += 1 + reports/16
	}
	for limit := int64(1); !finishes(budget.New(context.Background(), limit), budget.ErrMemory); {
		limit += 1 + limit/8
	}
}

func TestUnboundedNetEndsAtTheMemoryLimit(t *testing.T) {
	net := &petri.Net{Places: make([]petri.Place, 1), Transitions: []petri.Transition{{Out: []petri.Arc{{Place: 0, Weight: 1}}}}}
	if _, err := Count(budget.New(context.Background(), 1<<20), described(net), 1); !errors.Is(err, budget.ErrMemory) {
		t.Errorf("got %v", err)
	}
	net.Transitions[0].Out[0].Weight = 1 << 61
	if _, err := Count(budget.Unlimited(), described(net), 1); !errors.Is(err, budget.ErrSize) {
		t.Errorf("got %v after an overflow", err)
	}
}
