package product

import (
	"slices"

	"enpac/engine/internal/symbolic"
	"enpac/engine/internal/symbolic/mdd"
)

// search spreads a set to the states of within that paths in there lead to from it, or that lead to it.
// It can be interrupted, and go on later.
type search struct {
	*product
	direction   symbolic.Direction
	set, within states
	// stages are those that have added something, in their order.
	stages []stage
	// done has the source that each arc was last followed from.
	done []mdd.Node
	// The arcs take turns. unchanged counts those in a row that add nothing.
	turn, unchanged int
}

// stage is one operation by which a set has spread along an arc, from the markings source to the markings added.
type stage struct {
	arc           *arc
	source, added mdd.Node
	// through is what a closure has stayed within. It is empty for a single step.
	through mdd.Node
}

func (p *product) newSearch(direction symbolic.Direction, set, within states) *search {
	return &search{product: p, direction: direction, set: slices.Clone(set), within: within, done: make([]mdd.Node, len(p.arcs))}
}

func (s *search) finished() bool { return s.unchanged >= len(s.arcs) || s.Err() != nil }

// advance goes on until it has finished, is interrupted, or has enough.
func (s *search) advance(enough func() bool) {
	for stop := enough(); !stop && !s.finished(); s.turn++ {
		i := s.turn % len(s.arcs)
		if s.direction == symbolic.Backward {
			i = len(s.arcs) - 1 - i
		}
		before := len(s.stages)
		s.spread(i)
		if len(s.stages) > before {
			s.unchanged, stop = 0, enough()
		}
		if s.Interrupted() {
			return
		}
		s.unchanged++
	}
}

// spread follows an arc for as long as it can be followed. For a loop that is a closure among the markings
// that it may enter, with one step more for the start of a path, which may be any marking.
func (s *search) spread(i int) {
	a := &s.arcs[i]
	from, to := a.from, a.to
	if s.direction == symbolic.Backward {
		from, to = to, from
	}
	s.Meter.Spend(mdd.EdgeCost)
	set, within := s.set[from], s.within[to]
	if set == s.done[i] || s.set[to] == within {
		return
	}
	switch {
	case from != to:
		s.step(a, to, set, within)
	case s.direction == symbolic.Forward:
		s.step(a, to, s.Difference(set, a.entered), within)
		s.close(a)
	default:
		s.step(a, to, s.close(a), s.Difference(within, a.entered))
	}
	if !s.Interrupted() {
		s.done[i] = s.set[from]
	}
}

func (s *search) step(a *arc, to int, source, within mdd.Node) {
	s.add(to, stage{arc: a, source: source, added: s.follow(a, s.direction, source, within)})
}

func (s *search) close(loop *arc) mdd.Node {
	source, through := s.Intersection(s.set[loop.to], loop.entered), s.Intersection(s.within[loop.to], loop.entered)
	closed := loop.steps.Closure(s.direction, source, through)
	if s.Interrupted() {
		// A path is drawn by the same closure, which must then be spared the rest.
		through = closed
	}
	s.add(loop.to, stage{loop, source, closed, through})
	return closed
}

func (s *search) add(to int, st stage) {
	if grown := s.Union(s.set[to], st.added); grown != s.set[to] {
		s.set[to], s.stages = grown, append(s.stages, st)
	}
}

// retrace returns the stages of a backward search from some states that this forward search has found, to its start.
// It undoes only the stages that led there, and so is far cheaper than a search.
func (s *search) retrace(found, start states) (stages []stage) {
	for s.both(found, start).empty() && s.Err() == nil {
		i := slices.IndexFunc(s.stages, func(st stage) bool { return s.Intersection(st.added, found[st.arc.to]) != mdd.Empty })
		if i < 0 {
			s.Meter.Fail(errStuck)
			break
		}
		st := s.stages[i]
		back := stage{arc: st.arc, source: s.Intersection(st.added, found[st.arc.to])}
		if st.through == mdd.Empty {
			back.added = s.follow(st.arc, symbolic.Backward, back.source, st.source)
		} else {
			back.added, back.through = st.arc.steps.Closure(symbolic.Backward, back.source, st.added), st.added
		}
		stages, found = append(stages, back), make(states, len(found))
		found[st.arc.from] = s.Intersection(back.added, st.source)
	}
	return stages
}
