package witness

import (
	"errors"

	"enpac/engine/internal/budget"
	"enpac/engine/internal/logic/circuit"
	"enpac/engine/internal/logic/ltl"
	"enpac/engine/internal/logic/rewrite"
	"enpac/engine/petri"
)

// ErrNotReached says that a run replays, but that none of its markings satisfies the condition.
var ErrNotReached = errors.New("no marking of the run satisfies the condition")

// Reach replays the steps, and returns those up to the first marking that satisfies a condition on one marking.
func Reach(b *budget.Budget, net *petri.Net, condition *ltl.Formula, steps []int) (petri.Run, error) {
	c := circuit.New([]*ltl.Formula{rewrite.Simplify(condition)})
	r := newReplay(b.Meter(stepCost), net, c.Atoms)
	defer r.Close()
	gates, holds := make([]bool, len(c.Gates)), false
	r.visit = func(atoms []bool) {
		r.Spend(2 * len(gates))
		holds = c.Read(gates, func(i int) bool { return atoms[i] }) != 0
	}
	for i := range steps {
		// This visits the marking before the step.
		if r.fireAll(steps[i : i+1]); holds || r.Err() != nil {
			return petri.Run{Prefix: steps[:i:i], End: petri.EndOpen}, r.Err()
		}
	}
	run := petri.Run{Prefix: steps, End: petri.EndOpen}
	if run.End = r.finish(run); !holds {
		r.Fail(ErrNotReached)
	}
	return run, r.Err()
}
