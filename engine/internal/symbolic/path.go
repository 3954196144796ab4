package symbolic

// A breadth-first search would find a shortest path, but the markings at each distance may have huge diagrams. So a path
// is found level by level. Only the steps that start at the top level are counted, and between two of them the levels
// below may do anything. The markings that need at most so many counted steps are saturated, and so they stay small.
// The way to each counted step is then found in the same manner, one level down.

import (
	"errors"
	"slices"
	"sort"

	"enpac/engine/internal/symbolic/mdd"
)

var errNoPath = errors.New("internal error: a decision diagram has no path where its closure had one")

// Path moves a marking into the set to, through markings of within, and returns the run with those steps added.
// The marking must be in the backward closure of to within that set.
func (s *Steps) Path(run []int, at Position, to, within mdd.Node) []int {
	return s.path(run, at, to, s.Union(to, within))
}

// path works on the lowest levels of a marking, by the steps that touch no others.
func (s *Steps) path(run []int, at Position, to, within mdd.Node) []int {
	level, to, within := s.highestNeeded(at, to, within)
	if level < 0 || s.Err() != nil {
		return run
	}
	at, c := at[:level+1], s.closure(Backward)
	// From goals[i], one counted step leads to rings[i-1]. The lower levels lead from rings[i] to goals[i] or to rings[i-1].
	goals, rings := []mdd.Node{to}, []mdd.Node{c.saturateBelow(level, to, within)}
	for ring, fresh := rings[0], rings[0]; !s.Contains(ring, at); {
		goal := c.before(level, fresh, within)
		fresh = s.changedEdges(s.Union(ring, c.saturateBelow(level, goal, within)), ring)
		if fresh == mdd.Empty {
			s.Meter.Fail(errNoPath)
			return run
		}
		ring = s.Union(ring, fresh)
		goals, rings = append(goals, goal), append(rings, ring)
	}
	for i := len(rings) - 1; s.Err() == nil; i-- {
		run = s.path(run, at[:level], s.Child(goals[i], at[level]), s.Child(within, at[level]))
		if i == 0 {
			break
		}
		run = s.stepInto(run, at, s.startingAt(level), rings[i-1])
	}
	return run
}

// highestNeeded returns the highest level at which a path must start a step, or -1 if it needs no step. It also
// returns the parts of the two sets that lie below the marking's values at the higher levels.
func (s *Steps) highestNeeded(at Position, to, within mdd.Node) (int, mdd.Node, mdd.Node) {
	var parts [][2]mdd.Node
	for level := len(at) - 1; level >= 0 && to != mdd.Empty; level-- {
		parts = append(parts, [2]mdd.Node{to, within})
		to, within = s.Child(to, at[level]), s.Child(within, at[level])
	}
	s.Meter.Spend(2 * mdd.LookupCost * len(parts))
	if to == mdd.One {
		return -1, to, within
	}
	if len(parts) == 0 {
		s.Meter.Fail(errNoPath)
		return -1, to, within
	}
	// A test takes a walk through all lower levels, so they are not tested one by one.
	skipped := sort.Search(len(parts)-1, func(i int) bool {
		level, part := len(at)-2-i, parts[i+1]
		return !s.Contains(s.closure(Backward).saturate(level, part[0], part[1]), at[:level+1])
	})
	return len(at) - 1 - skipped, parts[skipped][0], parts[skipped][1]
}

// before returns the paths of within from which an event of their level leads to those of a node.
func (c *closure) before(level int, n, within mdd.Node) mdd.Node {
	if r := c.events[level]; r != nil {
		here, _ := r.split()
		for _, e := range c.Edges(n) {
			c.fire(Backward, e, within, r, here)
		}
	}
	return c.complete(&c.drafts[level], within)
}

// changedEdges returns the node with those edges of n that old does not have.
func (g *Graph) changedEdges(n, old mdd.Node) mdd.Node {
	base := g.Begin()
	for _, e := range g.Edges(n) {
		if g.Child(old, e.Value) != e.Child {
			g.Add(e.Value, e.Child)
		}
	}
	return g.End(base)
}

// Step moves a marking into the set by one step, which must be possible, and returns the run with that step added.
// The members take turns by the length of the run, so that repeated steps do not always favour one.
func (s *Steps) Step(run []int, at Position, to mdd.Node) []int {
	first := len(run) % max(len(s.members), 1)
	return s.stepInto(run, at, slices.Concat(s.members[first:], s.members[:first]), to)
}

// CanStep reports whether one step leads from the marking into the set.
func (s *Steps) CanStep(at Position, to mdd.Node) bool {
	_, found := s.firstInto(slices.Clone(at), s.members, to)
	return found
}

func (s *Steps) stepInto(run []int, at Position, members []*member, to mdd.Node) []int {
	transition, found := s.firstInto(at, members, to)
	if !found {
		s.Meter.Fail(errNoPath)
	}
	s.Meter.Hold(16)
	return append(run, transition)
}

// firstInto fires the first of the members that leads into the set.
func (s *Steps) firstInto(at Position, members []*member, to mdd.Node) (transition int, found bool) {
	var before []uint32
	for _, m := range members {
		before = before[:0]
		for _, l := range m.chain {
			next := s.moves(l, Forward, at[l.Level])
			if len(next) == 0 {
				break
			}
			before, at[l.Level] = append(before, at[l.Level]), next[0]
		}
		s.Meter.Spend(mdd.EdgeCost * (3 + len(before)))
		if len(before) == len(m.chain) && s.Contains(to, at) {
			return m.transition, true
		}
		for i, value := range before {
			at[m.chain[i].Level] = value
		}
	}
	return 0, false
}
