package prove

import (
	"math"
	"slices"

	"enpac/engine/internal/exact"
	"enpac/engine/internal/logic/ltl"
	"enpac/engine/internal/structural/invariant"
	"enpac/engine/internal/structural/lp"
	"enpac/engine/internal/structural/smt"
	"enpac/engine/petri"
)

// equation is the state equation: a marking is the initial one plus the effects of so many firings
// of each class. Every run to a marking gives a solution, and so must whatever is asserted later.
type equation struct {
	*model
	solver *smt.Solver
	// counts has a variable for each class, and tokens one for each place.
	counts, tokens []lp.Var

	atoms map[*ltl.Atom]smt.Lit
	// fired gives the value of a Fired atom. Whoever encodes one sets it first.
	fired func(*ltl.Atom) smt.Lit
	// enabling caches enabled. It holds notEncoded at first.
	enabling []smt.Lit
}

const notEncoded smt.Lit = -1

// newEquation states the equation. Once the meter has stopped, it and the methods of its result
// leave out what is costly to state. That only adds solutions, so it proves nothing false.
func newEquation(m *model) *equation {
	e := &equation{model: m, solver: smt.New(m.meter), atoms: map[*ltl.Atom]smt.Lit{}}
	for range m.classes {
		e.counts = append(e.counts, e.solver.Variable(0, lp.NoUpper))
	}
	one := e.solver.Variable(1, 1)
	var terms []lp.Term
	for p, effects := range m.effects {
		bound := m.facts.Bounds[p]
		if bound == invariant.Unbounded {
			bound = lp.NoUpper
		}
		if m.reset[p] || m.meter.Err() != nil {
			e.tokens = append(e.tokens, e.solver.Variable(0, bound))
			continue
		}
		terms = terms[:0]
		for _, effect := range effects {
			terms = append(terms, lp.Term{Var: e.counts[effect.class], Coefficient: effect.Delta})
		}
		if initial := m.net.Places[p].Initial; initial > 0 {
			terms = append(terms, lp.Term{Var: one, Coefficient: initial})
		}
		e.tokens = append(e.tokens, e.solver.Define(terms, 0, bound))
	}
	e.enabling = slices.Repeat([]smt.Lit{notEncoded}, len(m.rules))
	return e
}

// encode returns the condition that a state formula holds once the effects, if any, have been applied.
func (e *equation) encode(f *ltl.Formula, effects []petri.Effect) smt.Lit {
	args := make([]smt.Lit, len(f.Args))
	for i, arg := range f.Args {
		args[i] = e.encode(arg, effects)
	}
	s := e.solver
	switch f.Op {
	case ltl.True:
		return smt.True
	case ltl.False:
		return smt.False
	case ltl.Not:
		return args[0].Not()
	case ltl.And:
		return s.And(args...)
	case ltl.Or:
		return s.Or(args...)
	case ltl.Implies:
		return s.Or(args[0].Not(), args[1])
	case ltl.Equiv:
		return s.Or(s.And(args...), s.Or(args...).Not())
	}
	if len(effects) > 0 || f.IsFired() {
		return e.atom(f.Atom, effects)
	}
	if _, ok := e.atoms[f.Atom]; !ok {
		e.atoms[f.Atom] = e.atom(f.Atom, nil)
	}
	return e.atoms[f.Atom]
}

func (e *equation) atom(a *ltl.Atom, effects []petri.Effect) smt.Lit {
	switch a.Kind {
	case ltl.Fireable:
		return e.anyEnabled(a.Transitions, effects)
	case ltl.Fired:
		return e.fired(a)
	case ltl.Deadlock:
		return e.deadlock(effects)
	case ltl.AtMost:
		return e.atMost(a.Terms, a.Bound, effects)
	}
	return e.either()
}

func (e *equation) deadlock(effects []petri.Effect) smt.Lit {
	return e.anyEnabled(e.allTransitions(), effects).Not()
}

func (e *equation) anyEnabled(transitions []int, effects []petri.Effect) smt.Lit {
	enabled := make([]smt.Lit, len(transitions))
	for i, t := range transitions {
		if !e.meter.Spend(4) {
			return e.either()
		}
		enabled[i] = e.enabled(t, effects)
	}
	return e.solver.Or(enabled...)
}

// either returns a fresh condition that may be true or false.
func (e *equation) either() smt.Lit { return e.solver.Below(e.solver.Variable(0, 1), 0) }

func (e *equation) enabled(t int, effects []petri.Effect) smt.Lit {
	if e.dead[t] {
		return smt.False
	}
	guards := e.rules[t].Guards
	changed := slices.ContainsFunc(guards, func(g petri.Guard) bool {
		effect := effectOn(effects, g.Place)
		return gives(effect) || takes(effect)
	})
	if !changed && e.enabling[t] != notEncoded {
		return e.enabling[t]
	}
	var conditions []smt.Lit
	for _, g := range guards {
		place := []ltl.Term{{Place: g.Place, Coefficient: 1}}
		if g.Min > 0 {
			conditions = append(conditions, e.atMost(place, g.Min-1, effects).Not())
		}
		if g.Max < petri.MaxTokens {
			conditions = append(conditions, e.atMost(place, g.Max, effects))
		}
	}
	enabled := e.solver.And(conditions...)
	if !changed {
		e.enabling[t] = enabled
	}
	return enabled
}

func (e *equation) atMost(sum []ltl.Term, bound int64, effects []petri.Effect) smt.Lit {
	terms := make([]lp.Term, 0, len(sum))
	for _, term := range sum {
		effect := effectOn(effects, term.Place)
		var fits bool
		bound, fits = exact.MulAdd(bound, -term.Coefficient, effect.Delta)
		if !fits || term.Coefficient == math.MinInt64 {
			return e.either()
		}
		if !effect.Reset {
			terms = append(terms, lp.Term{Var: e.tokens[term.Place], Coefficient: term.Coefficient})
		}
	}
	return e.solver.AtMost(terms, bound)
}

// some returns the condition that one of the variables, which are not negative, is positive. It reorders them.
func (e *equation) some(variables []lp.Var) smt.Lit {
	slices.Sort(variables)
	variables = slices.Compact(variables)
	terms := make([]lp.Term, len(variables))
	for i, v := range variables {
		terms[i] = lp.Term{Var: v, Coefficient: 1}
	}
	return e.solver.AtMost(terms, 0).Not()
}

// anyMarked returns the condition that one of the places has a token.
func (e *equation) anyMarked(places []int) smt.Lit {
	tokens := make([]lp.Var, len(places))
	for i, p := range places {
		tokens[i] = e.tokens[p]
	}
	return e.some(tokens)
}

// never returns the condition that the class has not fired.
func (e *equation) never(class int) smt.Lit { return e.solver.Below(e.counts[class], 0) }

// positive reports whether v is above zero in the last solution.
func (e *equation) positive(v lp.Var) bool { return e.solver.Value(v) > 1e-6 }

// firedClasses marks the classes that fire in the last solution.
func (e *equation) firedClasses() []bool {
	fired := make([]bool, len(e.counts))
	for c, count := range e.counts {
		fired[c] = e.positive(count)
	}
	return fired
}
