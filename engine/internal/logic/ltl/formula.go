// Package ltl holds formulas of linear temporal logic over the markings of a net.
package ltl

// Op is the operator at the root of a formula.
type Op uint8

// The operators. And and Or take two or more operands.
const (
	True Op = iota
	False
	Atomic
	Not
	And
	Or
	Implies
	Equiv
	Next
	Finally
	Globally
	Until
	Release
	WeakUntil
)

// Formula is a syntax tree. It is never changed, so subtrees may be shared.
type Formula struct {
	Op   Op
	Args []*Formula
	// Atom is set when Op is Atomic.
	Atom *Atom
}

// New returns op applied to args, as written.
func New(op Op, args ...*Formula) *Formula { return &Formula{Op: op, Args: args} }

// Constant returns the formula true or the formula false.
func Constant(value bool) *Formula {
	if value {
		return New(True)
	}
	return New(False)
}

// Of returns the formula that is just the atom.
func Of(atom *Atom) *Formula { return &Formula{Op: Atomic, Atom: atom} }

// MapAtoms returns f with each atom replaced by what replace gives for it.
func (f *Formula) MapAtoms(replace func(*Atom) *Formula) *Formula {
	mapped := map[*Formula]*Formula{}
	var visit func(*Formula) *Formula
	visit = func(g *Formula) *Formula {
		if done, ok := mapped[g]; ok {
			return done
		}
		if g.Op == Atomic {
			mapped[g] = replace(g.Atom)
			return mapped[g]
		}
		args := make([]*Formula, len(g.Args))
		for i, arg := range g.Args {
			args[i] = visit(arg)
		}
		mapped[g] = New(g.Op, args...)
		return mapped[g]
	}
	return visit(f)
}
