package portfolio

import (
	"math/rand/v2"
	"slices"
	"testing"

	"enpac/engine/internal/budget"
	"enpac/engine/internal/logic/ltl"
	"enpac/engine/internal/question"
	"enpac/engine/internal/testkit/random"
	"enpac/engine/internal/testkit/reference"
	"enpac/engine/petri"
)

func TestDiagramsAloneGiveBounds(t *testing.T) {
	withTable(t, slices.DeleteFunc(slices.Clone(table), func(row technique) bool { return row.Technique != Diagrams }))
	for seed := range random.Rounds(40) {
		rng := rand.New(rand.NewPCG(seed, 31))
		net := random.Net(rng, random.NetOptions{})
		markings, finite := reference.Markings(net, 300)
		tree, _ := reference.Coverability(net, 300)
		unbounded := net.Monotone() && slices.ContainsFunc(tree, func(m petri.Marking) bool { return slices.Contains(m, reference.Omega) })
		bounded := solveBriefly(t, question.Question{Goal: question.Bounded, Net: question.NewNet(net)}, Diagrams, 20*budget.Millisecond).Verdict
		if finite && bounded != question.True || unbounded && bounded != question.Unknown {
			t.Fatalf("seed %d: bounded is %v", seed, bounded)
		}
		if !finite {
			continue
		}
		place, most := rng.IntN(len(net.Places)), int64(0)
		for _, m := range markings {
			most = max(most, m[place])
		}
		sum := &ltl.Atom{Terms: []ltl.Term{{Place: place, Coefficient: 2}}}
		got, err := Solve(budget.Unlimited(), question.Question{Goal: question.Greatest, Net: question.NewNet(net), Sum: sum}, config(Diagrams, 1))
		if err != nil || got.Verdict != question.Counted || got.Peak.Value != 2*most {
			t.Fatalf("seed %d: got %+v, %v; want %d", seed, got, err, 2*most)
		}
	}
}
