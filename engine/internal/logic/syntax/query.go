package syntax

// This file deals with the path quantifiers A and E, which an ltl.Formula cannot hold.
//
// While a text is parsed, a quantifier is a conjunction with one operand that the parser has made a note of.
// Afterwards the whole tree must have one of the forms of a Query, and no such node is left in the result.

import (
	"errors"
	"slices"

	"enpac/engine/internal/logic/ltl"
)

// Form says what a Query asks about its formula.
type Form uint8

const (
	// LTL asks whether every run satisfies the formula.
	LTL Form = iota
	// Reachable is EF p: some reachable marking satisfies the formula, which has no temporal operator.
	Reachable
	// AlwaysReachable is AG EF p: such a marking can be reached from every reachable one.
	AlwaysReachable
	// Greatest is bound(sum): the greatest value of a sum in any reachable marking. The formula is the atom sum <= 0.
	Greatest
	// QuasiLiveness asks whether each transition can fire. Like the forms after it, it has no formula of its own: see global.go.
	QuasiLiveness
	// Liveness asks whether each transition can fire again from every reachable marking.
	Liveness
	// StableMarking asks whether the number of tokens in some place never changes.
	StableMarking
	// OneSafe asks whether no place ever holds two tokens.
	OneSafe
)

// Prefix returns the operators that stand before the formula, which are none for LTL.
func (f Form) Prefix() string {
	return [...]string{LTL: "", Reachable: "EF", AlwaysReachable: "AG EF", Greatest: "bound",
		QuasiLiveness: "QuasiLiveness", Liveness: "Liveness", StableMarking: "StableMarking", OneSafe: "OneSafe"}[f]
}

// Query is what a text asks. Only under the form LTL is Formula the whole of it.
type Query struct {
	Form    Form
	Formula *ltl.Formula
}

// ErrCTL is wrapped by the error for a formula whose path quantifiers fit no Form.
var ErrCTL = errors.New("this is a CTL formula")

// quantifier is an A or an E, and where it was written.
type quantifier struct {
	span
	letter byte
}

func (p *parser) quantify(letter byte, at span, f *ltl.Formula) *ltl.Formula {
	node := ltl.New(ltl.And, f)
	p.quantifiers[node] = quantifier{at, letter}
	return node
}

// under returns what is below a run of operators, such as "!AG", or nil if f does not start with them.
func (p *parser) under(run string, f *ltl.Formula) *ltl.Formula {
	for i := range len(run) {
		op, isOperator := unaryOperators[run[i]]
		if isOperator && f.Op != op || !isOperator && p.quantifiers[f].letter != run[i] {
			return nil
		}
		f = f.Args[0]
	}
	return f
}

// quantifiersIn returns those of f, from left to right.
func (p *parser) quantifiersIn(f *ltl.Formula) []quantifier {
	var found []quantifier
	for _, g := range f.Subformulas() {
		if q, ok := p.quantifiers[g]; ok {
			found = append(found, q)
		}
	}
	slices.SortFunc(found, func(a, b quantifier) int { return a.start - b.start })
	return found
}

// query finds the form of a whole formula.
func (p *parser) query(f *ltl.Formula) (Query, error) {
	if inner := p.under("A", f); inner != nil {
		f = inner
	}
	if err := CheckSize(f); err != nil {
		return Query{}, span{0, len(p.text)}.wrap(err)
	}
	if len(p.quantifiers) == 0 || p.quantifiersIn(f) == nil {
		return Query{LTL, f}, nil
	}
	for _, form := range [...]struct {
		run     string
		form    Form
		negated bool
	}{{"EF", Reachable, false}, {"GEF", AlwaysReachable, false}, {"!AG", Reachable, true}, {"!E", LTL, true}} {
		inner := p.under(form.run, f)
		if inner == nil || p.quantifiersIn(inner) != nil || form.form != LTL && !inner.IsState() {
			continue
		}
		if form.negated {
			inner = ltl.New(ltl.Not, inner)
		}
		return Query{form.form, inner}, nil
	}
	first := p.quantifiersIn(f)[0]
	// The advice takes quadratic time, and is of no use for a long formula.
	if len(f.Subformulas()) <= longestName {
		if same := p.sameInLTL(f, true); same != nil {
			return Query{}, first.errorf("%w: in LTL, write %s", ErrCTL, shorten(p.names.Print(same)))
		}
	}
	return Query{}, first.errorf("%w: beside LTL only EF (p) and AG EF (p) are read, for a condition p on one marking", ErrCTL)
}

// sameInLTL returns f without its quantifiers if that is sure to say the same of all runs, and otherwise nil.
// An A can move outwards over G, X, a conjunction, and a disjunction with conditions on one marking.
// Below a negation, which makes positive false, the same goes for their duals.
func (p *parser) sameInLTL(f *ltl.Formula, positive bool) *ltl.Formula {
	if q, ok := p.quantifiers[f]; ok {
		if (q.letter == 'A') != positive {
			return nil
		}
		return p.sameInLTL(f.Args[0], positive)
	}
	if p.quantifiersIn(f) == nil {
		return f
	}
	conjunction, always := ltl.And, ltl.Globally
	if !positive {
		conjunction, always = ltl.Or, ltl.Finally
	}
	same, temporal := ltl.New(f.Op), 0
	for i, arg := range f.Args {
		negated := f.Op == ltl.Not || f.Op == ltl.Implies && i == 0
		operand := p.sameInLTL(arg, positive != negated)
		if operand == nil {
			return nil
		}
		if !operand.IsState() {
			temporal++
		}
		same.Args = append(same.Args, operand)
	}
	isBoolean := f.Op == ltl.And || f.Op == ltl.Or || f.Op == ltl.Implies || f.Op == ltl.Not
	if f.Op == conjunction || f.Op == always || f.Op == ltl.Next || isBoolean && temporal <= 1 {
		return same
	}
	return nil
}
