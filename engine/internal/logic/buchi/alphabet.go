package buchi

import (
	"encoding/binary"
	"fmt"
	"slices"

	"enpac/engine/internal/budget"
	"enpac/engine/internal/logic/ltl"
	"enpac/engine/internal/logic/rewrite"
)

// maxTerms is the most terms that a state formula may have in disjunctive normal form for its atoms to be the propositions.
const maxTerms = 32

var errPropositions = fmt.Errorf("%w: the formula has more than %d different subformulas without temporal operators",
	budget.ErrSize, MaxPropositions)

// alphabet gives labels to the state formulas inside some formulas in negation normal form.
type alphabet struct {
	// grouped makes a proposition of each maximal state formula, and not of each atom.
	grouped      bool
	propositions []*ltl.Formula
	// leaves holds the literal of each state formula that is not taken apart. For a connective with
	// temporal operands too, it stands for all the other operands.
	leaves   map[*ltl.Formula]Label
	temporal map[*ltl.Formula]bool
	// implied holds what each proposition implies, and after it what its negation does. It may be nil.
	implied []Label

	shapes     map[string]shape
	shapeOf    map[*ltl.Formula]shape
	literalFor map[shape]Label
}

// shape numbers a state formula by its structure. The negation has the complementary number.
type shape int

func newAlphabet(grouped bool, formulas ...*ltl.Formula) (*alphabet, error) {
	a := &alphabet{
		grouped: grouped, leaves: map[*ltl.Formula]Label{}, temporal: map[*ltl.Formula]bool{},
		shapes: map[string]shape{}, shapeOf: map[*ltl.Formula]shape{}, literalFor: map[shape]Label{},
	}
	for _, f := range formulas {
		for _, g := range f.Subformulas() {
			// A Fired atom is never grouped with others, since a search takes its value from the step and theirs from the marking.
			a.temporal[g] = g.Op.Temporal() || g.IsFired() || slices.ContainsFunc(g.Args, a.isTemporal)
		}
		a.collect(f, map[*ltl.Formula]bool{})
	}
	if len(a.propositions) > MaxPropositions {
		return nil, errPropositions
	}
	return a, nil
}

func (a *alphabet) isTemporal(f *ltl.Formula) bool { return a.temporal[f] }

func (a *alphabet) collect(f *ltl.Formula, seen map[*ltl.Formula]bool) {
	if seen[f] {
		return
	}
	seen[f] = true
	switch {
	case f.Op == ltl.Atomic || f.Op == ltl.Not:
		a.leaves[f] = a.name(f)
	case a.grouped && (f.Op == ltl.And || f.Op == ltl.Or):
		present := slices.DeleteFunc(slices.Clone(f.Args), a.isTemporal)
		if len(present) > 0 {
			a.leaves[f] = a.name(ltl.Join(f.Op, present...))
		}
	}
	for _, arg := range a.operands(f) {
		a.collect(arg, seen)
	}
}

// operands returns those of f that its leaf, if it has one, does not stand for.
func (a *alphabet) operands(f *ltl.Formula) []*ltl.Formula {
	if _, ok := a.leaves[f]; !ok {
		return f.Args
	}
	return slices.DeleteFunc(slices.Clone(f.Args), func(g *ltl.Formula) bool { return f.Op == ltl.Not || !a.temporal[g] })
}

// name returns the literal for a state formula, adding a proposition unless it or its negation has one.
func (a *alphabet) name(f *ltl.Formula) Label {
	if f.Op == ltl.Not {
		return a.name(f.Args[0]).flipped()
	}
	s := a.shape(f)
	if _, ok := a.literalFor[s]; !ok {
		a.literalFor[s] = literal(len(a.propositions), false)
		a.literalFor[^s] = literal(len(a.propositions), true)
		a.propositions = append(a.propositions, f)
	}
	return a.literalFor[s]
}

func (a *alphabet) shape(f *ltl.Formula) shape {
	if s, ok := a.shapeOf[f]; ok {
		return s
	}
	var key []byte
	var sign shape // a disjunction is the negated conjunction of the negated operands
	switch f.Op {
	case ltl.Not:
		return ^a.shape(f.Args[0])
	case ltl.Atomic:
		key = append([]byte{byte(ltl.Atomic)}, f.Atom.Key()...)
	case ltl.Or:
		sign = ^0
		fallthrough
	default:
		operands := make([]shape, len(f.Args))
		for i, arg := range f.Args {
			operands[i] = a.shape(arg) ^ sign
		}
		slices.Sort(operands)
		key = []byte{byte(ltl.And)}
		for _, s := range operands {
			key = binary.AppendVarint(key, int64(s))
		}
	}
	if _, ok := a.shapes[string(key)]; !ok {
		a.shapes[string(key)] = shape(len(a.shapes))
	}
	a.shapeOf[f] = a.shapes[string(key)] ^ sign
	return a.shapeOf[f]
}

// hasShortDNF reports whether every state formula in f has a short disjunctive normal form.
func (a *alphabet) hasShortDNF(f *ltl.Formula) bool {
	terms := map[*ltl.Formula]int{}
	for _, g := range f.Subformulas() {
		count := 1
		if g.Op == ltl.Or {
			count = 0
		}
		for _, arg := range g.Args {
			switch {
			case a.temporal[arg]:
			case g.Op == ltl.Or:
				count += terms[arg]
			case g.Op == ltl.And:
				count *= terms[arg]
			}
			if count > maxTerms {
				return false
			}
		}
		terms[g] = count
	}
	return true
}

// relate adds to each leaf the literals that it implies. Contradictions and
// implications between propositions then show in the masks.
func (a *alphabet) relate(m *budget.Meter) {
	implies := rewrite.Implications(a.propositions)
	a.implied = make([]Label, 2*len(a.propositions))
	for i := 0; i < len(a.implied) && m.Spend(8*i); i++ {
		for j := range i &^ 1 {
			if implies(i/2, i%2 == 1, j/2, j%2 == 1) {
				a.implied[i] = a.implied[i].and(literal(j/2, j%2 == 1))
				a.implied[j^1] = a.implied[j^1].and(literal(i/2, i%2 == 0))
			}
		}
	}
	for f, leaf := range a.leaves {
		a.leaves[f] = a.closure(leaf)
	}
}

// closure returns l with the literals that its own imply.
func (a *alphabet) closure(l Label) Label {
	closed := l
	for i, implied := range a.implied {
		if l.implies(literal(i/2, i%2 == 1)) {
			closed = closed.and(implied)
		}
	}
	return closed
}

// shorten drops the literals that others in the label imply.
func (a *alphabet) shorten(l Label) Label {
	for i, implied := range a.implied {
		if l.implies(literal(i/2, i%2 == 1)) {
			l = l.without(implied)
		}
	}
	return l
}
