package prove

import (
	"slices"

	"enpac/engine/internal/logic/ltl"
)

func isConstant(f *ltl.Formula) bool { return f.Op == ltl.True || f.Op == ltl.False }

// hasFired reports whether f speaks of the last step, so that a marking alone does not decide it.
func hasFired(f *ltl.Formula) bool {
	return slices.ContainsFunc(f.Subformulas(), (*ltl.Formula).IsFired)
}

// tooLarge reports whether f, with its shared subformulas written out, is too large to be walked as a tree.
func tooLarge(f *ltl.Formula) bool {
	room := 4096
	var overflows func(*ltl.Formula) bool
	overflows = func(g *ltl.Formula) bool {
		room--
		return room < 0 || slices.ContainsFunc(g.Args, overflows)
	}
	return overflows(f)
}

// evaluate returns the value of a formula without temporal operators.
func evaluate(f *ltl.Formula, atom func(*ltl.Atom) bool) bool {
	switch f.Op {
	case ltl.Atomic:
		return atom(f.Atom)
	case ltl.Not:
		return !evaluate(f.Args[0], atom)
	case ltl.And, ltl.Or:
		decisive := f.Op == ltl.Or
		return slices.ContainsFunc(f.Args, func(arg *ltl.Formula) bool { return evaluate(arg, atom) == decisive }) == decisive
	case ltl.Implies:
		return !evaluate(f.Args[0], atom) || evaluate(f.Args[1], atom)
	case ltl.Equiv:
		return evaluate(f.Args[0], atom) == evaluate(f.Args[1], atom)
	}
	return f.Op == ltl.True
}

// rebuild returns f over changed operands, or f itself if none changes.
func rebuild(f *ltl.Formula, change func(*ltl.Formula) *ltl.Formula) *ltl.Formula {
	args := make([]*ltl.Formula, len(f.Args))
	for i, arg := range f.Args {
		args[i] = change(arg)
	}
	if slices.Equal(args, f.Args) {
		return f
	}
	return fold(ltl.New(f.Op, args...))
}

// fold returns the constant that f's constant operands make it, or else f.
func fold(f *ltl.Formula) *ltl.Formula {
	has := func(op ltl.Op) bool {
		return slices.ContainsFunc(f.Args, func(arg *ltl.Formula) bool { return arg.Op == op })
	}
	last := f.Args[len(f.Args)-1]
	switch {
	case f.Op == ltl.And && has(ltl.False):
		return ltl.Constant(false)
	case f.Op == ltl.Or && has(ltl.True), f.Op == ltl.Implies && (f.Args[0].Op == ltl.False || last.Op == ltl.True):
		return ltl.Constant(true)
	case f.Op.Temporal() && isConstant(last) && (f.Op != ltl.WeakUntil || last.Op == ltl.True):
		return last
	case !f.Op.Temporal() && !slices.ContainsFunc(f.Args, func(arg *ltl.Formula) bool { return !isConstant(arg) }):
		return ltl.Constant(evaluate(f, nil))
	}
	return f
}
