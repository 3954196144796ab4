// Package skeleton proves formulas on the net without its colours. It is the switch skeleton, after
// Wallner and Wolf, "Skeleton Abstraction for Universal Temporal Properties".
//
// Each coloured run is a run of the skeleton with the same token counts, and each atom is replaced
// by one that is no easier to satisfy. The coloured net may be dead where the skeleton is not, so
// the skeleton gets a transition that halts it. A counterexample on the skeleton shows nothing.
package skeleton

import (
	"fmt"
	"slices"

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
		s.net.Places = append(s.net.Places, petri.Place{ID: fmt.Sprint("p", p), Name: place.ID, Initial: place.Initial})
	}
	running := petri.Arc{Place: len(n.Places), Weight: 1}
	mayHalt := false
	for t := range n.Transitions {
		blind := colourBlind(n, &n.Transitions[t])
		var conditions []*ltl.Formula
		for _, shape := range shapes(m, n, &n.Transitions[t]) {
			conditions = append(conditions, covered(shape.In))
			if shape.ID = fmt.Sprint("t", len(s.net.Transitions)); !blind {
				shape.Read, mayHalt = []petri.Arc{running}, true
			}
			s.net.Transitions = append(s.net.Transitions, shape)
		}
		s.blind, s.counted = append(s.blind, blind), append(s.counted, ltl.Join(ltl.Or, conditions...))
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
	// A run that halts while a colour-blind transition is enabled is none of the coloured net's.
	excuse := ltl.New(ltl.Finally, ltl.New(ltl.And, s.halted, s.surelyEnabled(s.all)))
	stronger := s.strengthen(rewrite.Simplify(f), map[*ltl.Formula]*ltl.Formula{})
	return s.net, rewrite.Simplify(ltl.New(ltl.Or, stronger, excuse)), nil
}

type skeleton struct {
	net    *petri.Net
	halted *ltl.Formula
	// counted holds for a coloured transition when there are enough tokens. A blind one is then enabled.
	counted []*ltl.Formula
	blind   []bool
	all     []int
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
	case atom.Kind == ltl.AtMost:
		done[f] = f
	case atom.Kind == ltl.Deadlock && negated:
		done[f] = s.surelyEnabled(s.all)
	case atom.Kind == ltl.Deadlock:
		done[f] = s.surelyDisabled(s.all)
	case negated:
		done[f] = s.surelyDisabled(atom.Transitions)
	default:
		done[f] = s.surelyEnabled(atom.Transitions)
	}
	return done[f]
}

func (s *skeleton) surelyEnabled(transitions []int) *ltl.Formula {
	var some []*ltl.Formula
	for _, t := range transitions {
		if s.blind[t] {
			some = append(some, s.counted[t])
		}
	}
	return ltl.Join(ltl.Or, some...)
}

func (s *skeleton) surelyDisabled(transitions []int) *ltl.Formula {
	var each []*ltl.Formula
	for _, t := range transitions {
		disabled := ltl.New(ltl.Not, s.counted[t])
		if !s.blind[t] {
			disabled = ltl.New(ltl.Or, disabled, s.halted)
		}
		each = append(each, disabled)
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

// shapes returns a transition for each way in which the bindings count their tokens. Only a difference
// has a count that depends on the binding, so without one the first binding stands for all.
func shapes(m *budget.Meter, n *coloured.Net, t *coloured.Transition) []petri.Transition {
	const mostBindings, mostShapes = 200_000, 1_000
	varies := slices.ContainsFunc(slices.Concat(t.In, t.Out), func(a coloured.Arc) bool { return len(a.Bag.Differences) > 0 })
	var list []coloured.ColourCount
	count := func(arcs []coloured.Arc, binding []int32) (counted []petri.Arc) {
		for i := range arcs {
			if list = n.Evaluate(list[:0], &arcs[i].Bag, binding); m.Spend(len(list)) && len(list) > 0 {
				counted = append(counted, petri.Arc{Place: arcs[i].Place, Weight: coloured.Total(list)})
			}
		}
		return counted
	}
	var shapes []petri.Transition
	tried := 0
	for binding := range n.NewBinder(m, t, nil).All {
		shape := petri.Transition{In: count(t.In, binding), Out: count(t.Out, binding)}
		if !slices.ContainsFunc(shapes, func(s petri.Transition) bool {
			return slices.Equal(s.In, shape.In) && slices.Equal(s.Out, shape.Out)
		}) {
			shapes = append(shapes, shape)
		}
		if tried++; tried > mostBindings || len(shapes) > mostShapes {
			m.Fail(fmt.Errorf("%w: too many bindings of a subtraction for the skeleton", budget.ErrSize))
		}
		if !varies || !m.Spend(len(shapes)) {
			break
		}
	}
	return shapes
}

// colourBlind reports whether tokens of any colours will do for the transition, if it can fire at all:
// each component of its inputs is a variable that no other component and no guard mentions.
func colourBlind(n *coloured.Net, t *coloured.Transition) bool {
	used := make([]bool, len(t.Variables))
	t.Guard.EachComparison(func(g *coloured.Guard) {
		for _, v := range [...]int{g.Left.Variable, g.Right.Variable} {
			if v >= 0 {
				used[v] = true
			}
		}
	})
	for _, arc := range slices.Concat(t.In, t.Out) {
		if len(arc.Bag.Differences) > 0 {
			return false
		}
	}
	for _, arc := range t.In {
		for _, token := range arc.Bag.Tokens {
			for _, v := range token.Tuple {
				if size := n.Sorts[v.Sort].Size; size == 1 {
					continue
				} else if v.Variable < 0 || used[v.Variable] || token.Count > 1 || v.Table != nil || v.Size != size {
					return false
				}
				used[v.Variable] = true
			}
		}
	}
	return true
}
