package coloured

import "github.com/beevik/etree"

func (r *compiler) guard(el *etree.Element) (g Guard) {
	if !r.enter(el) {
		return Guard{}
	}
	defer r.leave()
	switch el.Tag {
	case "and":
		return join(And, r.guards(r.operands(el))...)
	case "or":
		return join(Or, r.guards(r.operands(el))...)
	case "not":
		g = r.guard(r.operand(el))
		return g.negated()
	case "imply":
		args := r.guards(r.exactly(2, el, r.operands(el)))
		return join(Or, args[0].negated(), args[1])
	case "equality":
		return r.equality(el)
	case "inequality":
		g = r.equality(el)
		return g.negated()
	case "lessthan", "ltp", "lt":
		return r.order(el, Less, 0)
	case "lessthanorequal", "leq":
		return r.order(el, AtMost, 0)
	case "greaterthan", "gtp", "gt":
		return r.order(el, Less, 1)
	case "greaterthanorequal", "geq":
		return r.order(el, AtMost, 1)
	case "useroperator":
		r.apply(el, func(v Value) { g = r.truth(el, v) }, func(body *etree.Element) { g = r.guard(body) })
		return g
	default:
		return r.truth(el, r.scalar(el))
	}
}

func (r *compiler) guards(terms []*etree.Element) []Guard {
	guards := make([]Guard, len(terms))
	for i, term := range terms {
		guards[i] = r.guard(term)
	}
	return guards
}

// truth returns the guard that a Boolean colour is true.
func (r *compiler) truth(at *etree.Element, v Value) Guard {
	if v.Sort != r.boolean() {
		r.errorf(at, "<%s> is a colour, but a condition is needed", at.Tag)
	}
	return equals(v, 1)
}

func (r *compiler) equality(el *etree.Element) Guard {
	operands := r.exactly(2, el, r.operands(el))
	left, right := r.colour(operands[0]), r.colour(operands[1])
	if len(left) != len(right) {
		r.errorf(el, "<%s> compares colours of %d and %d components", el.Tag, len(left), len(right))
		return Guard{}
	}
	components := make([]Guard, len(left))
	for c := range components {
		components[c] = r.compare(el, Equal, left[c], right[c])
	}
	return join(And, components...)
}

// order reads a comparison in which the operand with this index is the smaller.
func (r *compiler) order(el *etree.Element, op Op, smaller int) Guard {
	operands := r.exactly(2, el, r.operands(el))
	return r.compare(el, op, r.scalar(operands[smaller]), r.scalar(operands[1-smaller]))
}

// compare puts two colours on one scale. Against an element of a partition, a colour counts as its own element.
func (r *compiler) compare(at *etree.Element, op Op, left, right Value) Guard {
	if r.err != nil {
		return Guard{}
	}
	partitions := func(a, b Value) bool { return r.kinds[a.Sort].members != nil && r.kinds[a.Sort].base == b.Sort }
	switch a, b := &r.net.Sorts[left.Sort], &r.net.Sorts[right.Sort]; {
	case left.Sort == right.Sort:
	case a.Labels == nil && b.Labels == nil:
		right.Offset += b.Start - a.Start
	case partitions(left, right):
		right = r.elementOf(at, right, left.Sort)
	case partitions(right, left):
		left = r.elementOf(at, left, right.Sort)
	default:
		r.errorf(at, "<%s> compares the sorts %s and %s", at.Tag, r.kinds[left.Sort].name, r.kinds[right.Sort].name)
	}
	return Guard{Op: op, Left: left, Right: right}
}
