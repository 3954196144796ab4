// Package rewrite brings formulas into negation normal form and simplifies them.
//
// A result has only the operators True, False, Atomic, And, Or, Next, Finally, Globally,
// Until, Release, and Not directly above an atom. Equal subformulas of it are one pointer.
// It is equivalent to its input on every sequence of markings of any net.
package rewrite

import (
	"encoding/binary"

	"enpac/engine/internal/logic/ltl"
)

// Simplify returns f in negation normal form, simplified.
func Simplify(f *ltl.Formula) *ltl.Formula { return newBuilder().normal(f, false).formula }

// Negate returns the negation of f in negation normal form, simplified.
func Negate(f *ltl.Formula) *ltl.Formula { return newBuilder().normal(f, true).formula }

// node is a formula in normal form. A builder makes each one once.
type node struct {
	formula *ltl.Formula
	id      int
	op      ltl.Op
	args    []*node
	// A pure eventuality holds if it holds later; a pure universal goes on holding (Etessami and Holzmann).
	eventual, universal bool
}

// suspendable reports whether no finite prefix of a run bears on the formula.
func (n *node) suspendable() bool { return n.eventual && n.universal }

type signedFormula struct {
	formula *ltl.Formula
	negated bool
}

type builder struct {
	nodes map[string]*node
	done  map[signedFormula]*node
	// stepsLeft is what is left for all the tests of implication, and allowance for the present one.
	stepsLeft, allowance int
}

func newBuilder() *builder {
	return &builder{nodes: map[string]*node{}, done: map[signedFormula]*node{}, stepsLeft: stepsInAll}
}

// normal returns the normal form of f or of its negation.
func (b *builder) normal(f *ltl.Formula, negated bool) *node {
	key := signedFormula{f, negated}
	if b.done[key] == nil {
		b.done[key] = b.convert(f, negated)
	}
	return b.done[key]
}

func (b *builder) convert(f *ltl.Formula, negated bool) *node {
	s := side(negated)
	arg := func(i int) *node { return b.normal(f.Args[i], negated) }
	opposite := func(i int) *node { return b.normal(f.Args[i], !negated) }
	switch f.Op {
	case ltl.True, ltl.False:
		return b.intern(s.op(f.Op))
	case ltl.Atomic:
		return b.literal(f.Atom, negated)
	case ltl.Not:
		return opposite(0)
	case ltl.And, ltl.Or:
		var args []*node
		for _, operand := range operands(f) {
			args = append(args, b.normal(operand, negated))
		}
		return b.or(s.op(f.Op) == ltl.And, args...)
	case ltl.Implies:
		return b.or(s, opposite(0), arg(1))
	case ltl.Equiv:
		return b.or(plain,
			b.or(dual, b.normal(f.Args[0], false), arg(1)),
			b.or(dual, b.normal(f.Args[0], true), opposite(1)))
	case ltl.Next:
		return b.next(arg(0))
	case ltl.Finally:
		return b.finally(s, arg(0))
	case ltl.Globally:
		return b.finally(!s, arg(0))
	case ltl.Until:
		return b.until(s, arg(0), arg(1))
	case ltl.Release:
		return b.until(!s, arg(0), arg(1))
	default: // a W b is b R (a | b)
		either := b.or(s, arg(0), arg(1))
		return b.until(!s, arg(1), either)
	}
}

// operands flattens a nest of one connective at once, so that a long chain takes linear time.
func operands(f *ltl.Formula) []*ltl.Formula {
	var list []*ltl.Formula
	seen := map[*ltl.Formula]bool{}
	var visit func(*ltl.Formula)
	visit = func(g *ltl.Formula) {
		for _, arg := range g.Args {
			if arg.Op != f.Op {
				list = append(list, arg)
			} else if !seen[arg] {
				seen[arg] = true
				visit(arg)
			}
		}
	}
	visit(f)
	return list
}

// intern returns the one node for op and args, without simplifying it.
func (b *builder) intern(op ltl.Op, args ...*node) *node {
	key := append(make([]byte, 0, 32), byte(op))
	for _, arg := range args {
		key = binary.AppendUvarint(key, uint64(arg.id))
	}
	if n := b.nodes[string(key)]; n != nil {
		return n
	}
	n := &node{id: len(b.nodes), op: op, args: args, formula: ltl.New(op), eventual: true, universal: true}
	for _, arg := range args {
		n.formula.Args = append(n.formula.Args, arg.formula)
		n.eventual = n.eventual && arg.eventual
		n.universal = n.universal && arg.universal
	}
	switch op {
	case ltl.Finally:
		n.eventual = true
	case ltl.Globally:
		n.universal = true
	case ltl.Until, ltl.Release:
		n.eventual, n.universal = args[1].eventual, args[1].universal
	}
	b.nodes[string(key)] = n
	return n
}

// side lets one rule stand for its dual too. Rules are written for Or, F and U;
// on the dual side they read And, G and R, with true and false exchanged.
type side bool

const (
	plain side = false
	dual  side = true
)

func (s side) op(op ltl.Op) ltl.Op {
	if s == plain {
		return op
	}
	switch op {
	case ltl.True:
		return ltl.False
	case ltl.False:
		return ltl.True
	case ltl.And:
		return ltl.Or
	case ltl.Or:
		return ltl.And
	case ltl.Finally:
		return ltl.Globally
	case ltl.Globally:
		return ltl.Finally
	case ltl.Until:
		return ltl.Release
	case ltl.Release:
		return ltl.Until
	}
	return op
}

// is reports whether n has the operator op, as this side reads it.
func (s side) is(n *node, op ltl.Op) bool { return n.op == s.op(op) }

func (s side) eventual(n *node) bool {
	if s == dual {
		return n.universal
	}
	return n.eventual
}

// alternatives returns the operands of a disjunction, or else n alone.
func (s side) alternatives(n *node) []*node {
	if s.is(n, ltl.Or) {
		return n.args
	}
	return []*node{n}
}
