package rewrite

import (
	"slices"

	"enpac/engine/internal/logic/ltl"
)

// next returns X n, simplified. Constants are suspendable, so X true is true and X false is false.
func (b *builder) next(n *node) *node {
	if n.suspendable() {
		return n
	}
	if outside := b.hoist(n, b.next); outside != nil {
		return outside
	}
	return b.intern(ltl.Next, n)
}

// finally returns F n, simplified. Constants are pure eventualities, so F leaves them as they are.
func (b *builder) finally(s side, n *node) *node {
	if s.eventual(n) {
		return n
	}
	again := func(m *node) *node { return b.finally(s, m) }
	if n.op == ltl.Next && b.stepsLeft > 0 {
		b.stepsLeft-- // (F X)^k a would take k*k steps
		return b.next(again(n.args[0]))
	}
	if outside := b.hoist(n, again); outside != nil {
		return outside
	}
	// F (a | b U c) is F (a | c), and F (a | F c) too.
	if goals := b.strip(s, n, ltl.Finally, ltl.Until); goals != nil {
		return again(goals)
	}
	// F G (a & X b) is F G (a & b).
	if s.is(n, ltl.Globally) {
		if shifted := b.strip(!s, n.args[0], ltl.Next); shifted != nil {
			return again(b.finally(!s, shifted))
		}
	}
	return b.intern(s.op(ltl.Finally), n)
}

// until returns hold U goal, simplified.
func (b *builder) until(s side, hold, goal *node) *node {
	switch {
	case s.eventual(goal), b.stronger(s, hold, goal):
		return goal
	case b.exhaustive(s, hold, goal):
		return b.finally(s, goal)
	case hold.op == ltl.Next && goal.op == ltl.Next:
		return b.next(b.until(s, hold.args[0], goal.args[0]))
	case s.is(goal, ltl.Until) && b.stronger(s, hold, goal.args[0]):
		return goal
	case s.is(goal, ltl.Until) && b.stronger(s, goal.args[0], hold):
		return b.until(s, hold, goal.args[1])
	case s.is(hold, ltl.Until) && hold.args[1] == goal:
		return hold
	}
	if outside := b.hoist(goal, func(n *node) *node { return b.until(s, hold, n) }); outside != nil {
		return outside
	}
	return b.intern(s.op(ltl.Until), hold, goal)
}

// hoist applies a temporal operator to a connective, leaving its suspendable operands outside:
// they have one value all along a run. It returns nil if there are none.
func (b *builder) hoist(n *node, apply func(*node) *node) *node {
	if n.op != ltl.And && n.op != ltl.Or || !slices.ContainsFunc(n.args, (*node).suspendable) {
		return nil
	}
	var inside, outside []*node
	for _, arg := range n.args {
		if arg.suspendable() {
			outside = append(outside, arg)
		} else {
			inside = append(inside, arg)
		}
	}
	s := side(n.op == ltl.And)
	return b.or(s, append(outside, apply(b.or(s, inside...)))...)
}

// strip replaces each alternative of n that has one of the operators by its last operand.
// It returns nil if none has.
func (b *builder) strip(s side, n *node, ops ...ltl.Op) *node {
	matches := func(m *node) bool { return slices.Contains(ops, s.op(m.op)) }
	args := s.alternatives(n)
	if !slices.ContainsFunc(args, matches) {
		return nil
	}
	args = slices.Clone(args)
	for i, arg := range args {
		if matches(arg) {
			args[i] = arg.args[len(arg.args)-1]
		}
	}
	return b.or(s, args...)
}
