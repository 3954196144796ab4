// Package skeleton proves formulas on the net without its colours. It is the switch skeleton, after
// Wallner and Wolf, "Skeleton Abstraction for Universal Temporal Properties".
//
// Each coloured run is a run of the skeleton with the same token counts, and each atom is replaced
// by one that is no easier to satisfy. The coloured net may be dead where the skeleton is not, so
// the skeleton gets a transition that halts it. Inhibitor arcs ignore colours, and carry over as they are.
// A counterexample on the skeleton shows nothing.
package skeleton

import (
	"fmt"

	"enpac/engine/internal/budget"
	"enpac/engine/internal/coloured"
	"enpac/engine/internal/logic/ltl"
	"enpac/engine/internal/logic/rewrite"
	"enpac/engine/petri"
)

// Of returns the skeleton, and a formula about it that can only hold if f holds on the coloured net.
func Of(b *budget.Budget, n *coloured.Net, f *ltl.Formula) (*petri.Net, *ltl.Formula, error) {
	m := b.Meter(coloured.StepCost)
	defer m.Close()
	s := skeleton{net: &petri.Net{Name: n.Graph.Name}, halted: ltl.Constant(false)}
	for p, place := range n.Graph.Places {
		m.Spend(20)
		s.net.Places = append(s.net.Places, petri.Place{ID: fmt.Sprint("p", p), Name: place.ID, Initial: place.Initial})
	}
	running := petri.Arc{Place: len(n.Places), Weight: 1}
	mayHalt, evaluator := false, n.NewEvaluator(m)
	matcher := newMatcher(b, n)
	defer matcher.meter.Close()
	for t := 0; t < len(n.Transitions) && m.Spend(20); t++ {
		fitting := ltl.Constant(true)
		if !colourBlind(n, &n.Transitions[t]) {
			fitting = matcher.condition(&n.Transitions[t])
		}
		var conditions []*ltl.Formula
		for _, shape := range shapes(m, n, evaluator, &n.Transitions[t]) {
			shape.Inhibit = n.Inhibitors(t)
			conditions = append(conditions, enabling(shape))
			shape.ID = fmt.Sprint("t", len(s.net.Transitions))
			if fitting.Op != ltl.True {
				shape.Read, mayHalt = []petri.Arc{running}, true
			}
			s.net.Transitions = append(s.net.Transitions, shape)
		}
		s.fitting, s.counted = append(s.fitting, fitting), append(s.counted, ltl.Join(ltl.Or, conditions...))
		s.all = append(s.all, t)
	}
	if m.Err() != nil {
		return nil, nil, m.Err()
	}
	if mayHalt {
		s.net.Places = append(s.net.Places, petri.Place{ID: "running", Initial: 1})
		s.net.Transitions = append(s.net.Transitions, petri.Transition{ID: "halt", In: []petri.Arc{running}})
		s.halted = ltl.New(ltl.Not, covered([]petri.Arc{running}))
	}
	// A run that halts while a transition is surely enabled is none of the coloured net's.
	spurious := ltl.New(ltl.Finally, ltl.New(ltl.And, s.halted, s.surelyEnabled(s.all)))
	stronger := s.strengthen(rewrite.Simplify(f), map[*ltl.Formula]*ltl.Formula{})
	return s.net, rewrite.Simplify(ltl.New(ltl.Or, stronger, spurious)), nil
}

type skeleton struct {
	net    *petri.Net
	halted *ltl.Formula
	// counted holds for a coloured transition when the numbers of tokens allow it. It is then enabled if fitting holds too.
	counted, fitting []*ltl.Formula
	all              []int
}

// strengthen replaces the literals of a formula in negation normal form by some that imply them.
func (s *skeleton) strengthen(f *ltl.Formula, done map[*ltl.Formula]*ltl.Formula) *ltl.Formula {
	atom, negated := f.Atom, f.Op == ltl.Not
	if negated {
		atom = f.Args[0].Atom
	}
	switch {
	case done[f] != nil:
	case atom == nil:
		args := make([]*ltl.Formula, len(f.Args))
		for i, arg := range f.Args {
			args[i] = s.strengthen(arg, done)
		}
		done[f] = ltl.New(f.Op, args...)
	default:
		done[f] = s.strengthenLiteral(f, atom, negated)
	}
	return done[f]
}

func (s *skeleton) strengthenLiteral(literal *ltl.Formula, atom *ltl.Atom, negated bool) *ltl.Formula {
	var transitions []int
	var wantsEnabled bool
	switch atom.Kind {
	case ltl.AtMost:
		return literal
	case ltl.Fireable:
		transitions, wantsEnabled = atom.Transitions, !negated
	case ltl.Fired:
		panic(ltl.ErrFired)
	case ltl.Deadlock:
		transitions, wantsEnabled = s.all, negated
	}
	if wantsEnabled {
		return s.surelyEnabled(transitions)
	}
	return s.surelyDisabled(transitions)
}

func (s *skeleton) surelyEnabled(transitions []int) *ltl.Formula {
	var some []*ltl.Formula
	for _, t := range transitions {
		some = append(some, ltl.New(ltl.And, s.counted[t], s.fitting[t]))
	}
	return ltl.Join(ltl.Or, some...)
}

func (s *skeleton) surelyDisabled(transitions []int) *ltl.Formula {
	var each []*ltl.Formula
	for _, t := range transitions {
		disabled := ltl.New(ltl.Not, s.counted[t])
		if s.fitting[t].Op != ltl.True {
			disabled = ltl.New(ltl.Or, disabled, s.halted)
		}
		each = append(each, disabled)
	}
	return ltl.Join(ltl.And, each...)
}

// enabling returns the formula that the input and inhibitor arcs of a transition let it fire.
func enabling(t petri.Transition) *ltl.Formula {
	each := []*ltl.Formula{covered(t.In)}
	for _, arc := range t.Inhibit {
		each = append(each, ltl.New(ltl.Not, covered([]petri.Arc{arc})))
	}
	return ltl.Join(ltl.And, each...)
}

// covered returns the formula that the places have the tokens of the arcs.
func covered(arcs []petri.Arc) *ltl.Formula {
	each := make([]*ltl.Formula, len(arcs))
	for i, arc := range arcs {
		each[i] = ltl.Of(&ltl.Atom{Kind: ltl.AtMost, Terms: []ltl.Term{{Place: arc.Place, Coefficient: -1}}, Bound: -arc.Weight})
	}
	return ltl.Join(ltl.And, each...)
}
