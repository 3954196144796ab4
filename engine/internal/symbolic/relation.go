package symbolic

// Rules that start at the same level are merged into a tree, for as long as their local functions are the same, and equal
// subtrees are shared. So one descent through a diagram serves many rules, and the cache serves all rules that end alike.

import (
	"cmp"
	"encoding/binary"
	"slices"

	"enpac/engine/internal/budget"
	"enpac/engine/internal/symbolic/mdd"
	"enpac/engine/petri"
)

// Relation is a choice among the remainders of some rules, none of which touches a level above Level.
// The nil relation is the remainder that touches nothing.
type Relation struct {
	Level    int
	Branches []Branch
	// ID is positive, and stands for the relation in the cache.
	ID mdd.Node
	// open has the branches that can be taken in each direction.
	open [2]openBranches
	// images is the first of the two operations under which a graph caches its images, or 0.
	images mdd.Operation
}

// Branch applies a local function at the relation's level, and Rest below. With a nil function it skips the level.
type Branch struct {
	Local *Local
	Rest  *Relation
	// Rules is how many equal rules end here, if Rest is nil, and otherwise 1.
	Rules int
}

// branchesAt returns the branches as they are seen from a level. From a higher one, there is one that skips that level.
func (r *Relation) branchesAt(level int) []Branch {
	if r.Level < level {
		return []Branch{{Rest: r}}
	}
	return r.Branches
}

// split returns the branches that touch the relation's level, and the rules that start further down, or nil.
func (r *Relation) split() (here []Branch, below *Relation) {
	if last := len(r.Branches) - 1; r.Branches[last].Local == nil {
		return r.Branches[:last], r.Branches[last].Rest
	}
	return r.Branches, nil
}

// openBranches has the branches that can be taken from each value, once they have been asked for, or all if most can.
// On a level with many places only a small part can. The table is not worth keeping for fewBranches.
type openBranches [][]Branch

const fewBranches = 4

func (o *openBranches) at(m *budget.Meter, branches []Branch, value uint32, open func(*Local) bool) []Branch {
	if int(value) < len(*o) && (*o)[value] != nil {
		return (*o)[value]
	}
	before := budget.Bytes(*o)
	for len(*o) <= int(value) {
		*o = append(*o, nil)
	}
	found := []Branch{}
	for _, b := range branches {
		if open(b.Local) {
			found = append(found, b)
		}
	}
	if 2*len(found) > len(branches) {
		found = branches
	} else {
		m.Hold(budget.Bytes(found))
	}
	(*o)[value] = found
	m.Spend(valueCost + 2*mdd.EdgeCost*len(branches))
	m.Hold(budget.Bytes(*o) - before)
	return found
}

// Events are rules, sorted by the highest level that they touch.
type Events struct {
	// At has a relation for each level, or nil where no rule starts. None of its branches skips that level.
	At []*Relation
	// Idle is the number of rules that touch no place. They are always enabled, and are in no relation.
	Idle int
}

// Events compiles rules. One without effects only selects the markings in which its guards hold.
func (s *Space) Events(rules []petri.Rule) *Events {
	events := &Events{At: budget.Make[*Relation](s.Meter, len(s.Levels))}
	chains := make([][]*Local, 0, len(rules))
	for i := 0; i < len(rules) && s.Err() == nil; i++ {
		if chain := s.Locals(rules[i]); len(chain) > 0 {
			chains = append(chains, chain)
		} else {
			events.Idle++
		}
	}
	slices.SortFunc(chains, compareChains)
	s.Meter.Spend(valueCost * len(chains))
	for len(chains) > 0 && s.Err() == nil {
		level := chains[0][0].Level
		n := leading(chains, func(chain []*Local) bool { return chain[0].Level == level })
		events.At[level], chains = s.merge(chains[:n], 0), chains[n:]
	}
	return events
}

// compareChains makes neighbours of chains with a common start, and puts higher levels first.
func compareChains(a, b []*Local) int {
	return slices.CompareFunc(a, b, func(x, y *Local) int { return cmp.Or(y.Level-x.Level, x.id-y.id) })
}

// merge returns the relation of sorted chains without their first few functions, in which they agree. All have more.
func (s *Space) merge(chains [][]*Local, depth int) *Relation {
	level := chains[0][depth].Level
	var branches []Branch
	for len(chains) > 0 && chains[0][depth].Level == level {
		local := chains[0][depth]
		n := leading(chains, func(chain []*Local) bool { return chain[depth] == local })
		ending := leading(chains[:n], func(chain []*Local) bool { return len(chain) == depth+1 })
		if ending > 0 {
			branches = append(branches, Branch{Local: local, Rules: ending})
		}
		if ending < n {
			branches = append(branches, Branch{Local: local, Rest: s.merge(chains[ending:n], depth+1), Rules: 1})
		}
		chains = chains[n:]
	}
	if len(chains) > 0 {
		branches = append(branches, Branch{Rest: s.merge(chains, depth), Rules: 1})
	}
	return s.relation(level, branches)
}

// leading returns how many chains at the start pass the test.
func leading(chains [][]*Local, test func([]*Local) bool) int {
	n := 0
	for n < len(chains) && test(chains[n]) {
		n++
	}
	return n
}

// relation returns the one relation with these branches.
func (s *Space) relation(level int, branches []Branch) *Relation {
	key := make([]byte, 0, 64)
	for _, b := range branches {
		local, rest := 0, -b.Rules
		if b.Local != nil {
			local = b.Local.id
		}
		if b.Rest != nil {
			rest = int(b.Rest.ID)
		}
		key = binary.AppendVarint(binary.AppendVarint(key, int64(local)), int64(rest))
	}
	s.Meter.Spend(valueCost)
	r := s.relations[string(key)]
	if r == nil {
		r = &Relation{Level: level, Branches: branches, ID: mdd.Node(len(s.relations) + 1)}
		s.relations[string(key)] = r
		s.Meter.Hold(valueBytes + len(key) + budget.Bytes(branches))
	}
	return r
}
