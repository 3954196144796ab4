package advance

import (
	"slices"

	"enpac/engine/internal/budget"
	"enpac/engine/internal/logic/ltl"
	"enpac/engine/internal/logic/rewrite"
	"enpac/engine/petri"
)

// hoist moves X out of F and G, as in F (a | X b) = F a | X F b. It also returns the greatest number
// of nested X, or 0 if one is left under another temporal operator.
func hoist(f *ltl.Formula) (hoisted *ltl.Formula, steps int) {
	h := hoister{steps: map[*ltl.Formula]int{}, distributed: map[application]*ltl.Formula{}}
	done := map[*ltl.Formula]*ltl.Formula{}
	for _, g := range f.Subformulas() {
		switch args := operands(g, done); g.Op {
		case ltl.Atomic:
			done[g] = g
		case ltl.Finally:
			done[g] = h.distribute(g.Op, ltl.Or, args[0])
		case ltl.Globally:
			done[g] = h.distribute(g.Op, ltl.And, args[0])
		default:
			done[g] = h.build(g.Op, args...)
		}
		if h.stuck {
			return f, 0
		}
	}
	return done[f], h.steps[done[f]]
}

type hoister struct {
	// steps has the greatest number of nested X in each formula that has been built.
	steps       map[*ltl.Formula]int
	distributed map[application]*ltl.Formula
	stuck       bool
}

type application struct {
	op      ltl.Op
	operand *ltl.Formula
}

func (h *hoister) build(op ltl.Op, args ...*ltl.Formula) *ltl.Formula {
	f := ltl.New(op, args...)
	for _, arg := range args {
		h.steps[f] = max(h.steps[f], h.steps[arg])
	}
	if op == ltl.Next {
		h.steps[f]++
	} else if op.Temporal() && h.steps[f] > 0 {
		h.stuck = true
	}
	return f
}

// distribute applies F or G to a formula, below any X, and below the junction that it distributes over.
func (h *hoister) distribute(op, junction ltl.Op, f *ltl.Formula) *ltl.Formula {
	if f.Op != ltl.Next && f.Op != junction || h.steps[f] == 0 {
		return h.build(op, f)
	}
	if h.distributed[application{op, f}] == nil {
		args := make([]*ltl.Formula, len(f.Args))
		for i, arg := range f.Args {
			args[i] = h.distribute(op, junction, arg)
		}
		h.distributed[application{op, f}] = h.build(f.Op, args...)
	}
	return h.distributed[application{op, f}]
}

// operands returns what the operands of f have been turned into.
func operands(f *ltl.Formula, turned map[*ltl.Formula]*ltl.Formula) []*ltl.Formula {
	args := make([]*ltl.Formula, len(f.Args))
	for i, arg := range f.Args {
		args[i] = turned[arg]
	}
	return args
}

// propositions returns the largest parts of f that have no temporal operator. A symmetry that keeps them keeps each progression.
func propositions(f *ltl.Formula) (list []*ltl.Formula) {
	temporal := map[*ltl.Formula]bool{}
	for _, g := range f.Subformulas() {
		temporal[g] = g.Op.Temporal() || slices.ContainsFunc(g.Args, func(arg *ltl.Formula) bool { return temporal[arg] })
		var plain []*ltl.Formula
		for _, arg := range g.Args {
			if temporal[g] && !temporal[arg] {
				plain = append(plain, arg)
			}
		}
		if g.Op == ltl.And || g.Op == ltl.Or {
			plain = []*ltl.Formula{ltl.Join(g.Op, plain...)}
		}
		list = append(list, plain...)
	}
	return list
}

// progress returns the formula that the rest of a run meets exactly if the run that starts with m meets f.
func progress(b *budget.Budget, f *ltl.Formula, rules []petri.Rule, m petri.Marking) *ltl.Formula {
	_ = b.Spend(cost(f)) // The caller looks at the budget.
	rest := map[*ltl.Formula]*ltl.Formula{}
	for _, g := range f.Subformulas() {
		switch args := operands(g, rest); g.Op {
		case ltl.Atomic:
			rest[g] = ltl.Constant(g.Atom.Holds(rules, m))
		case ltl.Next:
			rest[g] = g.Args[0]
		case ltl.Finally:
			rest[g] = ltl.New(ltl.Or, args[0], g)
		case ltl.Globally:
			rest[g] = ltl.New(ltl.And, args[0], g)
		case ltl.Until, ltl.WeakUntil:
			rest[g] = ltl.New(ltl.Or, args[1], ltl.New(ltl.And, args[0], g))
		case ltl.Release:
			rest[g] = ltl.New(ltl.And, args[1], ltl.New(ltl.Or, args[0], g))
		case ltl.True, ltl.False, ltl.Not, ltl.And, ltl.Or, ltl.Implies, ltl.Equiv:
			rest[g] = ltl.New(g.Op, args...)
		}
	}
	return rewrite.Simplify(rest[f])
}

// cost is the work of rewriting a formula.
func cost(f *ltl.Formula) (work budget.Work) {
	for _, g := range f.Subformulas() {
		work += 2 * budget.Microsecond
		if g.Op == ltl.Atomic {
			work += 30 * budget.Work(len(g.Atom.Terms)+len(g.Atom.Transitions))
		}
	}
	return work
}
