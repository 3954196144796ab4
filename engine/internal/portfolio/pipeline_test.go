package portfolio

import (
	"errors"
	"testing"

	"enpac/engine/internal/budget"
)

func TestOnlyASearchThatIsWellOnItsWayOutlivesARestart(t *testing.T) {
	for _, c := range []struct {
		done      budget.Work
		promised  float64
		goesOn    bool
		nextStake float64
	}{
		{budget.Second, 0.5, true, rivalStake},
		{budget.Second, 0.001, false, 1},
		{budget.Millisecond, 0.5, false, 1},
	} {
		goesOn, nextStake := false, 0.0
		_, err := runTasks(budget.Unlimited(), 1, func(g *goal) {
			l := &pipeline{goal: g, complete: g.subgoal(1, g.settle), searches: g.subgoal(1, g.settle)}
			l.complete.start(task{weight: 1}, func(b *budget.Budget) error {
				b.Promise(c.promised)
				err := b.Spend(c.done)
				l.stopSearches()
				goesOn, nextStake = b.Err() == nil, l.stake
				return err
			})
		})
		if !errors.Is(err, errDeclined) || goesOn != c.goesOn || nextStake != c.nextStake {
			t.Errorf("%+v: goes on: %v, the next search's stake is %g, %v", c, goesOn, nextStake, err)
		}
	}
}
