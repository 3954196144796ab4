package witness

import (
	"enpac/engine/internal/budget"
	"enpac/engine/petri"
)

// Follow replays the steps, and returns the marking that they lead to. The run ends there as open, or in a deadlock.
func Follow(b *budget.Budget, net *petri.Net, steps []int) (petri.Run, petri.Marking, error) {
	p := newPlayer(b.Meter(stepCost), net)
	defer p.Close()
	for _, t := range steps {
		if !p.fire(t) {
			break
		}
	}
	run := petri.Run{Prefix: steps, End: petri.EndOpen}
	if p.firstEnabled() < 0 {
		run.End = petri.EndDeadlock
	}
	return run, p.Marking, p.Err()
}
