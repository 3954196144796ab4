package rewrite

import (
	"math"
	"slices"

	"enpac/engine/internal/exact"
	"enpac/engine/internal/logic/ltl"
)

// literal returns the atom or its negation, such that an atom and its complement share one proposition.
func (b *builder) literal(atom *ltl.Atom, negated bool) *node {
	value, known := false, false
	switch atom.Kind {
	case ltl.AtMost:
		var flipped bool
		atom, flipped = lowestTerms(atom)
		negated = negated != flipped
		value, known = constantComparison(atom)
	case ltl.Fireable, ltl.Fired:
		known = len(atom.Transitions) == 0
	case ltl.Deadlock:
	}
	if known {
		return b.intern(side(value == negated).op(ltl.True))
	}
	key := string(rune(ltl.Atomic)) + atom.Key()
	if b.nodes[key] == nil {
		b.nodes[key] = &node{id: len(b.nodes), op: ltl.Atomic, formula: ltl.Of(atom)}
	}
	if negated {
		return b.intern(ltl.Not, b.nodes[key])
	}
	return b.nodes[key]
}

// lowestTerms divides a comparison by the common divisor of its coefficients, and makes the
// first one positive. If flipped is set, the result is the complement of the atom.
func lowestTerms(atom *ltl.Atom) (result *ltl.Atom, flipped bool) {
	var divisor int64
	for _, term := range atom.Terms {
		if term.Coefficient == math.MinInt64 {
			return atom, false
		}
		divisor = exact.GCD(divisor, term.Coefficient)
	}
	if divisor == 0 || divisor == 1 && atom.Terms[0].Coefficient > 0 {
		return atom, false
	}
	result = &ltl.Atom{Terms: slices.Clone(atom.Terms), Bound: exact.FloorDiv(atom.Bound, divisor)}
	flipped = atom.Terms[0].Coefficient < 0
	if flipped {
		// Not (sum <= k) is -sum <= -k-1.
		divisor, result.Bound = -divisor, ^result.Bound
	}
	for i := range result.Terms {
		result.Terms[i].Coefficient /= divisor
	}
	return result, flipped
}

// constantComparison gives the value of a comparison in lowest terms that has the same one in all markings.
func constantComparison(atom *ltl.Atom) (value, known bool) {
	if len(atom.Terms) == 0 {
		return atom.Bound >= 0, true
	}
	subtracts := slices.ContainsFunc(atom.Terms, func(t ltl.Term) bool { return t.Coefficient < 0 })
	return false, atom.Bound < 0 && !subtracts
}

// literalImplies reports whether the first literal implies the second in every marking of every net.
func literalImplies(a *ltl.Atom, notA bool, c *ltl.Atom, notC bool) bool {
	switch a.Kind {
	case ltl.AtMost:
		return c.Kind == ltl.AtMost && comparisonImplies(a, notA, c, notC)
	case ltl.Fireable:
		if c.Kind == ltl.Fireable && notA == notC {
			return !notA && subset(a.Transitions, c.Transitions) || notA && subset(c.Transitions, a.Transitions)
		}
		return c.Kind == ltl.Deadlock && !notA && notC
	case ltl.Fired:
		if c.Kind != ltl.Fired || notA {
			return c.Kind == ltl.Fired && notC && subset(c.Transitions, a.Transitions)
		}
		// A step is one transition, so atoms without a common transition exclude each other.
		return !notC && subset(a.Transitions, c.Transitions) || notC && !slices.ContainsFunc(a.Transitions, c.FiredBy)
	case ltl.Deadlock:
		return c.Kind == ltl.Deadlock && notA == notC || c.Kind == ltl.Fireable && !notA && notC
	}
	return false
}

// subset reports whether the sorted list whole has all of part.
func subset(part, whole []int) bool {
	return !slices.ContainsFunc(part, func(t int) bool {
		_, found := slices.BinarySearch(whole, t)
		return !found
	})
}

// comparisonImplies uses that tokens are never negative: written as sum <= bound,
// a comparison implies those with no greater coefficient and no smaller bound.
func comparisonImplies(a *ltl.Atom, notA bool, c *ltl.Atom, notC bool) bool {
	signA, boundA := oriented(a, notA)
	signC, boundC := oriented(c, notC)
	if boundA > boundC {
		return false
	}
	for x, y := a.Terms, c.Terms; len(x)+len(y) > 0; {
		var inA, inC int64
		switch {
		case len(y) == 0 || len(x) > 0 && x[0].Place < y[0].Place:
			inA, x = x[0].Coefficient, x[1:]
		case len(x) == 0 || y[0].Place < x[0].Place:
			inC, y = y[0].Coefficient, y[1:]
		default:
			inA, inC, x, y = x[0].Coefficient, y[0].Coefficient, x[1:], y[1:]
		}
		if inA == math.MinInt64 || inC == math.MinInt64 || signC*inC > signA*inA {
			return false
		}
	}
	return true
}

func oriented(atom *ltl.Atom, negated bool) (sign, bound int64) {
	if negated {
		return -1, ^atom.Bound
	}
	return 1, atom.Bound
}
