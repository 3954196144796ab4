package rewrite

import (
	"slices"

	"enpac/engine/internal/logic/ltl"
)

// maxCompared is the most operands of one connective that are compared in pairs.
const maxCompared = 48

// or returns the simplified disjunction of the operands.
func (b *builder) or(s side, operands ...*node) *node {
	var args []*node
	for _, n := range operands {
		if s.is(n, ltl.True) {
			return n
		}
		if !s.is(n, ltl.False) {
			args = append(args, s.alternatives(n)...)
		}
	}
	slices.SortFunc(args, byID)
	args = slices.Compact(args)
	if b.valid(s, args) {
		return b.intern(s.op(ltl.True))
	}
	args = b.absorb(s, args)
	if merged := b.merge(s, args); len(merged) < len(args) {
		return b.or(s, merged...)
	}
	switch len(args) {
	case 0:
		return b.intern(s.op(ltl.False))
	case 1:
		return args[0]
	}
	return b.intern(s.op(ltl.Or), args...)
}

func byID(x, y *node) int { return x.id - y.id }

// valid reports whether two of the sorted operands leave no case out.
func (b *builder) valid(s side, args []*node) bool {
	for i, x := range args {
		if x.op == ltl.Not {
			if _, found := slices.BinarySearchFunc(args, x.args[0], byID); found {
				return true
			}
		}
		if len(args) <= maxCompared && slices.ContainsFunc(args[:i], func(y *node) bool { return b.exhaustive(s, x, y) }) {
			return true
		}
	}
	return false
}

// absorb drops each operand that implies another.
func (b *builder) absorb(s side, args []*node) []*node {
	if len(args) > maxCompared {
		return args
	}
	for i := len(args) - 1; i >= 0; i-- {
		if slices.ContainsFunc(args, func(y *node) bool { return y != args[i] && b.stronger(s, args[i], y) }) {
			args = slices.Delete(args, i, i+1)
		}
	}
	return args
}

// frame is a context that distributes over Or: X _, F _, G F _, a U _ or _ R a.
type frame struct {
	op    ltl.Op // as the plain side reads it
	fixed *node
}

// frameOf splits n into such a context and what stands in it.
func frameOf(s side, n *node) (f frame, inner *node, ok bool) {
	switch op := s.op(n.op); {
	case op == ltl.Next, op == ltl.Finally:
		return frame{op: op}, n.args[0], true
	case op == ltl.Globally && s.is(n.args[0], ltl.Finally):
		return frame{op: op}, n.args[0].args[0], true
	case op == ltl.Until:
		return frame{op, n.args[0]}, n.args[1], true
	case op == ltl.Release:
		return frame{op, n.args[1]}, n.args[0], true
	}
	return frame{}, nil, false
}

func (b *builder) fill(s side, f frame, inner *node) *node {
	switch f.op {
	case ltl.Next:
		return b.next(inner)
	case ltl.Finally:
		return b.finally(s, inner)
	case ltl.Globally:
		return b.finally(!s, b.finally(s, inner))
	case ltl.Until:
		return b.until(s, f.fixed, inner)
	default:
		return b.until(!s, inner, f.fixed)
	}
}

// merge joins the operands that have the same frame: F a | F b is F (a | b), and so on.
func (b *builder) merge(s side, args []*node) []*node {
	type group struct {
		frame
		at    int
		inner []*node
	}
	var groups []group
	index := map[frame]int{}
	merged := make([]*node, 0, len(args))
	for _, n := range args {
		f, inner, ok := frameOf(s, n)
		// F G a stays apart from F b, where it can still be moved out of other operators.
		if ok && (f.op == ltl.Globally || !n.suspendable()) {
			if i, seen := index[f]; seen {
				groups[i].inner = append(groups[i].inner, inner)
				continue
			}
			index[f] = len(groups)
			groups = append(groups, group{f, len(merged), []*node{inner}})
		}
		merged = append(merged, n)
	}
	for _, g := range groups {
		if len(g.inner) > 1 {
			merged[g.at] = b.fill(s, g.frame, b.or(s, g.inner...))
		}
	}
	return merged
}
