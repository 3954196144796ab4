package game

import (
	"math/rand/v2"
	"testing"

	"enpac/engine/internal/budget"
	"enpac/engine/internal/coloured"
	"enpac/engine/internal/coloured/colouredtest"
)

func TestLeadsFindABindingWheneverASearchDoes(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	byLeads := map[bool]int{}
	colouredtest.ForSamples(t, 200, 200, func(s colouredtest.Sample) bool {
		g := New(budget.Unlimited().Meter(coloured.StepCost), s.Net, func(choices int, _ bool) int { return rng.IntN(choices) })
		g.longSearch = 0
		for try := 0; try < 300 && len(g.transitions) > 0; try++ {
			transition := rng.IntN(len(g.transitions))
			own := &g.transitions[transition]
			want, hasLeads := g.Find(transition, own.binder), own.leads.places != nil
			if got := g.Choose(transition); got != want {
				t.Fatalf("transition %d after %d steps: enabled is %v", transition, g.Steps(), got)
			}
			if hasLeads {
				byLeads[want]++
			}
			switch {
			case g.Steps() > 0 && rng.IntN(5) == 0:
				g.Undo()
			case want:
				g.Fire(transition, g.Binding(transition))
			}
		}
		return true
	})
	if min(byLeads[false], byLeads[true]) < 1000 {
		t.Errorf("the leads gave only these answers: %v", byLeads)
	}
}
