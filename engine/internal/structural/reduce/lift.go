package reduce

import (
	"errors"
	"slices"

	"enpac/engine/internal/budget"
	"enpac/engine/internal/logic/ltl"
	"enpac/engine/petri"
)

var (
	// ErrSpurious says that no run of the given net was found for a run of an approximate result.
	ErrSpurious = errors.New("the reduced net's counterexample has no match in the net")
	// ErrGrows says that the cycle can repeat for ever in the given net, but that no lasso was found for it.
	// Mostly it leaves more tokens in some removed places each time round.
	ErrGrows = errors.New("the cycle does not return to its marking")
)

const (
	// maxLifted is the most steps in a lifted run.
	maxLifted = 1 << 28
	// maxUnrolled is the most steps that are spent on showing a violation by an open run.
	maxUnrolled = 1 << 20
	// maxProlonged is the most steps that are added to an open run of the reduced net.
	maxProlonged = 1 << 10
	stepBytes    = 16
)

// part is a transition of the reducer, fired so many times.
type part struct {
	transition int
	times      int64
}

// recipe says what a transition stands for: with length 1 the one of its index in the given net, else its parts.
type recipe struct {
	parts  [2]part
	length int64
}

// history leads from the net and formula after a round back to those before it.
type history struct {
	net, reduced            *petri.Net
	formula, reducedFormula *ltl.Formula
	recipes                 []recipe
	origins                 []int // the reducer's index of each reduced transition, but for the idle one
	headStart               []part

	endsForgotten bool
	idles         bool // the last reduced transition stands for stopping or idling
	shortened     bool // steps were dropped although the formula is not stutter-invariant
}

func (h *history) lift(b *budget.Budget, run petri.Run) (lifted petri.Run, err error) {
	// Such a run rests on how the reduced net must go on, and the given net may have other ways.
	if run.End == petri.EndOpen && !h.idles && (h.endsForgotten || h.shortened) && ltl.Violates(h.reduced, h.reducedFormula, run) != nil {
		if run, err = prolong(b, h.reduced, run); err != nil {
			return run, err
		}
	}
	if lifted, err = h.expand(b, run); err == nil && h.shortened && ltl.Violates(h.net, h.formula, lifted) != nil {
		err = ErrSpurious
	}
	return lifted, err
}

// prolong continues an open run for a while, and ends it if it gets to a dead marking or round a cycle.
func prolong(b *budget.Budget, net *petri.Net, run petri.Run) (petri.Run, error) {
	w := newWalker(b, net)
	defer w.close()
	for _, t := range run.Prefix {
		w.fire(t)
	}
	run = w.runOn(maxProlonged, anyTransition)
	return run, w.err
}

func anyTransition(int) bool { return true }

func (h *history) expand(b *budget.Budget, run petri.Run) (petri.Run, error) {
	w := newWalker(b, h.net)
	defer w.close()
	for _, p := range h.headStart {
		h.fire(w, p)
	}
	h.fireAll(w, run.Prefix)
	loop, start := len(w.fired), slices.Clone(w.marking)
	h.fireAll(w, run.Cycle)
	var lifted petri.Run
	var err error
	switch {
	case w.err != nil:
	case len(w.fired) > loop:
		lifted, err = h.closeCycle(w, loop, start)
	case run.End == petri.EndOpen, h.endsForgotten && !h.idles:
		// A safety property that fails on a run that stops here fails on every continuation.
		lifted = petri.Run{Prefix: w.fired, End: petri.EndOpen}
		if w.dead() {
			lifted.End = petri.EndDeadlock
		}
	case h.idles:
		if lifted = w.runOn(maxUnrolled, h.unseen(w)); lifted.End == petri.EndOpen {
			lifted, err = petri.Run{}, ErrSpurious
		}
	default:
		// What is still enabled was delayed or cut off, so it is invisible and comes to an end.
		lifted = w.runOn(maxLifted, anyTransition)
	}
	if w.err != nil {
		return petri.Run{}, w.err
	}
	return lifted, err
}

func (h *history) fireAll(w *walker, transitions []int) {
	for _, t := range transitions {
		if t < len(h.origins) {
			h.fire(w, part{h.origins[t], 1})
		}
	}
}

func (h *history) fire(w *walker, p part) {
	for i := int64(0); i < p.times && w.err == nil; i++ {
		if made := &h.recipes[p.transition]; made.length == 1 {
			w.fire(p.transition)
		} else {
			h.fire(w, made.parts[0])
			h.fire(w, made.parts[1])
		}
	}
}

// closeCycle makes a lasso of the steps from loop on, which began in start and may have changed removed places.
func (h *history) closeCycle(w *walker, loop int, start petri.Marking) (petri.Run, error) {
	if slices.Equal(w.marking, start) {
		return w.lasso(loop), nil
	}
	// After one round the places that the cycle resets repeat too.
	cycle := w.fired[loop:]
	loop, start = len(w.fired), slices.Clone(w.marking)
	for _, t := range cycle {
		w.fire(t)
	}
	unseen := h.unseen(w)
	w.settle(maxUnrolled, func(t int) bool {
		effects := w.rules[t].Effects
		return unseen(t) && slices.ContainsFunc(effects, func(e petri.Effect) bool { return e.Delta < 0 }) &&
			!slices.ContainsFunc(effects, func(e petri.Effect) bool { return e.Reset || w.marking[e.Place]-start[e.Place] < -e.Delta })
	})
	// Added steps are invisible, but X would count them.
	if slices.Equal(w.marking, start) && ltl.Violates(h.net, h.formula, w.lasso(loop)) == nil {
		return w.lasso(loop), nil
	}
	open := petri.Run{Prefix: slices.Clone(w.fired[:loop]), End: petri.EndOpen}
	for range min(len(h.formula.Subformulas()), maxUnrolled/len(cycle)) {
		open.Prefix = append(open.Prefix, cycle...)
	}
	if ltl.Violates(h.net, h.formula, open) == nil {
		return open, nil
	}
	return petri.Run{}, ErrGrows
}

// unseen returns a test of whether a transition of the given net changes no place that the formula depends on.
func (h *history) unseen(w *walker) func(t int) bool {
	observed := make([]bool, len(h.net.Places))
	for _, atom := range h.formula.Atoms() {
		for _, term := range atom.Terms {
			observed[term.Place] = true
		}
		for _, t := range atom.Transitions {
			for _, g := range w.rule(t).Guards {
				observed[g.Place] = true
			}
		}
	}
	return func(t int) bool {
		return !slices.ContainsFunc(w.rule(t).Effects, func(e petri.Effect) bool { return observed[e.Place] })
	}
}
