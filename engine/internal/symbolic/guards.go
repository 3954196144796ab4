package symbolic

import (
	"slices"

	"enpac/engine/internal/symbolic/mdd"
)

// guards tell in which markings some rules are enabled.
type guards struct {
	*Space
	// always is set if one of the rules is enabled everywhere. Otherwise relation has them all, or is nil if there are none.
	always    bool
	relation  *Relation
	operation mdd.Operation
}

// newGuards takes the local functions that must be defined for each rule, and sorts the rules.
func (s *Space) newGuards(chains [][]*Local) *guards {
	slices.SortFunc(chains, compareChains)
	s.Meter.Spend(valueCost * len(chains))
	g := &guards{Space: s, always: len(chains) > 0 && len(chains[0]) == 0, operation: s.NewOperation(1)}
	if len(chains) > 0 && !g.always {
		g.relation = s.merge(chains, 0)
	}
	return g
}

// disabled returns the paths from a node on which none of the rules is enabled. No guard may read a higher level.
func (g *guards) disabled(level int, n mdd.Node) mdd.Node {
	if g.relation == nil && !g.always {
		return n
	}
	return g.without(level, n, g.relation)
}

// without applies the branch that skips a level first, since the rules further down already leave little.
func (g *guards) without(level int, n mdd.Node, r *Relation) mdd.Node {
	if r == nil || n == mdd.Empty {
		return mdd.Empty
	}
	if result, known := g.Cached(g.operation, n, r.ID); known {
		return result
	}
	branches := r.branchesAt(level)
	base := g.Begin()
	for _, e := range g.Edges(n) {
		g.Meter.Spend(mdd.EdgeCost * (1 + len(branches)))
		for i := len(branches) - 1; i >= 0 && e.Child != mdd.Empty; i-- {
			if g.Next(branches[i].Local, e.Value) != Disabled {
				e.Child = g.without(level-1, e.Child, branches[i].Rest)
			}
		}
		g.Add(e.Value, e.Child)
	}
	return g.Remember(g.operation, n, r.ID, g.EndLike(base, n))
}
