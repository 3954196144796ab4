package skeleton

import (
	"fmt"
	"slices"

	"enpac/engine/internal/budget"
	"enpac/engine/internal/coloured"
	"enpac/engine/petri"
)

// shapes returns a transition for each way in which the bindings count their tokens. Only a difference
// has a count that depends on the binding, so without one the first binding stands for all.
func shapes(m *budget.Meter, n *coloured.Net, evaluator *coloured.Evaluator, t *coloured.Transition) []petri.Transition {
	const mostBindings, mostShapes = 200_000, 1_000
	varies := subtracts(t)
	count := func(arcs []coloured.Arc, binding []int32) (counted []petri.Arc) {
		for i := range arcs {
			var weight int64
			if bag := &arcs[i].Bag; len(bag.Differences) > 0 {
				weight = coloured.Total(evaluator.Evaluate(bag, binding))
			} else {
				_, weight, _ = bag.Measure()
			}
			if m.Spend(4+len(arcs[i].Bag.Tokens)) && weight > 0 {
				counted = append(counted, petri.Arc{Place: arcs[i].Place, Weight: weight})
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
			const arcBytes = 256
			m.Hold(arcBytes * (1 + len(shape.In) + len(shape.Out)))
			m.Spend(100)
			shapes = append(shapes, shape)
		}
		tried++
		if tried > mostBindings || len(shapes) > mostShapes {
			m.Fail(fmt.Errorf("%w: too many bindings of a subtraction for the skeleton", budget.ErrSize))
		}
		if !varies || !m.Spend(len(shapes)) {
			break
		}
	}
	return shapes
}

func subtracts(t *coloured.Transition) bool {
	return slices.ContainsFunc(slices.Concat(t.In, t.Out), func(a coloured.Arc) bool { return len(a.Bag.Differences) > 0 })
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
	if subtracts(t) {
		return false
	}
	for _, arc := range t.In {
		for _, token := range arc.Bag.Tokens {
			for _, v := range token.Tuple {
				size := n.Sorts[v.Sort].Size
				if size == 1 {
					continue
				}
				if v.Variable < 0 || used[v.Variable] || token.Count > 1 || v.Table != nil || v.Size != size {
					return false
				}
				used[v.Variable] = true
			}
		}
	}
	return true
}
