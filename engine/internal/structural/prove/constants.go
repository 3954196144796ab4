package prove

import (
	"slices"

	"enpac/engine/internal/budget"
	"enpac/engine/internal/logic/ltl"
	"enpac/engine/internal/structural/invariant"
	"enpac/engine/internal/structural/smt"
	"enpac/engine/petri"
)

// Constants replaces the state subformulas of f that keep their initial value for ever. It leaves
// constants for the rewriter to fold, and returns f itself if it learns nothing.
//
// It is sound because every reachable marking solves the state equation and its lemmas, and because
// a value that is not the initial one must at some point be brought about by a firing.
func Constants(b *budget.Budget, net *petri.Net, facts *invariant.Facts, f *ltl.Formula) *ltl.Formula {
	if tooLarge(f) {
		return f
	}
	c := constants{byFormula: map[*ltl.Formula]*candidate{}}
	c.collect(f)
	inRounds(b, net, facts, func(p *prover) bool {
		c.sample(p)
		for _, x := range c.candidates {
			if x.flips != open || p.stopped() {
				continue
			}
			x.flips = p.flips(c.replace(x.formula), x)
			if x.flips == impossible && isConstant(c.replace(f)) {
				return true
			}
		}
		return false
	})
	return c.replace(f)
}

// candidate is a state formula that may be constant.
type candidate struct {
	formula *ltl.Formula
	initial bool
	flips   answer
	// cleared counts the transitions that have been shown not to flip it, and stuck is set if the next one may.
	cleared int
	stuck   bool
}

type constants struct {
	// candidates has operands before the formulas that contain them.
	candidates []*candidate
	// byFormula also maps a conjunction or disjunction with temporal operands to the candidate of its other operands.
	byFormula map[*ltl.Formula]*candidate
}

// ofMarking reports whether one marking decides f.
func ofMarking(f *ltl.Formula) bool { return f.IsState() && !hasFired(f) }

func (c *constants) collect(f *ltl.Formula) {
	if _, seen := c.byFormula[f]; seen {
		return
	}
	c.byFormula[f] = nil
	for _, arg := range f.Args {
		c.collect(arg)
	}
	operands := slices.DeleteFunc(slices.Clone(f.Args), func(arg *ltl.Formula) bool { return !ofMarking(arg) })
	switch {
	case isConstant(f) || f.Op == ltl.Not || f.Op.Temporal():
		return
	case f.IsFired():
		// Transitions that are never enabled never fire.
		c.byFormula[f] = &candidate{formula: ltl.Of(&ltl.Atom{Kind: ltl.Fireable, Transitions: f.Atom.Transitions})}
	case len(operands) == len(f.Args):
		c.byFormula[f] = &candidate{formula: f}
	case len(operands) >= 2:
		c.byFormula[f] = &candidate{formula: ltl.New(f.Op, operands...)}
	default:
		return
	}
	c.candidates = append(c.candidates, c.byFormula[f])
}

// sample finds the initial values, and drops the candidates that a walk flips.
func (c *constants) sample(p *prover) {
	left := slices.DeleteFunc(slices.Clone(c.candidates), func(x *candidate) bool { return x.flips != open })
	p.walk(func(transition int) bool {
		left = slices.DeleteFunc(left, func(x *candidate) bool {
			if value := p.walker.holds(x.formula); transition == restarted {
				x.initial = value
			} else if value != x.initial {
				x.flips = possible
			}
			return x.flips != open
		})
		return len(left) > 0
	})
}

func (c *constants) replace(f *ltl.Formula) *ltl.Formula {
	done := map[*ltl.Formula]*ltl.Formula{}
	var visit func(*ltl.Formula) *ltl.Formula
	visit = func(g *ltl.Formula) *ltl.Formula {
		if done[g] != nil {
			return done[g]
		}
		switch x := c.byFormula[g]; {
		case x == nil || x.flips != impossible || g.IsFired() && x.initial:
			done[g] = rebuild(g, visit)
		case x.formula == g || g.IsFired():
			done[g] = ltl.Constant(x.initial)
		default:
			done[g] = rebuild(g, func(arg *ltl.Formula) *ltl.Formula {
				if ofMarking(arg) {
					return ltl.Constant(x.initial)
				}
				return visit(arg)
			})
		}
		return done[g]
	}
	return visit(f)
}

// flips asks whether f, which is equivalent to the candidate, ever differs from its initial value.
func (p *prover) flips(f *ltl.Formula, x *candidate) answer {
	if x.initial {
		f = ltl.New(ltl.Not, f)
	}
	e := p.equation()
	e.solver.Restart()
	flipped := e.encode(f, nil)
	direct := p.reachable(p.deadline(), flipped)
	if direct == impossible || x.stuck {
		return p.conclude(direct, flipped)
	}
	changes, deadline := p.changes(f), p.deadline()
	for ; x.cleared < len(p.rules); x.cleared++ {
		t := x.cleared
		if p.dead[t] || p.classOf[t] == noClass || changes[p.classOf[t]]&rises == 0 {
			continue
		}
		switch p.reachable(deadline, flipped.Not(), e.enabled(t, nil), e.encode(f, p.rules[t].Effects)) {
		case open:
			return open
		case possible:
			x.stuck = true
			return direct
		case impossible:
		}
	}
	return p.conclude(impossible, flipped)
}

// conclude lets later questions use that the goal is impossible, if it is.
func (p *prover) conclude(a answer, goal smt.Lit) answer {
	if a == impossible {
		p.equation().solver.Assert(goal.Not())
	}
	return a
}
