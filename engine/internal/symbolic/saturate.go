package symbolic

// Saturation (Ciardo, Lüttgen and Siminiceanu, 2001) closes a set under events from the bottom level up. A node is
// saturated when no event that starts at its level or below adds to it. Each node that a firing makes is saturated
// at once, and a union of saturated nodes is saturated. So the diagrams on the way stay near the size of the last one,
// where a breadth-first search would have to describe the markings at each distance.

import (
	"math"

	"enpac/engine/internal/budget"
	"enpac/engine/internal/symbolic/mdd"
)

// tactic is a set of choices that change only how long a saturation takes, which they may do by far.
type tactic uint8

const (
	// lazy saturates the image of a firing only after it has been united with what was there. That spares
	// the work of finding the same markings again from a few of them, but the cache then hits less often.
	lazy tactic = 1 << iota
	// oldestFirst fires from the values that a level got first, before those further from the initial marking.
	oldestFirst
	tactics = 1 << iota
)

type saturation struct {
	*Space
	events *Events
	lazy   bool
	// The cache has the saturated node under the relation 0, and its image under any other.
	operation mdd.Operation
	start     mdd.Mark
	// The recursion builds at most one node at each level.
	drafts []draft
	// pause is called when the meter has passed pauseAt, at a moment when all nodes in use are in the drafts.
	pause   func()
	pauseAt int64
}

func (s *Space) newSaturation(events *Events, t tactic) *saturation {
	drafts := make([]draft, len(s.Levels))
	for level := 0; level < len(drafts) && t&oldestFirst != 0; level++ {
		drafts[level].flip = math.MaxUint32
	}
	return &saturation{Space: s, events: events, lazy: t&lazy != 0, operation: s.NewOperation(1), start: s.Mark(),
		drafts: drafts, pauseAt: math.MaxInt64}
}

// run returns the markings that the events can reach from the set, in any number of steps.
// It may collect garbage, but only among the nodes that it has made itself.
func (s *saturation) run(set mdd.Node) mdd.Node {
	const frameBytes = 512
	bytes := budget.Bytes(s.drafts) + frameBytes*len(s.drafts)
	s.Meter.Hold(bytes)
	defer s.Meter.Hold(-bytes)
	return s.saturate(s.Top(), set)
}

func (s *saturation) saturate(level int, n mdd.Node) mdd.Node {
	if n <= mdd.One {
		return n
	}
	if result, known := s.Cached(s.operation, n, 0); known {
		return result
	}
	d := &s.drafts[level]
	d.source = n
	for i := range len(s.Edges(n)) {
		e := s.Edges(d.source)[i]
		child := s.saturate(level-1, e.Child)
		if s.Err() != nil {
			return mdd.Empty
		}
		s.add(d, e.Value, child)
	}
	s.exhaust(level)
	source := d.source
	result := s.complete(d, source)
	s.Remember(s.operation, result, 0, result)
	return s.Remember(s.operation, source, 0, result)
}

// fire returns the image of a saturated node under a relation that starts at its level or below.
// The image is saturated, unless the saturation is lazy.
func (s *saturation) fire(level int, n mdd.Node, r *Relation) mdd.Node {
	if r == nil {
		return n
	}
	if result, known := s.Cached(s.operation, n, r.ID); known {
		return result
	}
	d := &s.drafts[level]
	d.source = n
	s.attend()
	branches := r.branchesAt(level)
	width := len(s.Edges(d.source))
	s.Meter.Spend(2 * mdd.LookupCost)
	for i := 0; i < width && s.Err() == nil; i++ {
		e := s.Edges(d.source)[i]
		for _, b := range s.candidates(r, branches, e.Value) {
			next := s.Next(b.Local, e.Value)
			if next == Disabled {
				continue
			}
			image := s.fire(level-1, s.Edges(d.source)[i].Child, b.Rest)
			if s.Err() != nil {
				return mdd.Empty
			}
			s.add(d, uint32(next), image)
		}
	}
	if !s.lazy {
		s.exhaust(level)
	}
	source := d.source
	return s.Remember(s.operation, source, r.ID, s.complete(d, source))
}

// candidates returns those branches of a relation that are worth trying from a value, and counts the work of that.
func (s *saturation) candidates(r *Relation, branches []Branch, value uint32) []Branch {
	if len(branches) > fewBranches {
		branches = r.open[Forward].at(s.Meter, branches, value, func(l *Local) bool { return s.Next(l, value) != Disabled })
	}
	s.Meter.Spend(mdd.EdgeCost * (2 + len(branches)))
	return branches
}

// exhaust fires the events of the level until they add nothing to its draft.
func (s *saturation) exhaust(level int) {
	d, r := &s.drafts[level], s.events.At[level]
	for r != nil && s.Meter.Spend(2*mdd.EdgeCost) {
		value, queued := d.dequeue()
		if !queued {
			return
		}
		s.attend()
		if s.lazy {
			d.children[value] = s.saturate(level-1, d.children[value])
		}
		for _, b := range s.candidates(r, r.Branches, value) {
			if next := s.Next(b.Local, value); next != Disabled {
				s.add(d, uint32(next), s.fire(level-1, d.children[value], b.Rest))
			}
		}
	}
}

// attend pauses and collects garbage when it is time.
func (s *saturation) attend() {
	if s.Meter.Steps() > s.pauseAt {
		s.pause()
	}
	if s.Crowded() && s.Err() == nil {
		s.collect()
	}
}

// found returns the binary logarithm of the most markings that one draft has. They are all reachable.
func (s *saturation) found() (most float64) {
	var edges []mdd.Edge
	for level := range s.drafts {
		d := &s.drafts[level]
		edges = edges[:0]
		for _, value := range d.values {
			edges = append(edges, mdd.Edge{Value: value, Child: d.children[value]})
		}
		most = max(most, s.Magnitude(edges))
	}
	return most
}

func (s *saturation) collect() {
	var roots []*mdd.Node
	for level := range s.drafts {
		d := &s.drafts[level]
		roots = append(roots, &d.source)
		for _, value := range d.values {
			roots = append(roots, &d.children[value])
		}
	}
	s.Collect(s.start, roots...)
}
