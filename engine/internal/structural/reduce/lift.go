// Lifting turns a counterexample of the reduced net into one of the given net. Each step is expanded into the firings
// that it stands for. Then the end is mended, since removed transitions may still be enabled and removed places may have changed.

package reduce

import (
	"cmp"
	"errors"
	"slices"

	"enpac/engine/internal/budget"
	"enpac/engine/internal/logic/ltl"
	"enpac/engine/internal/witness"
	"enpac/engine/petri"
)

var (
	// ErrSpurious says that no run of the given net was found for a run of an approximate result.
	ErrSpurious = errors.New("the reduced net's counterexample has no match in the net")
	// ErrGrows says that the cycle can repeat for ever in the given net, but that neither a lasso nor a growing run was found for it.
	ErrGrows = errors.New("the cycle does not return to its marking")
)

const (
	// maxUnrolled is the most steps that are spent on showing a violation by an open run.
	maxUnrolled = 1 << 20
)

// part is a transition of the reducer, fired so many times.
type part struct {
	transition int
	times      int64
}

// expansion says what a transition stands for: with length 1 the one of its index in the given net, else its parts.
type expansion struct {
	parts  [2]part
	length int64
}

// history leads from the net and formula after a round back to those before it.
type history struct {
	net, reduced            *petri.Net
	formula, reducedFormula *ltl.Formula
	expansions              []expansion
	origins                 []int // the reducer's index of each reduced transition, but for the idle one
	firedFirst              []part

	endsForgotten bool
	idles         bool // the last reduced transition stands for stopping or idling
	shortened     bool // steps were dropped although the formula is not stutter-invariant
}

func (h *history) lift(b *budget.Budget, run petri.Run) (petri.Run, error) {
	w := witness.NewRecorder(b, h.net)
	defer w.Close()
	lifted := h.expand(w, run)
	if w.Err() == nil && h.shortened && !h.violatedBy(w, lifted) {
		w.Fail(ErrSpurious)
	}
	return lifted, w.Err()
}

// expand fires what the run stands for in the given net, and ends it there. A failure is left in the recorder.
func (h *history) expand(w *witness.Recorder, run petri.Run) petri.Run {
	for _, p := range h.firedFirst {
		h.fire(w, p)
	}
	h.fireAll(w, run.Prefix)
	loop, start := len(w.Fired), slices.Clone(w.Marking)
	h.fireAll(w, run.Cycle)
	switch {
	case len(w.Fired) > loop:
		return h.closeCycle(w, loop, start)
	case run.End == petri.EndOpen, h.endsForgotten && !h.idles:
		// A safety property that fails on a run that stops here fails on every continuation.
		return w.Prefix()
	case h.idles:
		lifted := finish(w, maxUnrolled, w.Invisible(h.formula))
		if lifted.End == petri.EndOpen {
			w.Fail(ErrSpurious)
		}
		return lifted
	}
	// What is still enabled was delayed or cut off, so it is invisible and comes to an end.
	return finish(w, witness.MaxSteps, func(int) bool { return true })
}

// finish fires allowed transitions until none is enabled or a marking recurs, and returns the whole run.
func finish(w *witness.Recorder, steps int, allowed func(t int) bool) petri.Run {
	if loop, cycles := w.Exhaust(steps, allowed); cycles {
		return w.Lasso(loop)
	}
	return w.Prefix()
}

func (h *history) fireAll(w *witness.Recorder, transitions []int) {
	for _, t := range transitions {
		if t < len(h.origins) {
			h.fire(w, part{h.origins[t], 1})
		}
	}
}

func (h *history) fire(w *witness.Recorder, p part) {
	for i := int64(0); i < p.times && w.Err() == nil; i++ {
		if made := &h.expansions[p.transition]; made.length == 1 {
			w.Fire(p.transition)
		} else {
			h.fire(w, made.parts[0])
			h.fire(w, made.parts[1])
		}
	}
}

// closeCycle makes a lasso of the steps from loop on, which began in start and may have changed removed places.
func (h *history) closeCycle(w *witness.Recorder, loop int, start petri.Marking) petri.Run {
	if slices.Equal(w.Marking, start) {
		return w.Lasso(loop)
	}
	// After one round the places that the cycle resets repeat too.
	cycle := w.Fired[loop:]
	loop, start = len(w.Fired), slices.Clone(w.Marking)
	w.Fire(cycle...)
	// Invisible steps may clear away what the round has left behind.
	invisible := w.Invisible(h.formula)
	takes := func(e petri.Effect) bool { return e.Delta < 0 }
	overshoots := func(e petri.Effect) bool { return e.Reset || w.Marking[e.Place]-start[e.Place] < -e.Delta }
	w.Exhaust(maxUnrolled, func(t int) bool {
		effects := w.Rule(t).Effects
		return invisible(t) && slices.ContainsFunc(effects, takes) && !slices.ContainsFunc(effects, overshoots)
	})
	// The added steps are invisible, but X would count them.
	if slices.Equal(w.Marking, start) && h.violatedBy(w, w.Lasso(loop)) {
		return w.Lasso(loop)
	}
	rounds := min(len(h.formula.Subformulas()), maxUnrolled/len(cycle))
	open := petri.Run{Prefix: slices.Concat(w.Fired[:loop], slices.Repeat(cycle, rounds)), End: petri.EndOpen}
	if h.violatedBy(w, open) {
		return open
	}
	growing, err := witness.Grow(w.Budget(), h.net, h.formula, slices.Clip(w.Fired[:loop-len(cycle)]), cycle)
	if err != nil {
		w.Fail(cmp.Or(w.Budget().Err(), ErrGrows))
	}
	return growing
}

// violatedBy replays a run of the given net. If the budget ends meanwhile, it leaves that error in the recorder.
func (h *history) violatedBy(w *witness.Recorder, run petri.Run) bool {
	err := witness.Violates(w.Budget(), h.net, h.formula, run)
	if budget.IsLimit(err) || w.Budget().Err() != nil {
		w.Fail(cmp.Or(w.Budget().Err(), err))
	}
	return err == nil
}
