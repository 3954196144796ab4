package engine

import (
	"math/rand/v2"
	"slices"
	"testing"

	"enpac/engine/internal/coloured/colouredtest"
	"enpac/engine/internal/testkit/random"
	"enpac/engine/internal/testkit/reference"
	"enpac/engine/internal/witness"
	"enpac/engine/petri"
)

// wantGrowing replays a run on the reference checker, and compares the places that it is said to fill.
func wantGrowing(t *testing.T, seed uint64, net *petri.Net, named *Counterexample) petri.Run {
	t.Helper()
	run := petri.Run{Prefix: witness.Indices(net, named.Prefix), Cycle: witness.Indices(net, named.Cycle), End: named.End}
	growth, err := reference.Pumps(net, run)
	var ids []string
	for p, gain := range growth {
		if gain > 0 {
			ids = append(ids, net.Places[p].ID)
		}
	}
	if err != nil || !slices.Equal(ids, named.Growing) {
		t.Fatalf("seed %d: %+v fills %v: %v", seed, named, ids, err)
	}
	return run
}

func TestGrowingRunsOfColouredNets(t *testing.T) {
	counts, checks, merged := 0, 0, 0
	for seed := range random.Rounds(150) {
		m := &Model{coloured: colouredtest.RandomNet(rand.New(rand.NewPCG(seed, 17)))}
		net, err := m.Net(t.Context())
		if err != nil {
			t.Fatal(err)
		}
		tree, _ := reference.Coverability(net, 30)
		if !net.Monotone() || !slices.ContainsFunc(tree, func(m petri.Marking) bool { return slices.Contains(m, reference.Omega) }) {
			continue
		}
		space, err := States(t.Context(), m, preset(t, "ori"))
		if err != nil || space.Unbounded == nil {
			t.Fatalf("seed %d: got %+v, %v", seed, space, err)
		}
		counts++
		growth := witness.Growth(net, wantGrowing(t, seed, net, space.Unbounded).Cycle)
		filled := slices.IndexFunc(net.PlaceGroups, func(g petri.Group) bool {
			return slices.ContainsFunc(g.Members, func(p int) bool { return growth[p] > 0 })
		})
		f := parsed(t, m, "G F ("+QuoteName(net.PlaceGroups[filled].ID)+" <= 5)", nil)
		got, err := Check(t.Context(), m, f, preset(t, "enpac+quotient+growing"))
		if err != nil || got.Verdict != False {
			t.Fatalf("seed %d: got %+v, %v", seed, got, err)
		}
		if got.Counterexample.End != petri.EndGrowing {
			continue
		}
		if err := reference.Violates(net, f.on(net), wantGrowing(t, seed, net, got.Counterexample)); err != nil {
			t.Fatalf("seed %d: %v", seed, err)
		}
		checks++
		if slices.Contains(got.Techniques, "QUOTIENT") {
			merged++
		}
	}
	if t.Logf("%d counts, %d checks, %d on a quotient", counts, checks, merged); merged == 0 {
		t.Error("no growing run was lifted from a quotient")
	}
}
