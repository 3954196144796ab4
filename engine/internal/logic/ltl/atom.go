package ltl

import (
	"errors"
	"math/big"
	"slices"

	"enpac/engine/petri"
)

// Kind tells the sorts of atom apart.
type Kind uint8

const (
	// AtMost holds when the sum of Terms is at most Bound. Every comparison is built from it.
	AtMost Kind = iota
	// Fireable holds when any of Transitions is enabled.
	Fireable
	// Deadlock holds when no transition is enabled.
	Deadlock
	// Fired holds when the step that has led to this marking is one of Transitions. No step leads to the
	// initial marking, or from a dead marking to itself. Users write fires(...), which is X of this atom.
	Fired
)

// ErrFired is the panic of a technique that was given a Fired atom, although it takes no question that has one.
var ErrFired = errors.New("this technique does not take firings")

// Fires returns the formula that holds where the next step is one of the transitions, which are sorted and distinct.
func Fires(transitions []int) *Formula {
	return New(Next, Of(&Atom{Kind: Fired, Transitions: transitions}))
}

// TokensAtMost returns the condition that a place has at most so many tokens.
func TokensAtMost(place int, tokens int64) *Formula {
	return Of(&Atom{Kind: AtMost, Terms: []Term{{Place: place, Coefficient: 1}}, Bound: tokens})
}

// IsFireable reports whether f is a Fireable atom.
func (f *Formula) IsFireable() bool { return f.Op == Atomic && f.Atom.Kind == Fireable }

// IsFired reports whether f is a Fired atom.
func (f *Formula) IsFired() bool { return f.Op == Atomic && f.Atom.Kind == Fired }

// IsFires reports whether f has the form that Fires gives.
func (f *Formula) IsFires() bool { return f.Op == Next && f.Args[0].IsFired() }

// FiredBy reports whether this is a Fired atom that holds after a step.
func (a *Atom) FiredBy(transition int) bool {
	_, found := slices.BinarySearch(a.Transitions, transition)
	return found && a.Kind == Fired
}

// Atom is a proposition about one marking, or about the step that has led to it.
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

// Holds evaluates the atom exactly in m, as if no step had led there. The rules are those of the net.
func (a *Atom) Holds(rules []petri.Rule, m petri.Marking) bool {
	switch a.Kind {
	case Fireable:
		return slices.ContainsFunc(a.Transitions, func(t int) bool { return rules[t].Enabled(m) })
	case Deadlock:
		return !slices.ContainsFunc(rules, func(r petri.Rule) bool { return r.Enabled(m) })
	case AtMost:
		return a.sumAtMost(m)
	case Fired:
		return false
	}
	panic("unknown kind of atom")
}

// Size returns how many places or transitions the atom reads, in a net of so many transitions.
func (a *Atom) Size(transitions int) int {
	switch a.Kind {
	case AtMost:
		return len(a.Terms)
	case Fireable, Fired:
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
