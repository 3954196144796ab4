package reduce

import (
	"fmt"
	"slices"

	"enpac/engine/internal/budget"
	"enpac/engine/petri"
)

// walker fires transitions of the given net and records them. After its first error it does nothing.
type walker struct {
	budget  *budget.Budget
	net     *petri.Net
	rules   []*petri.Rule // made on first use
	marking petri.Marking
	fired   []int

	work     int
	reserved int64
	err      error
}

func newWalker(b *budget.Budget, net *petri.Net) *walker {
	return &walker{budget: b, net: net, rules: make([]*petri.Rule, len(net.Transitions)), marking: net.InitialMarking()}
}

func (w *walker) close() { w.budget.Release(w.reserved) }

// rule is on the path of all work, so it is where the context is polled.
func (w *walker) rule(t int) *petri.Rule {
	if w.rules[t] == nil {
		rule := w.net.Rule(t)
		w.rules[t] = &rule
	}
	if w.work += 1 + len(w.rules[t].Guards) + len(w.rules[t].Effects); w.work > pollInterval && w.err == nil {
		w.work, w.err = 0, w.budget.Poll()
	}
	return w.rules[t]
}

func (w *walker) fire(t int) {
	const batch = 1 << 10
	rule := w.rule(t)
	if w.err == nil && len(w.fired)%batch == batch-1 {
		if w.err = w.budget.Reserve(batch * stepBytes); w.err == nil {
			w.reserved += batch * stepBytes
		}
	}
	switch {
	case w.err != nil:
	case len(w.fired) == maxLifted:
		w.err = fmt.Errorf("%w: the counterexample has more than %d steps", budget.ErrSize, maxLifted)
	case !rule.Enabled(w.marking):
		w.err = fmt.Errorf("step %d: transition %q is not enabled", len(w.fired)+1, w.net.Transitions[t].ID)
	case !rule.Fire(w.marking):
		w.err = fmt.Errorf("%w: transition %q overflows a place", budget.ErrSize, w.net.Transitions[t].ID)
	default:
		w.fired = append(w.fired, t)
	}
}

func (w *walker) dead() bool {
	for t := 0; t < len(w.rules) && w.err == nil; t++ {
		if w.rule(t).Enabled(w.marking) {
			return false
		}
	}
	return true
}

// runOn settles, and returns the whole run so far. It is open unless it came round a cycle or to a dead marking.
func (w *walker) runOn(steps int, allowed func(t int) bool) petri.Run {
	if loop, cycles := w.settle(steps, allowed); cycles {
		return w.lasso(loop)
	}
	if w.dead() {
		return petri.Run{Prefix: w.fired, End: petri.EndDeadlock}
	}
	return petri.Run{Prefix: w.fired, End: petri.EndOpen}
}

func (w *walker) lasso(loop int) petri.Run {
	return petri.Run{Prefix: slices.Clip(w.fired[:loop]), Cycle: w.fired[loop:], End: petri.EndCycle}
}

// settle fires allowed transitions in turn until none is enabled, for at most so many steps.
// If a marking recurs it stops, and returns the step at which the cycle began (Brent's method).
func (w *walker) settle(steps int, allowed func(t int) bool) (loop int, cycles bool) {
	waiters := make([][]int, len(w.marking))
	queue, queued := make([]int, len(w.rules)), make([]bool, len(w.rules))
	for t := 0; t < len(w.rules) && w.err == nil; t++ {
		queue[t], queued[t] = t, true
		for _, g := range w.rule(t).Guards {
			waiters[g.Place] = append(waiters[g.Place], t)
		}
	}
	enqueue := func(t int) {
		if !queued[t] {
			queue, queued[t] = append(queue, t), true
		}
	}
	first, saved, differences := len(w.fired), slices.Clone(w.marking), 0
	compare := func(effects []petri.Effect, by int) {
		for _, e := range effects {
			if w.marking[e.Place] != saved[e.Place] {
				differences += by
			}
		}
	}
	for loop = first; len(queue) > 0 && len(w.fired)-first <= steps && w.err == nil; {
		t := queue[0]
		queue, queued[t] = queue[1:], false
		rule := w.rule(t)
		if !rule.Enabled(w.marking) || !allowed(t) {
			continue
		}
		compare(rule.Effects, -1)
		w.fire(t)
		if compare(rule.Effects, 1); differences == 0 {
			return loop, true
		}
		if len(w.fired)-loop > loop-first {
			loop, differences = len(w.fired), 0
			copy(saved, w.marking)
		}
		enqueue(t)
		for _, e := range rule.Effects {
			w.work += len(waiters[e.Place])
			for _, u := range waiters[e.Place] {
				enqueue(u)
			}
		}
	}
	return 0, false
}
