package symmetric

import (
	"github.com/beevik/etree"

	"enpac/engine/internal/coloured"
)

func (r *compiler) guard(el *etree.Element) (g coloured.Guard) {
	if !r.enter(el) {
		return coloured.Guard{}
	}
	defer r.leave()
	switch el.Tag {
	case "and":
		return coloured.Join(coloured.And, r.guards(r.operands(el))...)
	case "or":
		return coloured.Join(coloured.Or, r.guards(r.operands(el))...)
	case "not":
		g = r.guard(r.operand(el))
		return g.Negated()
	case "imply":
		args := r.guards(r.exactly(2, el, r.operands(el)))
		return coloured.Join(coloured.Or, args[0].Negated(), args[1])
	case "equality":
		return r.equality(el)
	case "inequality":
		g = r.equality(el)
		return g.Negated()
	case "lessthan", "ltp", "lt":
		return r.order(el, coloured.Less, 0)
	case "lessthanorequal", "leq":
		return r.order(el, coloured.AtMost, 0)
	case "greaterthan", "gtp", "gt":
		return r.order(el, coloured.Less, 1)
	case "greaterthanorequal", "geq":
		return r.order(el, coloured.AtMost, 1)
	case "useroperator":
		r.apply(el, func(v coloured.Value) { g = r.truth(el, v) }, func(body *etree.Element) { g = r.guard(body) })
		return g
	default:
		return r.truth(el, r.scalar(el))
	}
}

func (r *compiler) guards(terms []*etree.Element) []coloured.Guard {
	guards := make([]coloured.Guard, len(terms))
	for i, term := range terms {
		guards[i] = r.guard(term)
	}
	return guards
}

// truth returns the guard that a Boolean colour is true.
func (r *compiler) truth(at *etree.Element, v coloured.Value) coloured.Guard {
	if v.Sort != r.boolean() {
		r.errorf(at, "<%s> is a colour, but a condition is needed", at.Tag)
	}
	return coloured.Equals(v, 1)
}

func (r *compiler) equality(el *etree.Element) coloured.Guard {
	operands := r.exactly(2, el, r.operands(el))
	left, right := r.colour(operands[0]), r.colour(operands[1])
	if len(left) != len(right) {
		r.errorf(el, "<%s> compares colours of %d and %d components", el.Tag, len(left), len(right))
		return coloured.Guard{}
	}
	components := make([]coloured.Guard, len(left))
	for c := range components {
		components[c] = r.compare(el, coloured.Equal, left[c], right[c])
	}
	return coloured.Join(coloured.And, components...)
}

// order reads a comparison in which the operand with this index is the smaller.
func (r *compiler) order(el *etree.Element, op coloured.Op, smaller int) coloured.Guard {
	operands := r.exactly(2, el, r.operands(el))
	return r.compare(el, op, r.scalar(operands[smaller]), r.scalar(operands[1-smaller]))
}

// compare puts two colours on one scale. Against an element of a partition, a colour counts as its own element.
func (r *compiler) compare(at *etree.Element, op coloured.Op, left, right coloured.Value) coloured.Guard {
	if r.Err() != nil {
		return coloured.Guard{}
	}
	partitions := func(a, b coloured.Value) bool {
		return r.kinds[a.Sort].members != nil && r.kinds[a.Sort].base == b.Sort
	}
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
	return coloured.Guard{Op: op, Left: left, Right: right}
}
