package symbolic

import (
	"slices"

	"enpac/engine/internal/logic/ltl"
	"enpac/engine/internal/symbolic/mdd"
)

// Where returns the markings of a set that satisfy a condition on one marking.
func (g *Graph) Where(set mdd.Node, condition *ltl.Formula) mdd.Node {
	return g.where(g.Top(), set, condition)
}

// where takes a node of any level above which the condition reads nothing.
func (g *Graph) where(level int, n mdd.Node, f *ltl.Formula) mdd.Node {
	if n == mdd.Empty || !g.Meter.Spend(mdd.LookupCost) {
		return mdd.Empty
	}
	holds := func(n mdd.Node, operand int) mdd.Node { return g.where(level, n, f.Args[operand]) }
	fails := func(n mdd.Node, operand int) mdd.Node { return g.Difference(n, holds(n, operand)) }
	rest := n
	switch f.Op {
	case ltl.True:
		return n
	case ltl.False:
		return mdd.Empty
	case ltl.Atomic:
		return g.whereAtom(level, n, f.Atom)
	case ltl.Not:
		return fails(n, 0)
	case ltl.And:
		for i := range f.Args {
			rest = holds(rest, i)
		}
		return rest
	case ltl.Or:
		for i := range f.Args {
			rest = fails(rest, i)
		}
		return g.Difference(n, rest)
	case ltl.Implies:
		return g.Difference(n, fails(holds(n, 0), 1))
	case ltl.Equiv:
		first := holds(n, 0)
		return g.Union(holds(first, 1), fails(g.Difference(n, first), 1))
	}
	panic("a condition on one marking has a temporal operator")
}

func (g *Graph) whereAtom(level int, n mdd.Node, a *ltl.Atom) mdd.Node {
	switch a.Kind {
	case ltl.AtMost:
		return g.newSum(a.Terms).atMost(level, n, a.Bound)
	case ltl.Fireable:
		return g.Difference(n, g.guardsOf(a).disabled(level, n))
	case ltl.Deadlock:
		return g.guardsOf(a).disabled(level, n)
	case ltl.Fired:
	}
	panic(ltl.ErrFired)
}

func (g *Graph) guardsOf(a *ltl.Atom) *guards {
	if g.guards[a] == nil {
		transitions := a.Transitions
		if a.Kind == ltl.Deadlock {
			transitions = g.Transitions()
		}
		var chains [][]*Local
		for _, m := range g.possible(transitions) {
			chains = append(chains, slices.DeleteFunc(slices.Clone(m.chain), g.total))
		}
		g.guards[a] = g.newGuards(chains)
	}
	return g.guards[a]
}

// highestLevel returns the highest level that a condition reads, or 0.
func (g *Graph) highestLevel(condition *ltl.Formula) (level int) {
	for _, f := range condition.Subformulas() {
		if f.Op != ltl.Atomic {
			continue
		}
		for _, term := range f.Atom.Terms {
			level = max(level, g.LevelOf[term.Place])
		}
		if f.Atom.Kind != ltl.AtMost && g.guardsOf(f.Atom).relation != nil {
			level = max(level, g.guardsOf(f.Atom).relation.Level)
		}
	}
	return level
}
