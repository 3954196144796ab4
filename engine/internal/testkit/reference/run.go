package reference

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"strconv"

	"enpac/engine/internal/logic/ltl"
	"enpac/engine/petri"
)

// How many markings are looked at after the prefix of an open run: reachable ones, and arbitrary ones.
const openMarkings, sampledMarkings = 2000, 100

// Violates returns nil if run is a run of the net that violates f, and otherwise says why it is not.
// An open run must not end dead, and its markings must show the violation: no sequence of markings after them
// may satisfy f, whether the net can produce it or not.
func Violates(net *petri.Net, f *ltl.Formula, run petri.Run) error {
	if err := ViolatesInNet(net, f, run); err != nil || run.End != petri.EndOpen {
		return err
	}
	path, _ := replay(net, run.Prefix)
	if last := path[len(path)-1]; dead(net, last) {
		return fmt.Errorf("the open run ends in the dead marking %v", last)
	}
	if satisfied, _ := someRunSatisfies(net, followedByAnything(net, path, run.Prefix, f), f, nil); satisfied {
		return errors.New("the markings of the open run do not show the violation")
	}
	return nil
}

// followedByAnything returns the path, and after it all sequences over a sample of markings, reachable or not.
// The sample has one marking for each way that it finds to value the atoms. Only a dead marking must repeat.
func followedByAnything(net *petri.Net, path []petri.Marking, steps []int, f *ltl.Formula) *graph {
	g, atoms := &graph{markings: path}, append(f.Atoms(), &ltl.Atom{Kind: ltl.Deadlock})
	counts := []int64{0, 0, 1, 1, 2, 3, 10}
	for _, atom := range atoms {
		counts = append(counts, max(atom.Bound, -atom.Bound, 1)-1, max(atom.Bound, -atom.Bound)+1)
	}
	rng, seen := rand.New(rand.NewPCG(0, 0)), map[string]bool{}
	var sample []int
	for range sampledMarkings {
		m, label := make(petri.Marking, len(net.Places)), ""
		for p := range m {
			m[p] = counts[rng.IntN(len(counts))] * rng.Int64N(2)
		}
		for _, atom := range atoms {
			label += strconv.FormatBool(AtomHolds(net, atom, m))
		}
		if !seen[label] {
			seen[label], sample, g.markings = true, append(sample, len(g.markings)), append(g.markings, m)
		}
	}
	// Each marking of the sample can be entered by each transition that the formula watches, or by none of them.
	targets, by := slices.Clone(sample), slices.Repeat([]int{noStep}, len(sample))
	for t := range net.Transitions {
		if slices.ContainsFunc(atoms, func(a *ltl.Atom) bool { return a.Kind == ltl.Fired && slices.Contains(a.Transitions, t) }) {
			targets, by = append(targets, sample...), append(by, slices.Repeat([]int{t}, len(sample))...)
		}
	}
	for node, m := range g.markings {
		switch {
		case node < len(path)-1:
			g.successors, g.fired = append(g.successors, []int{node + 1}), append(g.fired, []int{steps[node]})
		case dead(net, m):
			g.successors, g.fired = append(g.successors, []int{node}), append(g.fired, []int{noStep})
		default:
			g.successors, g.fired = append(g.successors, targets), append(g.fired, by)
		}
	}
	return g
}

// ViolatesInNet is Violates for the run of a single technique, which the portfolio has yet to finish.
// Of an open run it asks only that no continuation through the nearest 2,000 markings satisfies f.
func ViolatesInNet(net *petri.Net, f *ltl.Formula, run petri.Run) error {
	if run.End.Repeats() != (len(run.Cycle) > 0) {
		return fmt.Errorf("the run ends in %q and has a cycle of %d steps", run.End, len(run.Cycle))
	}
	path, err := replay(net, slices.Concat(run.Prefix, run.Cycle))
	if err != nil {
		return err
	}
	last, steps := path[len(path)-1], slices.Concat([]int{noStep}, run.Prefix, run.Cycle)
	switch run.End {
	case petri.EndCycle:
		if !slices.Equal(last, path[len(run.Prefix)]) {
			return fmt.Errorf("the cycle begins in %v and ends in %v", path[len(run.Prefix)], last)
		}
	case petri.EndGrowing:
		if err := growsSteadily(net, f.Atoms(), run); err != nil {
			return err
		}
	case petri.EndDeadlock:
		if !dead(net, last) {
			return fmt.Errorf("the last marking, %v, is not dead", last)
		}
		path, steps = append(path, last), append(steps, noStep)
	case petri.EndOpen:
		if satisfied, _ := someRunSatisfies(net, explore(net, path, run.Prefix, openMarkings), f, nil); satisfied {
			return errors.New("a continuation of the open run satisfies the formula")
		}
		return nil
	default:
		return fmt.Errorf("the run has the unknown end %q", run.End)
	}
	if (&lasso{net, path, steps, len(run.Prefix) + 1, map[*ltl.Formula][]bool{}}).values(f)[0] {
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
	// enteredBy has the step that leads to each marking.
	enteredBy []int
	loop      int
	known     map[*ltl.Formula][]bool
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
		return holdsAfter(l.net, f.Atom, l.enteredBy[i], l.markings[i])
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
