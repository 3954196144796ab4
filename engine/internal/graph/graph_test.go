package graph

import (
	"math/rand/v2"
	"testing"

	"enpac/engine/internal/budget"
)

func TestComponentsAreTheClassesOfMutualReachability(t *testing.T) {
	rng, m := rand.New(rand.NewPCG(1, 1)), budget.Unlimited().Meter(1)
	for range 500 {
		arcs := make([][]int, 1+rng.IntN(12))
		for range rng.IntN(2 * len(arcs)) {
			from := rng.IntN(len(arcs))
			arcs[from] = append(arcs[from], rng.IntN(len(arcs)))
		}
		successors := func(list []int, node int) []int { return append(list, arcs[node]...) }
		reaches := func(from, to int) bool { return Distances(m, len(arcs), []int{from}, successors)[to] != Unreached }
		of, count := Components(m, len(arcs), successors)
		for a := range arcs {
			for b := range arcs {
				if of[a] >= count || (of[a] == of[b]) != (reaches(a, b) && reaches(b, a)) || reaches(a, b) && of[a] < of[b] {
					t.Fatalf("%v has the components %v", arcs, of)
				}
			}
		}
	}
}
