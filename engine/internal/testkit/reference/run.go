package reference

import (
	"errors"
	"fmt"
	"slices"

	"enpac/engine/internal/logic/ltl"
	"enpac/engine/petri"
)

// openMarkings is how far Violates looks past the prefix of an open run.
const openMarkings = 2000

// Violates returns nil if run is a run of the net that violates f, and otherwise says why it is not.
// After an open run's prefix, no continuation through the nearest 2,000 markings may satisfy f.
func Violates(net *petri.Net, f *ltl.Formula, run petri.Run) error {
	if (run.End == petri.EndCycle) != (len(run.Cycle) > 0) {
		return fmt.Errorf("the run ends in %q and has a cycle of %d steps", run.End, len(run.Cycle))
	}
	path, err := replay(net, slices.Concat(run.Prefix, run.Cycle))
	if err != nil {
		return err
	}
	last := path[len(path)-1]
	switch run.End {
	case petri.EndCycle:
		if !slices.Equal(last, path[len(run.Prefix)]) {
			return fmt.Errorf("the cycle begins in %v and ends in %v", path[len(run.Prefix)], last)
		}
		path = path[:len(path)-1]
	case petri.EndDeadlock:
		if !dead(net, last) {
			return fmt.Errorf("the last marking, %v, is not dead", last)
		}
	case petri.EndOpen:
		if satisfied, _ := someRunSatisfies(net, explore(net, path, openMarkings), f); satisfied {
			return errors.New("a continuation of the open run satisfies the formula")
		}
		return nil
	default:
		return fmt.Errorf("the run has the unknown end %q", run.End)
	}
	if (&lasso{net, path, len(run.Prefix), map[*ltl.Formula][]bool{}}).values(f)[0] {
		return errors.New("the run satisfies the formula")
	}
	return nil
}

func replay(net *petri.Net, transitions []int) ([]petri.Marking, error) {
	path := []petri.Marking{initial(net)}
	for i, t := range transitions {
		if t < 0 || t >= len(net.Transitions) {
			return nil, fmt.Errorf("step %d: the net has no transition %d", i, t)
		}
		next, enabled := Fire(net, path[i], t)
		if !enabled {
			return nil, fmt.Errorf("step %d: %s is not enabled in %v", i, net.Transitions[t].ID, path[i])
		}
		if len(next) < len(net.Places) {
			return nil, fmt.Errorf("step %d: %s overflows a place", i, net.Transitions[t].ID)
		}
		path = append(path, next)
	}
	return path, nil
}

// lasso is a list of markings whose last is followed by the one at loop.
// It evaluates formulas as written, so it is also a check on the closure and the tableau.
type lasso struct {
	net      *petri.Net
	markings []petri.Marking
	loop     int
	known    map[*ltl.Formula][]bool
}

// values returns the truth of f at every position.
func (l *lasso) values(f *ltl.Formula) []bool {
	if values, known := l.known[f]; known {
		return values
	}
	args := make([][]bool, len(f.Args))
	for i, arg := range f.Args {
		args[i] = l.values(arg)
	}
	// G, R and W are greatest fixed points, F and U least ones. Two backward passes reach either.
	greatest := f.Op == ltl.Globally || f.Op == ltl.Release || f.Op == ltl.WeakUntil
	values := slices.Repeat([]bool{greatest}, len(l.markings))
	for range 2 {
		next := l.loop
		for i := len(values) - 1; i >= 0; i, next = i-1, i {
			values[i] = l.value(f, args, i, next, values[next])
		}
	}
	l.known[f] = values
	return values
}

// value returns the truth of f at position i, where later is its truth at the next position.
func (l *lasso) value(f *ltl.Formula, args [][]bool, i, next int, later bool) bool {
	switch f.Op {
	case ltl.True, ltl.False:
		return f.Op == ltl.True
	case ltl.Atomic:
		return AtomHolds(l.net, f.Atom, l.markings[i])
	case ltl.Not:
		return !args[0][i]
	case ltl.And:
		return !slices.ContainsFunc(args, func(arg []bool) bool { return !arg[i] })
	case ltl.Or:
		return slices.ContainsFunc(args, func(arg []bool) bool { return arg[i] })
	case ltl.Implies:
		return !args[0][i] || args[1][i]
	case ltl.Equiv:
		return args[0][i] == args[1][i]
	case ltl.Next:
		return args[0][next]
	case ltl.Finally:
		return args[0][i] || later
	case ltl.Globally:
		return args[0][i] && later
	case ltl.Until, ltl.WeakUntil:
		return args[1][i] || args[0][i] && later
	case ltl.Release:
		return args[1][i] && (args[0][i] || later)
	}
	panic("reference: unknown operator")
}
