package quotient_test

import (
	"math/rand/v2"
	"slices"
	"testing"

	"enpac/engine/internal/budget"
	"enpac/engine/internal/coloured"
	"enpac/engine/internal/coloured/colouredtest"
	"enpac/engine/internal/coloured/quotient"
	"enpac/engine/internal/logic/ltl"
	"enpac/engine/internal/testkit/reference"
	"enpac/engine/petri"
)

func TestQuotientKeepsVerdictsAndItsRunsLift(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	colouredtest.ForSamples(t, 500, 50, func(s colouredtest.Sample) bool {
		q := colouredtest.Must(quotient.New(budget.Unlimited(), s.Net, coloured.MaxNodes))
		if q == nil {
			return false
		}
		f := coloured.Expand(s.Formula, q.Net)
		if holds, finished := reference.Holds(q.Net, f, colouredtest.MostMarkings); holds != s.Holds || !finished {
			t.Error("the verdict differs")
		}
		// Every run satisfies the formula or its negation, and its lifted run must do the same.
		run := randomRun(rng, q.Net)
		if reference.Violates(q.Net, f, run) != nil {
			s.Formula = ltl.New(ltl.Not, s.Formula)
		}
		if err := s.ViolatedBy(colouredtest.Must(q.Lift(budget.Unlimited(), run))); err != nil {
			t.Error(err)
		}
		before, _ := reference.Count(s.Unfolded, colouredtest.MostMarkings)
		after, _ := reference.Count(q.Net, colouredtest.MostMarkings)
		return after.Markings < before.Markings
	})
}

// randomRun fires until a marking repeats or is dead.
func randomRun(rng *rand.Rand, net *petri.Net) petri.Run {
	var fired []int
	for markings := []petri.Marking{net.InitialMarking()}; ; {
		m, order := markings[len(fired)], rng.Perm(len(net.Transitions))
		i := slices.IndexFunc(order, func(t int) bool { return reference.Enabled(net, m, t) })
		if i < 0 {
			return petri.Run{Prefix: fired, End: petri.EndDeadlock}
		}
		next, _ := reference.Fire(net, m, order[i])
		fired = append(fired, order[i])
		if loop := slices.IndexFunc(markings, func(m petri.Marking) bool { return slices.Equal(m, next) }); loop >= 0 {
			return petri.Run{Prefix: fired[:loop], Cycle: fired[loop:], End: petri.EndCycle}
		}
		markings = append(markings, next)
	}
}
