package mdd

import (
	"context"
	"errors"
	"math/rand/v2"
	"testing"

	"enpac/engine/internal/budget"
)

const testLevels = 5

type vectors map[[testLevels]uint32]bool

// randomSet returns up to so many vectors, as a node and as a map.
func randomSet(rng *rand.Rand, f *Forest, most int) (Node, vectors) {
	n, set := Empty, vectors{}
	for range rng.IntN(most) {
		var v [testLevels]uint32
		for level := range v {
			v[level] = 7 * rng.Uint32N(3)
		}
		n, set[v] = f.Union(n, f.Singleton(v[:])), true
	}
	return n, set
}

func expectSet(t *testing.T, f *Forest, n Node, candidates vectors, member func([testLevels]uint32) bool) {
	t.Helper()
	size := int64(0)
	for v := range candidates {
		if member(v) {
			size++
		}
		if f.Contains(n, v[:]) != member(v) {
			t.Fatalf("%v: want membership %v", v, member(v))
		}
	}
	d := f.Export(n, testLevels)
	if got := d.Count(f.Meter); got.Int64() != size || f.Import(d) != n {
		t.Fatalf("counted %v of %d, or the copy is another node", got, size)
	}
	if v := f.Pick(n, testLevels); (v == nil) != (size == 0) || v != nil && !f.Contains(n, v) {
		t.Fatalf("picked %v from %d vectors", v, size)
	}
}

func TestOperationsAgreeWithMapsAcrossCollections(t *testing.T) {
	b := budget.Unlimited()
	for seed := range uint64(100) {
		rng, f := rand.New(rand.NewPCG(seed, 0)), NewForest(b)
		x, inX := randomSet(rng, f, 150)
		mark := f.Mark()
		y, inY := randomSet(rng, f, 150)
		all := vectors{}
		for _, set := range []vectors{inX, inY} {
			for v := range set {
				all[v] = true
			}
		}
		either := f.Union(x, y)
		f.Collect(mark, &y, &either)
		if either != f.Union(x, y) {
			t.Fatal("equal sets are different nodes after a collection")
		}
		expectSet(t, f, either, all, func([testLevels]uint32) bool { return true })
		expectSet(t, f, f.Intersection(x, y), all, func(v [testLevels]uint32) bool { return inX[v] && inY[v] })
		expectSet(t, f, f.Difference(x, y), all, func(v [testLevels]uint32) bool { return !inY[v] })
		f.Close()
	}
	if b.Used() != 0 {
		t.Errorf("%d bytes were not given back", b.Used())
	}
}

func TestNodeWiderThanAPage(t *testing.T) {
	f := NewForest(budget.Unlimited())
	defer f.Close()
	edges := make([]Edge, 1<<offsetBits+5)
	for i := range edges {
		edges[i] = Edge{uint32(i), One}
	}
	wide, narrow := f.Make(edges), f.Make(edges[:2])
	if got := len(f.Edges(f.Difference(wide, narrow))); got != len(edges)-2 {
		t.Errorf("%d edges are left of %d", got, len(edges))
	}
}

func TestMemoryLimitEndsOperations(t *testing.T) {
	for limit := int64(1); limit < 1<<15; limit *= 2 {
		b := budget.New(context.Background(), limit)
		f := NewForest(b)
		for seed := range uint64(50) {
			randomSet(rand.New(rand.NewPCG(seed, 0)), f, 200)
		}
		f.Close()
		if !errors.Is(f.Err(), budget.ErrMemory) || b.Used() != 0 {
			t.Errorf("limit %d: error %v, with %d bytes in use", limit, f.Err(), b.Used())
		}
	}
}
