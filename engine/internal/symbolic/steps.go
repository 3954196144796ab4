package symbolic

import (
	"cmp"
	"slices"

	"enpac/engine/internal/budget"
	"enpac/engine/internal/symbolic/mdd"
)

// Steps are the edges of a graph that some of the transitions make.
type Steps struct {
	*Graph
	// members are sorted by the highest level that they touch, from the top down. Those that touch none come last.
	members  []*member
	relation *Relation
	// closures are made for each direction when first used.
	closures [2]*closure
}

// member is a transition with its local functions, but for the guards that always hold.
type member struct {
	transition int
	chain      []*Local
	// impossible is set if one of the functions is defined nowhere.
	impossible bool
}

func (m *member) top() int {
	if len(m.chain) == 0 {
		return -1
	}
	return m.chain[0].Level
}

// possible returns those of the transitions that may fire. Each is compiled once.
func (g *Graph) possible(transitions []int) (members []*member) {
	for i := 0; i < len(transitions) && g.Meter.Spend(mdd.LookupCost); i++ {
		t := transitions[i]
		if g.compiled[t] == nil {
			g.compiled[t] = g.compile(t)
		}
		if !g.compiled[t].impossible {
			members = append(members, g.compiled[t])
		}
	}
	return members
}

func (g *Graph) compile(transition int) *member {
	chain := g.Locals(g.rules[transition])
	g.Meter.Hold(valueBytes + budget.Bytes(chain))
	if slices.ContainsFunc(chain, func(l *Local) bool { return g.tabulate(l) == 0 }) {
		return &member{impossible: true}
	}
	idle := func(l *Local) bool { return len(l.Rule.Effects) == 0 && g.total(l) }
	return &member{transition: transition, chain: slices.DeleteFunc(chain, idle)}
}

// Steps returns the edges of these transitions, which are distinct.
func (g *Graph) Steps(transitions []int) *Steps {
	if len(transitions) < len(g.rules) {
		return g.newSteps(g.possible(transitions))
	}
	if g.whole == nil {
		g.whole = g.newSteps(g.possible(transitions))
	}
	return g.whole
}

func (g *Graph) newSteps(members []*member) *Steps {
	s := &Steps{Graph: g, members: members}
	g.Meter.Hold(valueBytes + budget.Bytes(members))
	slices.SortStableFunc(s.members, func(a, b *member) int {
		return cmp.Or(b.top()-a.top(), compareChains(a.chain, b.chain))
	})
	g.Meter.Spend(valueCost * len(s.members))
	var chains [][]*Local
	for _, m := range s.members {
		if len(m.chain) > 0 {
			chains = append(chains, m.chain)
		}
	}
	if len(chains) > 0 {
		s.relation = g.merge(chains, 0)
	}
	return s
}

// idle reports whether a member leads from every marking to itself.
func (s *Steps) idle() bool { return len(s.members) > 0 && s.members[len(s.members)-1].top() < 0 }

// startingAt returns the members whose highest level is this one.
func (s *Steps) startingAt(level int) []*member {
	from := func(level int) int {
		i, _ := slices.BinarySearchFunc(s.members, level, func(m *member, level int) int { return level - m.top() })
		return i
	}
	return s.members[from(level):from(level-1)]
}

// Image returns the markings of within that are one step from the set.
func (s *Steps) Image(direction Direction, set, within mdd.Node) (image mdd.Node) {
	if s == s.whole && direction == Forward && set == s.All {
		// A step leads to every marking, except perhaps the initial one.
		start := s.Singleton(s.initial)
		if s.Image(Backward, start, s.All) == mdd.Empty {
			return s.Difference(within, start)
		}
		return within
	}
	if s.idle() {
		image = s.Intersection(set, within)
	}
	if s.relation == nil || image == within {
		return image
	}
	return s.Union(image, s.image(direction, s.Top(), set, within, s.relation))
}

// Closure returns the set, with the markings that are any number of steps from it, on paths that stay within the other.
func (s *Steps) Closure(direction Direction, set, within mdd.Node) mdd.Node {
	if s == s.whole && direction == Forward && within == s.All && s.Contains(set, s.initial) {
		return s.All
	}
	return s.closure(direction).saturate(s.Top(), set, s.Union(set, within))
}

func (s *Steps) closure(direction Direction) *closure {
	if s.closures[direction] == nil {
		s.closures[direction] = s.newClosure(direction, s.relation)
	}
	return s.closures[direction]
}
