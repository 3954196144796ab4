package descent

import (
	"math/rand/v2"
	"slices"
	"testing"

	"enpac/engine/internal/budget"
	"enpac/engine/internal/testkit/random"
	"enpac/engine/internal/testkit/reference"
	"enpac/engine/petri"
)

// lower compares two markings by the highest place in which they differ.
func (d *Descent) lower(a, b petri.Marking) bool {
	top := -1
	for p := range a {
		if a[p] != b[p] && (top < 0 || d.rank[p] > d.rank[top]) {
			top = p
		}
	}
	return top >= 0 && a[top] < b[top]
}

func TestEachMoveIsItsFiringsAndDescends(t *testing.T) {
	detours := 0
	for seed := range random.Rounds(400) {
		rng := rand.New(rand.NewPCG(seed, 34))
		net := random.OfClass(rng, random.Classes()[seed%5])
		if seed%2 == 0 {
			net = random.Net(rng, random.NetOptions{})
		}
		rules := net.Rules()
		markings, _ := reference.Markings(net, 60)
		d := New(budget.Unlimited().Meter(StepCost), rules, markings[rng.IntN(len(markings))])
		for _, m := range markings {
			m = slices.Clone(m)
			if _, stuck := d.Descend(m, nil); stuck && !d.Stuck().HoldsIn(rules, m) {
				t.Fatalf("seed %d: the descent ended in %v, which is not stuck", seed, m)
			}
			if d.Learn(m, 10*budget.Microsecond) {
				detours++
			}
		}
		stuck := d.Stuck()
		for _, m := range markings {
			moves := false
			for _, next := range d.moves {
				end, fires := m, true
				for i := 0; i < len(next.firings) && fires; i++ {
					end, fires = reference.Fire(net, end, next.firings[i])
				}
				if moves = moves || fires; fires != next.Enabled(m) || fires && end != nil && !d.lower(end, m) {
					t.Fatalf("seed %d: the move %+v is wrong in %v", seed, next, m)
				}
			}
			if stuck.HoldsIn(rules, m) == moves {
				t.Fatalf("seed %d: the condition is wrong in %v", seed, m)
			}
		}
	}
	if detours < 100 {
		t.Errorf("only %d detours were learnt", detours)
	}
}
