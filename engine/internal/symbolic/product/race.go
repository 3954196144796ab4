package product

// The states that the product reaches may have a far larger diagram than the markings that the net reaches. The fixed point
// can do without them, if a backward search then finds out whether its result can be reached. But they may also be few,
// and make it easy. So the forward search takes turns with all that goes backwards, and the two searches stop where they meet.

import (
	"slices"

	"enpac/engine/internal/symbolic"
	"enpac/engine/internal/symbolic/mdd"
)

type race struct {
	*product
	start   states
	forward *search
	// possible has all states that can be reached, and no others once the forward search has finished.
	possible states
	// lead is how much more work the forward search has had than the other side.
	lead int64
}

func (p *product) newRace() *race {
	r := &race{product: p, start: p.initial()}
	r.possible = slices.Clone(r.start)
	for _, a := range p.arcs {
		r.possible[a.to] = p.Union(r.possible[a.to], a.entered)
	}
	r.forward = p.newSearch(symbolic.Forward, r.start, r.possible)
	return r
}

// turn gives one to the side that has had less work: to the forward search, which stops early if it has enough, or to a job.
// Turns grow, since an interrupted closure has to do a part of its work again.
func (r *race) turn(enough func() bool, job func()) {
	before := r.Meter.Steps()
	if r.lead > 0 {
		r.Briefly(before/4, job)
		r.lead -= r.Meter.Steps() - before
		return
	}
	r.Briefly(before/4, func() { r.forward.advance(enough) })
	r.lead += r.Meter.Steps() - before
	if r.forward.finished() {
		r.possible = r.forward.set
	}
}

// fairStates returns a part of the set with all its accepted fair cycles that can be reached, and perhaps with others.
// From each of its states such a cycle can be reached within it.
func (r *race) fairStates(cycles *product, set states) states {
	f := &fixedPoint{product: cycles, set: r.both(set, r.possible)}
	for !f.finished() && !r.forward.finished() {
		r.turn(func() bool { return false }, f.advance)
	}
	f.keep(r.both(f.set, r.possible))
	f.advance()
	return f.set
}

// enter returns a path from an initial state to the goal, or nil if there is none.
func (r *race) enter(goal states) *tour {
	backward := r.newSearch(symbolic.Backward, r.both(goal, r.possible), r.possible)
	met := func() bool { return !r.both(r.forward.set, backward.set).empty() }
	for !met() {
		if backward.set.empty() || backward.finished() || r.forward.finished() {
			return nil
		}
		r.turn(met, func() { backward.advance(met) })
	}
	stages := slices.Concat(backward.stages, r.forward.retrace(r.both(r.forward.set, backward.set), r.start))
	for q, markings := range r.start {
		t := &tour{product: r.product, marking: r.Initial(), state: q}
		leads := func(s stage) bool { return s.arc.from == q && r.Contains(s.added, t.marking) }
		if markings != mdd.Empty && (t.in(goal) || slices.ContainsFunc(stages, leads)) {
			t.descend(stages, goal)
			return t
		}
	}
	r.Meter.Fail(errStuck)
	return nil
}
