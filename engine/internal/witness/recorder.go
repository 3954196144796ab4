package witness

import (
	"fmt"
	"slices"

	"enpac/engine/internal/budget"
	"enpac/engine/internal/logic/ltl"
	"enpac/engine/petri"
)

// MaxSteps is the most steps in a recorded run.
const MaxSteps = 1 << 28

// Recorder builds a run step by step. Its first error stays in its meter, which the caller must close.
type Recorder struct {
	player
	// Fired is the run so far.
	Fired []int
}

// NewRecorder returns a recorder at the net's initial marking.
func NewRecorder(b *budget.Budget, net *petri.Net) *Recorder {
	return &Recorder{player: newPlayer(b.Meter(stepCost), net)}
}

// Fire adds steps to the run. It is an error if one is not enabled.
func (r *Recorder) Fire(transitions ...int) {
	const stepBytes = 16
	for _, t := range transitions {
		if len(r.Fired) == MaxSteps {
			r.Fail(fmt.Errorf("%w: the counterexample has more than %d steps", budget.ErrSize, MaxSteps))
		}
		if !r.Hold(stepBytes) || !r.fire(t) {
			return
		}
		r.Fired = append(r.Fired, t)
	}
}

// Lasso returns the run with its steps from loop on as the cycle.
func (r *Recorder) Lasso(loop int) petri.Run {
	return petri.Run{Prefix: slices.Clip(r.Fired[:loop]), Cycle: r.Fired[loop:], End: petri.EndCycle}
}

// Prefix returns the run without a cycle: it ends in a deadlock if the marking is dead, and is otherwise open.
func (r *Recorder) Prefix() petri.Run {
	if r.firstEnabled() < 0 {
		return petri.Run{Prefix: r.Fired, End: petri.EndDeadlock}
	}
	return petri.Run{Prefix: r.Fired, End: petri.EndOpen}
}

// Invisible returns a test of whether a transition is in no fires(...) of f, and changes no place that f reads.
func (r *Recorder) Invisible(f *ltl.Formula) func(t int) bool {
	read, atoms := make([]bool, len(r.Marking)), f.Atoms()
	for _, atom := range atoms {
		for _, p := range r.readPlaces(atom) {
			read[p] = true
		}
	}
	return func(t int) bool {
		r.Spend(len(atoms))
		return !slices.ContainsFunc(r.Rule(t).Effects, func(e petri.Effect) bool { return read[e.Place] }) &&
			!slices.ContainsFunc(atoms, func(atom *ltl.Atom) bool { return atom.FiredBy(t) })
	}
}

// Exhaust fires the allowed transitions in turn until none is enabled, for at most so many steps.
// If a marking recurs it stops, and returns the step at which the cycle began (Brent's method).
func (r *Recorder) Exhaust(steps int, allowed func(t int) bool) (loop int, cycles bool) {
	guarded := make([][]int, len(r.Marking))
	queue, queued := make([]int, len(r.rules)), make([]bool, len(r.rules))
	for t := 0; t < len(r.rules) && r.Err() == nil; t++ {
		queue[t], queued[t] = t, true
		for _, g := range r.Rule(t).Guards {
			r.Hold(16)
			r.Spend(8)
			guarded[g.Place] = append(guarded[g.Place], t)
		}
	}
	enqueue := func(transitions ...int) {
		r.Spend(len(transitions))
		for _, t := range transitions {
			if !queued[t] {
				queue, queued[t] = append(queue, t), true
			}
		}
	}
	// differences counts the places in which the marking differs from the one saved at step loop.
	first, saved, differences := len(r.Fired), slices.Clone(r.Marking), 0
	differing := func(effects []petri.Effect) (count int) {
		for _, e := range effects {
			if r.Marking[e.Place] != saved[e.Place] {
				count++
			}
		}
		return count
	}
	for loop = first; len(queue) > 0 && len(r.Fired)-first <= steps && r.Err() == nil; {
		t := queue[0]
		queue, queued[t] = queue[1:], false
		rule := r.Rule(t)
		if !rule.Enabled(r.Marking) || !allowed(t) {
			continue
		}
		differences -= differing(rule.Effects)
		r.Fire(t)
		differences += differing(rule.Effects)
		if differences == 0 {
			return loop, true
		}
		if len(r.Fired)-loop > loop-first {
			loop, differences = len(r.Fired), 0
			copy(saved, r.Marking)
		}
		enqueue(t)
		for _, e := range rule.Effects {
			enqueue(guarded[e.Place]...)
		}
	}
	return 0, false
}
