package symmetric

import (
	"slices"
	"strings"

	"github.com/beevik/etree"

	"enpac/engine/internal/coloured"
	"enpac/engine/internal/exact"
	"enpac/engine/petri"
)

// operands returns the terms under an operator, with or without their <subterm>.
func (r *compiler) operands(el *etree.Element) []*etree.Element {
	operands := parts(el)
	for i, operand := range operands {
		if operand.Tag == "subterm" {
			operands[i] = r.only(operand)
		}
	}
	return operands
}

func (r *compiler) operand(el *etree.Element) *etree.Element {
	return r.exactly(1, el, r.operands(el))[0]
}

// bag reads a multiset. A colour stands for the bag that holds it once.
func (r *compiler) bag(el *etree.Element) (bag coloured.Bag) {
	if !r.enter(el) {
		return coloured.Bag{}
	}
	defer r.leave()
	switch el.Tag {
	case "empty":
	case "add":
		bag = r.sum(r.operands(el))
	case "subtract":
		operands := r.operands(el)
		if len(operands) < 2 {
			operands = r.exactly(2, el, operands)
		}
		bag.Differences = []coloured.Difference{{From: r.bag(operands[0]), Minus: r.sum(operands[1:])}}
	case "numberof", "scalarproduct":
		bag = r.multiple(el)
	case "all":
		var tuple []coloured.Value
		for _, sort := range r.sort(r.only(el)) {
			tuple = append(tuple, coloured.Value{Sort: sort, Variable: coloured.Every, Size: r.net.Sorts[sort].Size})
		}
		bag = coloured.BagOf(1, tuple...)
	case "tuple":
		bag = coloured.BagOf(1)
		for _, operand := range r.operands(el) {
			bag = r.product(el, bag, r.bag(operand))
		}
	case "useroperator":
		if r.isDot(el) {
			return coloured.BagOf(1)
		}
		r.apply(el, func(v coloured.Value) { bag = coloured.BagOf(1, v) }, func(body *etree.Element) { bag = r.bag(body) })
	case "variable":
		tuple, bound := r.scope[el.SelectAttrValue("refvariable", "")]
		if !bound {
			r.declaration(el, "refvariable", "variabledecl")
			r.errorf(el, "the variable %q has no value here", el.SelectAttrValue("refvariable", ""))
		}
		bag = coloured.BagOf(1, tuple...)
	case "dotconstant":
		bag = coloured.BagOf(1)
	default:
		bag = coloured.BagOf(1, r.value(el))
	}
	if r.Err() != nil {
		return coloured.Bag{}
	}
	return bag
}

func (r *compiler) sum(terms []*etree.Element) coloured.Bag {
	if len(terms) == 0 {
		return coloured.Bag{}
	}
	// Adding to the first keeps a long chain of binary sums linear.
	sum := r.bag(terms[0])
	for _, term := range terms[1:] {
		sum.Add(r.bag(term))
	}
	return sum
}

// multiple reads a number and terms. Some tools leave out a 1, or list several terms.
func (r *compiler) multiple(el *etree.Element) coloured.Bag {
	operands, count := r.operands(el), int64(1)
	if len(operands) > 0 && operands[0].Tag == "numberconstant" {
		count = r.count(operands[0], strings.TrimSpace(operands[0].SelectAttrValue("value", "")))
		operands = operands[1:]
	} else if len(operands) > 1 {
		r.errorf(operands[0], "<%s> is not supported as the count of <%s>: it must be a <numberconstant>", operands[0].Tag, el.Tag)
	}
	if len(operands) == 0 {
		r.errorf(el, "<%s> has no term", el.Tag)
	}
	bag := r.sum(operands)
	if count == 0 {
		return coloured.Bag{}
	}
	return r.product(el, coloured.BagOf(count), bag)
}

// product returns the bag of all tuples that start in one bag and end in the other.
func (r *compiler) product(at *etree.Element, left, right coloured.Bag) coloured.Bag {
	return left.Substitute(func(head coloured.Token) coloured.Bag {
		if r.Err() != nil {
			return coloured.Bag{}
		}
		return right.Substitute(func(tail coloured.Token) coloured.Bag {
			count, fits := exact.Mul(head.Count, tail.Count)
			if !fits {
				r.tooLarge(at, "a term has more than %d tokens", int64(petri.MaxTokens))
			}
			if !r.spend(at, 1+len(head.Tuple)+len(tail.Tuple)) {
				return coloured.Bag{}
			}
			return coloured.BagOf(count, slices.Concat(head.Tuple, tail.Tuple)...)
		})
	})
}

// apply reads a <useroperator>: a declared colour, or a named operator whose body is read with its parameters.
func (r *compiler) apply(el *etree.Element, colour func(coloured.Value), body func(*etree.Element)) {
	declaration := r.declaration(el, "declaration", "feconstant", "partitionelement", "namedoperator")
	if r.Err() != nil {
		return
	}
	if declaration.Tag != "namedoperator" {
		r.sort(declaration.Parent())
		if v, known := r.constants[declaration]; known {
			colour(v)
		} else {
			r.errorf(declaration, "<%s> stands outside its sort", declaration.Tag)
		}
		return
	}
	var parameters []*etree.Element
	if list := declaration.SelectElement("parameter"); list != nil {
		parameters = parts(list)
	}
	scope := map[string][]coloured.Value{}
	for i, argument := range r.exactly(len(parameters), el, r.operands(el)) {
		scope[parameters[i].SelectAttrValue("id", "")] = r.colour(argument)
	}
	definition := r.exactly(1, declaration, declaration.SelectElements("def"))[0]
	r.scope, scope = scope, r.scope
	body(r.only(definition))
	r.scope = scope
}

// coerce checks the bag against the sorts of a place, and puts each component in its sort.
func (r *compiler) coerce(at *etree.Element, bag coloured.Bag, place string, sorts []int) coloured.Bag {
	return bag.Substitute(func(t coloured.Token) coloured.Bag {
		if len(t.Tuple) != len(sorts) {
			r.errorf(at, "a colour has %d component(s), but those of place %q have %d", len(t.Tuple), place, len(sorts))
			return coloured.Bag{}
		}
		if slices.EqualFunc(t.Tuple, sorts, func(v coloured.Value, sort int) bool { return v.Sort == sort }) {
			return coloured.BagOf(t.Count, t.Tuple...)
		}
		result := coloured.BagOf(t.Count)
		for c, v := range t.Tuple {
			var choices coloured.Bag
			for _, fitted := range r.fit(at, v, sorts[c]) {
				choices.Add(coloured.BagOf(1, fitted))
			}
			result = r.product(at, result, choices)
		}
		return result
	})
}
