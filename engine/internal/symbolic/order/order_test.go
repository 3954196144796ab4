package order

import (
	"math/rand/v2"
	"slices"
	"testing"

	"enpac/engine/internal/budget"
	"enpac/engine/internal/structural/invariant"
	"enpac/engine/internal/testkit/random"
)

func TestEveryProposalHasEachPlaceOnce(t *testing.T) {
	for seed := range random.Rounds(40) {
		b, net := budget.Unlimited(), random.Net(rand.New(rand.NewPCG(seed, 19)), random.NetOptions{Size: 20})
		facts, err := invariant.Analyse(b, net)
		if err != nil {
			t.Fatal(err)
		}
		var units [][]int
		for _, unit := range net.Units {
			units = append(units, unit.Places)
		}
		p := NewProposer(b.Meter(1), len(net.Places), net.Rules(), units, func() *invariant.Facts { return facts })
		for range len(recipes) + 2 {
			o, err := p.Next(b)
			places := slices.Sorted(slices.Values(slices.Concat(o...)))
			if err != nil || len(places) != len(net.Places) || len(slices.Compact(places)) != len(net.Places) {
				t.Fatalf("seed %d: %v is no order of %d places; error %v", seed, o, len(net.Places), err)
			}
		}
	}
}

func TestMethodsStraightenAShuffledPath(t *testing.T) {
	const n = 300
	rng := rand.New(rand.NewPCG(1, 19))
	path := rng.Perm(n)
	var edges []edge
	for i := range n - 1 {
		edges = append(edges, edge{[]int32{int32(path[i]), int32(path[i+1])}, 1})
	}
	g := contract(budget.Unlimited().Meter(1), edges, identity(n), slices.Repeat([]int64{1}, n), nil)
	if span := g.span(g.sloan(8)); span != n-1 {
		t.Errorf("Sloan's order spans %d levels, want %d", span, n-1)
	}
	if span := g.span(g.multilevel(rng)); span > 2*n {
		t.Errorf("the multilevel order spans %d levels, want at most %d", span, 2*n)
	}
	if before, after := g.span(identity(n)), g.span(g.sift(identity(n), 10)); after > before/4 {
		t.Errorf("sifting took the spans only from %d to %d", before, after)
	}
}
