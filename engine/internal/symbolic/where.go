package symbolic

// Each test of a part of a condition is a pass over a diagram, and a condition may have thousands of parts. But most only
// bound single places, as the guards of a rule do. So all such alternatives of a disjunction are tested in one pass.

import (
	"slices"

	"enpac/engine/internal/logic/ltl"
	"enpac/engine/internal/symbolic/mdd"
	"enpac/engine/petri"
)

// Where returns the markings of a set that satisfy a condition on one marking.
func (g *Graph) Where(set mdd.Node, condition *ltl.Formula) mdd.Node {
	return g.where(g.Top(), set, condition, true)
}

// where returns the paths on which a condition has a value. It takes a node of any level above which the condition reads nothing.
func (g *Graph) where(level int, n mdd.Node, f *ltl.Formula, value bool) mdd.Node {
	if n == mdd.Empty || !g.Meter.Spend(mdd.LookupCost) {
		return mdd.Empty
	}
	switch f.Op {
	case ltl.Not:
		return g.where(level, n, f.Args[0], !value)
	case ltl.Implies:
		return g.side(n, g.where(level, g.where(level, n, f.Args[0], true), f.Args[1], false), !value)
	case ltl.Equiv:
		first := g.where(level, n, f.Args[0], true)
		return g.Union(g.where(level, first, f.Args[1], value), g.where(level, g.Difference(n, first), f.Args[1], !value))
	case ltl.Atomic:
		if f.Atom.Kind == ltl.AtMost {
			return g.side(n, g.newSum(f.Atom.Terms).atMost(level, n, f.Atom.Bound), value)
		}
	}
	c := g.choiceOf(f)
	rest := c.guards.disabled(level, n)
	for _, other := range c.others {
		rest = g.where(level, rest, other, !c.value)
	}
	return g.side(n, rest, value != c.value)
}

// side returns a part of n, or else the rest of n.
func (g *Graph) side(n, part mdd.Node, inside bool) mdd.Node {
	if inside {
		return part
	}
	return g.Difference(n, part)
}

// choice is a condition that has a value exactly if a rule of guards is enabled, or one of the others has that value.
type choice struct {
	value  bool
	guards *guards
	others []*ltl.Formula
}

// choiceOf takes a constant, a conjunction, a disjunction, or a Fireable or Deadlock atom.
func (g *Graph) choiceOf(f *ltl.Formula) *choice {
	if g.choices[f] != nil {
		return g.choices[f]
	}
	c := &choice{value: f.Op == ltl.Or || f.Op == ltl.False || f.IsFireable()}
	var chains [][]*Local
	switch {
	case f.Op == ltl.True || f.Op == ltl.False:
	case f.IsFireable():
		chains = g.guardsOf(f.Atom.Transitions)
	case f.Op == ltl.Atomic && f.Atom.Kind == ltl.Deadlock:
		chains = g.guardsOf(g.Transitions())
	case f.Op == ltl.Or || f.Op == ltl.And:
		for _, operand := range f.Args {
			if bounds, are := appendBounds(nil, operand, c.value); are {
				chains = append(chains, g.Locals(petri.Rule{Guards: bounds}))
			} else {
				c.others = append(c.others, operand)
			}
		}
	default:
		panic("a condition on one marking speaks of steps")
	}
	c.guards, g.choices[f] = g.newGuards(chains), c
	g.Meter.Hold(2 * valueBytes)
	return c
}

// guardsOf returns the local functions that decide whether each of the transitions is enabled.
func (g *Graph) guardsOf(transitions []int) (chains [][]*Local) {
	for _, m := range g.possible(transitions) {
		chains = append(chains, slices.DeleteFunc(slices.Clone(m.chain), g.total))
	}
	return chains
}

// appendBounds adds guards that all hold exactly if a condition has a value, and reports whether there are such guards.
func appendBounds(bounds []petri.Guard, f *ltl.Formula, value bool) (_ []petri.Guard, are bool) {
	switch {
	case f.Op == ltl.Not:
		return appendBounds(bounds, f.Args[0], !value)
	case f.Op == ltl.And && value || f.Op == ltl.Or && !value:
		for _, operand := range f.Args {
			if bounds, are = appendBounds(bounds, operand, value); !are {
				return nil, false
			}
		}
		return bounds, true
	case f.Op != ltl.Atomic || f.Atom.Kind != ltl.AtMost || len(f.Atom.Terms) != 1:
		return nil, false
	}
	term, bound := f.Atom.Terms[0], f.Atom.Bound
	if bound <= -petri.MaxTokens || bound >= petri.MaxTokens {
		return nil, false
	}
	if !value {
		term.Coefficient, bound = -term.Coefficient, -bound-1
	}
	switch term.Coefficient {
	case 1:
		return append(bounds, petri.Guard{Place: term.Place, Max: bound}), true
	case -1:
		return append(bounds, petri.Guard{Place: term.Place, Min: -bound, Max: petri.MaxTokens}), true
	}
	return nil, false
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
		if f.Atom.Kind != ltl.AtMost && g.choiceOf(f).guards.relation != nil {
			level = max(level, g.choiceOf(f).guards.relation.Level)
		}
	}
	return level
}
