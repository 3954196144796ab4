package explain

import (
	"slices"

	"enpac/engine/internal/logic/ltl"
)

// occurrence is one place in a formula where a proposition stands.
type occurrence struct {
	proposition *ltl.Formula
	// path has the operand to take at each operator from the root.
	path []int
	// negated is set under an odd number of negations and premises. Under <->, it is mixed, and counts both ways.
	negated, mixed bool
}

// occurrences returns the first so many places, from left to right, where a leaf stands that is no constant.
func occurrences(f *ltl.Formula, most int, isLeaf func(*ltl.Formula) bool) (found []occurrence) {
	var visit func(o occurrence)
	visit = func(o occurrence) {
		g := o.proposition
		if len(found) == most || len(g.Atoms()) == 0 {
			return
		}
		if isLeaf(g) {
			found = append(found, o)
			return
		}
		for i, arg := range g.Args {
			visit(occurrence{arg, append(slices.Clip(o.path), i), o.negated != negates(g, i), o.mixed || g.Op == ltl.Equiv})
		}
	}
	visit(occurrence{proposition: f})
	return found
}

func negates(f *ltl.Formula, operand int) bool {
	return f.Op == ltl.Not || f.Op == ltl.Implies && operand == 0
}

// replaced returns f with another formula at the end of the path.
func replaced(f *ltl.Formula, path []int, by *ltl.Formula) *ltl.Formula {
	if len(path) == 0 {
		return by
	}
	return withOperand(f, path[0], replaced(f.Args[path[0]], path[1:], by))
}

func withOperand(f *ltl.Formula, i int, operand *ltl.Formula) *ltl.Formula {
	args := slices.Clone(f.Args)
	args[i] = operand
	return ltl.New(f.Op, args...)
}

// extremes returns a formula that implies f, and one that follows from f, whatever stands at the end of the path.
// An equivalence is read as two implications, each with the value that is worst for it.
func extremes(f *ltl.Formula, path []int) (worst, best *ltl.Formula) {
	if len(path) == 0 {
		return ltl.Constant(false), ltl.Constant(true)
	}
	i := path[0]
	low, high := extremes(f.Args[i], path[1:])
	if f.Op == ltl.Equiv {
		other := f.Args[1-i]
		both := func(premise, conclusion *ltl.Formula) *ltl.Formula {
			return ltl.New(ltl.And, ltl.New(ltl.Implies, premise, other), ltl.New(ltl.Implies, other, conclusion))
		}
		return both(high, low), both(low, high)
	}
	if negates(f, i) {
		low, high = high, low
	}
	return withOperand(f, i, low), withOperand(f, i, high)
}
