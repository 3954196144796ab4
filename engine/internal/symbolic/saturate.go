package symbolic

// Saturation (Ciardo, Lüttgen and Siminiceanu, 2001) closes a set under events from the bottom level up. A node is
// saturated when no event that starts at its level or below adds to it. Each node that a firing makes is saturated
// at once, and a union of saturated nodes is saturated. So the diagrams on the way stay near the size of the last one,
// where a breadth-first search would have to describe the markings at each distance.

import (
	"slices"

	"enpac/engine/internal/budget"
	"enpac/engine/internal/symbolic/mdd"
)

// Saturate returns the markings that the events can reach from the set, in any number of steps.
// It may collect garbage, but only among the nodes that it has made itself.
func (s *Space) Saturate(set mdd.Node, events *Events) mdd.Node {
	return s.newSaturation(events).run(set)
}

type saturation struct {
	*Space
	events *Events
	start  mdd.Mark
	// The recursion builds at most one node at each level.
	drafts []draft
}

// draft is a node whose edges come in any order, and may grow.
type draft struct {
	// source is the node that it is made from. A collection may move that, so no variable holds it across a recursion.
	source mdd.Node
	// children has an entry for each value, and values lists those that are not Empty.
	children []mdd.Node
	values   []uint32
	// queue has the values whose children have grown since the level's events were fired from them.
	queue  []uint32
	queued []bool
	head   int
}

func (s *Space) newSaturation(events *Events) *saturation {
	return &saturation{Space: s, events: events, start: s.Mark(), drafts: make([]draft, len(s.Levels))}
}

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
	if result, known := s.Cached(s.events.saturation, n, 0); known {
		return result
	}
	d := &s.drafts[level]
	d.source = n
	for i := range len(s.Edges(n)) {
		e := s.Edges(d.source)[i]
		s.add(d, e.Value, s.saturate(level-1, e.Child))
		if s.Err() != nil {
			return mdd.Empty
		}
	}
	return s.finish(level, 0)
}

// fire returns the saturated image of a saturated node under a relation that starts at its level or below.
func (s *saturation) fire(level int, n mdd.Node, r *Relation) mdd.Node {
	if r == nil {
		return n
	}
	if result, known := s.Cached(s.events.saturation, n, r.ID); known {
		return result
	}
	d := &s.drafts[level]
	d.source = n
	if s.Crowded() {
		s.collect()
	}
	branches := r.Branches
	if r.Level < level {
		branches = []Branch{{Rest: r}}
	}
	width := len(s.Edges(d.source))
	for i := 0; i < width && s.Meter.Spend(mdd.EdgeCost*(1+len(branches))); i++ {
		for _, b := range branches {
			e := s.Edges(d.source)[i]
			if next := s.Next(b.Local, e.Value); next != Disabled {
				s.add(d, uint32(next), s.fire(level-1, e.Child, b.Rest))
			}
			if s.Err() != nil {
				return mdd.Empty
			}
		}
	}
	return s.finish(level, r.ID)
}

// add unites the child of a value with more, and queues the value if it has grown.
func (s *saturation) add(d *draft, value uint32, more mdd.Node) {
	if more == mdd.Empty {
		return
	}
	for int(value) >= len(d.children) {
		d.children, d.queued = append(d.children, mdd.Empty), append(d.queued, false)
	}
	old := d.children[value]
	if old == mdd.Empty {
		d.values = append(d.values, value)
	} else if more = s.Union(old, more); more == old {
		return
	}
	d.children[value] = more
	if !d.queued[value] {
		d.queued[value] = true
		d.queue = append(d.queue, value)
	}
}

// finish fires the events of the level until they add nothing to its draft. It returns
// the draft's node, which it remembers as the image of the source under the relation.
func (s *saturation) finish(level int, relation mdd.Node) mdd.Node {
	d := &s.drafts[level]
	var branches []Branch
	if r := s.events.At[level]; r != nil {
		branches = r.Branches
	}
	for head := 0; head < len(d.queue) && s.Meter.Spend(mdd.EdgeCost*(1+len(branches))); head++ {
		if head > len(d.children) {
			d.queue, head = slices.Delete(d.queue, 0, head), 0
		}
		value := d.queue[head]
		d.queued[value] = false
		for _, b := range branches {
			if next := s.Next(b.Local, value); next != Disabled {
				s.add(d, uint32(next), s.fire(level-1, d.children[value], b.Rest))
			}
		}
	}
	if s.Err() != nil {
		return mdd.Empty
	}
	slices.Sort(d.values)
	base := s.Begin()
	for _, value := range d.values {
		s.Add(value, d.children[value])
		d.children[value] = mdd.Empty
	}
	source := d.source
	d.source, d.values, d.queue = mdd.Empty, d.values[:0], d.queue[:0]
	return s.Remember(s.events.saturation, source, relation, s.End(base))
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
