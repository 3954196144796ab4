package rewrite

import (
	"slices"

	"enpac/engine/internal/logic/ltl"
)

// Syntactic implication (Somenzi and Bloem, "Efficient Büchi automata from LTL formulae", 2000), by which
// the rewriter drops operands. It may miss an implication, and never claims a false one.

// Tests of implication give up after so many steps, each and in all, so that rewriting stays near linear.
const (
	stepsPerTest = 2_000
	stepsInAll   = 1_000_000
)

// Implications returns a test of whether formulas[i] implies formulas[j], either of them negated
// on request. The test goes by their syntax, so that false means only "not shown".
func Implications(formulas []*ltl.Formula) func(i int, notI bool, j int, notJ bool) bool {
	b := newBuilder()
	nodes := make([]*node, len(formulas))
	for i, f := range formulas {
		nodes[i] = b.normal(f, false)
	}
	return func(i int, notI bool, j int, notJ bool) bool {
		return b.implies(read(nodes[i], side(notI)), read(nodes[j], side(notJ)))
	}
}

// view is a node or, on the dual side, its negation, which need not be built.
type view struct {
	node *node
	side side
}

func read(n *node, s side) view {
	if n.op == ltl.Not {
		return view{n.args[0], !s}
	}
	return view{n, s}
}

func (v view) op() ltl.Op     { return v.side.op(v.node.op) }
func (v view) arg(i int) view { return read(v.node.args[i], v.side) }
func (v view) last() view     { return v.arg(len(v.node.args) - 1) }
func (v view) not() view      { return view{v.node, !v.side} }

// stronger reports whether x implies y, or on the dual side whether y implies x.
func (b *builder) stronger(s side, x, y *node) bool { return b.implies(read(x, s), read(y, s)) }

// exhaustive reports whether x | y is valid, or on the dual side whether x & y is unsatisfiable.
func (b *builder) exhaustive(s side, x, y *node) bool { return b.implies(read(x, !s), read(y, s)) }

// implies runs one test within its allowance of steps.
func (b *builder) implies(x, y view) bool {
	b.allowance = min(b.stepsLeft, stepsPerTest)
	before := b.allowance
	result := b.follows(x, y)
	b.stepsLeft -= before - b.allowance
	return result
}

func (b *builder) follows(x, y view) bool {
	if x == y || x.op() == ltl.False || y.op() == ltl.True {
		return true
	}
	if b.allowance <= 0 {
		return false
	}
	b.allowance--
	switch {
	case x.op() == ltl.Atomic && y.op() == ltl.Atomic:
		p, q := x.node.formula.Atom, y.node.formula.Atom
		b.allowance -= (p.Size(0) + q.Size(0)) / 8
		return literalImplies(p, bool(x.side), q, bool(y.side))
	case x.op() == ltl.Or:
		return b.allImply(x, y)
	case y.op() == ltl.And:
		return b.allImply(y.not(), x.not())
	case x.op() == ltl.Next && y.op() == ltl.Next:
		return b.follows(x.arg(0), y.arg(0))
	}
	return b.followsByPremise(x, y) || b.followsByPremise(y.not(), x.not())
}

func (b *builder) allImply(disjunction, y view) bool {
	return !slices.ContainsFunc(disjunction.node.args, func(n *node) bool {
		return !b.follows(read(n, disjunction.side), y)
	})
}

// followsByPremise takes x apart. By contraposition the same rules take y apart.
func (b *builder) followsByPremise(x, y view) bool {
	switch x.op() {
	case ltl.And:
		for i := 0; i < len(x.node.args) && b.allowance > 0; i++ {
			if b.follows(x.arg(i), y) {
				return true
			}
		}
	case ltl.Next, ltl.Finally:
		return y.side.eventual(y.node) && b.follows(x.arg(0), y)
	case ltl.Until:
		if y.op() == ltl.Until && b.follows(x.arg(0), y.arg(0)) && b.follows(x.arg(1), y) {
			return true
		}
		return b.follows(x.arg(1), y) && (y.side.eventual(y.node) || b.follows(x.arg(0), y))
	case ltl.Globally:
		if y.op() == ltl.Next && b.follows(x, y.arg(0)) {
			return true
		}
		fallthrough
	case ltl.Release:
		return b.follows(x.last(), y)
	}
	return false
}
