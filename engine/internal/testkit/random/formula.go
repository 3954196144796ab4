package random

import (
	"math/rand/v2"
	"slices"

	"enpac/engine/internal/logic/ltl"
	"enpac/engine/petri"
)

// FormulaOptions steer Formula. The zero value allows every operator, and every kind of atom that speaks of one marking.
type FormulaOptions struct {
	// Depth is the most operators on a path from the root to an atom, 3 if it is zero.
	Depth int
	// Atoms is the most different atoms, 3 if it is zero.
	Atoms int
	// NoNext leaves out X, so that the formula is stutter-invariant.
	NoNext bool
	// Places, if positive, is the most places that the formula observes. Its atoms are then all sums.
	Places int
	// Firings adds fires(...) to the atoms.
	Firings bool
}

// Formula returns a formula over a net that has a place.
func Formula(rng *rand.Rand, net *petri.Net, o FormulaOptions) *ltl.Formula {
	if o.Depth <= 0 {
		o.Depth = 3
	}
	if o.Atoms <= 0 {
		o.Atoms = 3
	}
	g := grammar{rng: rng, operators: []ltl.Op{
		ltl.Not, ltl.Not, ltl.And, ltl.Or, ltl.Or, ltl.Implies, ltl.Equiv,
		ltl.Finally, ltl.Finally, ltl.Finally, ltl.Globally, ltl.Globally, ltl.Globally,
		ltl.Until, ltl.Until, ltl.Release, ltl.WeakUntil,
	}}
	if !o.NoNext {
		g.operators = append(g.operators, ltl.Next, ltl.Next)
	}
	var observed []int
	if o.Places > 0 {
		observed = sample(rng, len(net.Places), o.Places)
	}
	for range o.Atoms {
		if observed != nil {
			g.atoms = append(g.atoms, ltl.Of(sum(rng, net, observed)))
		} else {
			g.atoms = append(g.atoms, ltl.Of(Atom(rng, net)))
		}
	}
	if o.Firings {
		g.atoms = append(g.atoms, Fires(rng, net), Fires(rng, net))
	}
	return g.operator(o.Depth)
}

// Atom returns an atom of any kind over a net that has a place.
func Atom(rng *rand.Rand, net *petri.Net) *ltl.Atom {
	switch kind := rng.IntN(12); {
	case kind == 0:
		return &ltl.Atom{Kind: ltl.Deadlock}
	case kind <= 4 && len(net.Transitions) > 0:
		transitions := sample(rng, len(net.Transitions), pick(rng, []int{1, 1, 2, 3}))
		slices.Sort(transitions)
		return &ltl.Atom{Kind: ltl.Fireable, Transitions: transitions}
	default:
		return sum(rng, net, rng.Perm(len(net.Places)))
	}
}

// sum compares some of the places with a bound near the values that the sum takes.
func sum(rng *rand.Rand, net *petri.Net, places []int) *ltl.Atom {
	atom := &ltl.Atom{Kind: ltl.AtMost}
	for _, i := range sample(rng, len(places), pick(rng, []int{1, 1, 1, 2, 2, 3})) {
		term := ltl.Term{Place: places[i], Coefficient: pick(rng, []int64{1, 1, 1, 1, -1, -1, -1, 2, -2, 3})}
		atom.Terms = append(atom.Terms, term)
		if oneIn(rng, 2) {
			atom.Bound += term.Coefficient * min(net.Places[term.Place].Initial, 1<<40)
		}
	}
	slices.SortFunc(atom.Terms, func(a, b ltl.Term) int { return a.Place - b.Place })
	atom.Bound += pick(rng, []int64{-1, -1, 0, 0, 0, 1})
	return atom
}

type grammar struct {
	rng       *rand.Rand
	operators []ltl.Op
	atoms     []*ltl.Formula
}

func (g *grammar) operator(depth int) *ltl.Formula {
	op, arity := pick(g.rng, g.operators), 2
	switch op {
	case ltl.Not, ltl.Next, ltl.Finally, ltl.Globally:
		arity = 1
	case ltl.And, ltl.Or:
		arity = pick(g.rng, []int{2, 2, 2, 3})
	default:
	}
	args := make([]*ltl.Formula, arity)
	for i := range args {
		args[i] = g.operand(depth - 1)
	}
	return ltl.New(op, args...)
}

func (g *grammar) operand(depth int) *ltl.Formula {
	switch {
	case depth > 0 && !oneIn(g.rng, 4):
		return g.operator(depth)
	case oneIn(g.rng, 25):
		return ltl.Constant(oneIn(g.rng, 2))
	default:
		return pick(g.rng, g.atoms)
	}
}
