package ltl

import (
	"math/big"
	"slices"

	"enpac/engine/petri"
)

// Kind tells the three sorts of atom apart.
type Kind uint8

const (
	// AtMost holds when the sum of Terms is at most Bound. Every comparison is built from it.
	AtMost Kind = iota
	// Fireable holds when any of Transitions is enabled.
	Fireable
	// Deadlock holds when no transition is enabled.
	Deadlock
)

// Atom is a proposition about one marking.
type Atom struct {
	Kind Kind
	// Terms are sorted by place, name each place once, and have no zero coefficient.
	Terms []Term
	Bound int64
	// Transitions are sorted and distinct.
	Transitions []int
}

// Term is the tokens of a place times a coefficient.
type Term struct {
	Place       int
	Coefficient int64
}

// Holds evaluates the atom exactly in m, where rules are those of the net.
func (a *Atom) Holds(rules []petri.Rule, m petri.Marking) bool {
	switch a.Kind {
	case Fireable:
		return slices.ContainsFunc(a.Transitions, func(t int) bool { return rules[t].Enabled(m) })
	case Deadlock:
		return !slices.ContainsFunc(rules, func(r petri.Rule) bool { return r.Enabled(m) })
	case AtMost:
		return a.sumAtMost(m)
	}
	panic("unknown kind of atom")
}

// Size returns how many places or transitions the atom reads, in a net of so many transitions.
func (a *Atom) Size(transitions int) int {
	switch a.Kind {
	case AtMost:
		return len(a.Terms)
	case Fireable:
		return len(a.Transitions)
	case Deadlock:
	}
	return transitions
}

func (a *Atom) sumAtMost(m petri.Marking) bool {
	// Products below 2^40 cannot overflow in a sum of fewer than 2^23 terms.
	const maxTokens, maxCoefficient, maxTerms = 1 << 28, 1 << 12, 1 << 23
	var sum int64
	for _, term := range a.Terms {
		c := term.Coefficient
		if m[term.Place] >= maxTokens || c >= maxCoefficient || c <= -maxCoefficient || len(a.Terms) >= maxTerms {
			return a.bigSumAtMost(m)
		}
		sum += c * m[term.Place]
	}
	return sum <= a.Bound
}

func (a *Atom) bigSumAtMost(m petri.Marking) bool {
	var sum, product big.Int
	for _, term := range a.Terms {
		sum.Add(&sum, product.Mul(big.NewInt(term.Coefficient), big.NewInt(m[term.Place])))
	}
	return sum.Cmp(big.NewInt(a.Bound)) <= 0
}
