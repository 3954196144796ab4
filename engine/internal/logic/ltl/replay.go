package ltl

import (
	"errors"
	"fmt"
	"slices"

	"enpac/engine/petri"
)

var (
	// ErrSatisfied says that a run is a true run of the net, but satisfies the formula.
	ErrSatisfied = errors.New("the run satisfies the formula")
	// ErrUndecided says that an open run replays, but that its markings alone do not settle the formula.
	// It may be a counterexample all the same, by a fact about the net or a tautology in the formula.
	ErrUndecided = errors.New("the open run does not settle the formula by itself")
)

// Violates returns nil if run is a run of the net on which f fails, and otherwise says why not.
// It holds two markings, and a few bits a step for each atom.
func Violates(net *petri.Net, f *Formula, run petri.Run) error {
	if (run.End == petri.EndCycle) != (len(run.Cycle) > 0) {
		return fmt.Errorf("a run that ends as %q has a cycle of %d steps", run.End, len(run.Cycle))
	}
	r := newReplay(net, f, len(run.Prefix)+len(run.Cycle))
	if err := r.fire(run.Prefix); err != nil {
		return err
	}
	word, unknown, err := r.finish(run)
	if err != nil {
		return err
	}
	value := word.evaluate(f, func(a *Atom) truth {
		surely := r.watches[r.index[a.Key()]].values[:len(word.never())]
		if !unknown {
			return truth{surely, surely}
		}
		possibly := slices.Clone(surely)
		possibly.set(word.loop)
		return truth{surely, possibly}
	})
	switch {
	case value.surely.has(0):
		return ErrSatisfied
	case value.possibly.has(0):
		return ErrUndecided
	}
	return nil
}

// replay fires transitions, and records the value of each atom in each marking.
type replay struct {
	net     *petri.Net
	rules   []*petri.Rule // made on first use: a run fires few of a large net's transitions
	marking petri.Marking
	steps   int
	watches []watch
	index   map[string]int // from an atom's key to its watch
	readers [][]int        // for each place, the watches that depend on it
}

type watch struct {
	atom         *Atom
	values       positions
	holds, known bool
	witness      int // where in atom.Transitions the last enabled one was found
}

func newReplay(net *petri.Net, f *Formula, steps int) *replay {
	r := &replay{
		net: net, marking: net.InitialMarking(), index: map[string]int{},
		rules: make([]*petri.Rule, len(net.Transitions)), readers: make([][]int, len(net.Places)),
	}
	for i, atom := range f.Atoms() {
		r.index[atom.Key()] = i
		r.watches = append(r.watches, watch{atom: atom, values: lasso{length: steps + 2}.never()})
		for _, term := range atom.Terms {
			r.readers[term.Place] = append(r.readers[term.Place], i)
		}
		for _, t := range atom.Transitions {
			for _, g := range r.rule(t).Guards {
				if list := r.readers[g.Place]; len(list) == 0 || list[len(list)-1] != i {
					r.readers[g.Place] = append(list, i)
				}
			}
		}
	}
	return r
}

func (r *replay) rule(t int) *petri.Rule {
	if r.rules[t] == nil {
		rule := r.net.Rule(t)
		r.rules[t] = &rule
	}
	return r.rules[t]
}

func (r *replay) fire(transitions []int) error {
	for _, t := range transitions {
		if t < 0 || t >= len(r.rules) {
			return fmt.Errorf("step %d: the net has no transition number %d", r.steps+1, t)
		}
		rule := r.rule(t)
		if !rule.Enabled(r.marking) {
			return fmt.Errorf("step %d: transition %q is not enabled", r.steps+1, r.net.Transitions[t].ID)
		}
		r.record(false)
		if !rule.Fire(r.marking) {
			return fmt.Errorf("step %d: transition %q overflows a place", r.steps+1, r.net.Transitions[t].ID)
		}
		for _, e := range rule.Effects {
			for _, i := range r.readers[e.Place] {
				r.watches[i].known = false
			}
		}
		r.steps++
	}
	return nil
}

// finish replays what follows the prefix, and returns the word's shape.
// With unknown set, its last position stands for all that may follow an open run.
func (r *replay) finish(run petri.Run) (word lasso, unknown bool, err error) {
	loop := r.steps
	switch run.End {
	case petri.EndCycle:
		start := slices.Clone(r.marking)
		if err = r.fire(run.Cycle); err == nil && !slices.Equal(start, r.marking) {
			err = errors.New("the cycle does not return to the marking where it began")
		}
		return lasso{length: r.steps, loop: loop}, false, err
	case petri.EndDeadlock, petri.EndOpen:
		for t := range r.rules {
			if !r.rule(t).Enabled(r.marking) {
				continue
			}
			if run.End == petri.EndDeadlock {
				return word, false, fmt.Errorf("the last marking is not dead: %q is enabled", r.net.Transitions[t].ID)
			}
			r.record(false)
			return lasso{length: loop + 2, loop: loop + 1}, true, nil
		}
		r.record(true)
		return lasso{length: loop + 1, loop: loop}, false, nil
	}
	return word, false, fmt.Errorf("a run cannot end as %q", run.End)
}

func (r *replay) record(dead bool) {
	for i := range r.watches {
		w := &r.watches[i]
		switch {
		case w.atom.Kind == Deadlock:
			w.holds = dead
		case w.known:
		case w.atom.Kind == Fireable:
			w.holds = r.anyEnabled(w)
		default:
			w.holds = w.atom.sumAtMost(r.marking)
		}
		w.known = true
		if w.holds {
			w.values.set(r.steps)
		}
	}
}

func (r *replay) anyEnabled(w *watch) bool {
	for range w.atom.Transitions {
		if r.rule(w.atom.Transitions[w.witness]).Enabled(r.marking) {
			return true
		}
		if w.witness++; w.witness == len(w.atom.Transitions) {
			w.witness = 0
		}
	}
	return false
}
