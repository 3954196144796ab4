package skeleton

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"enpac/engine/internal/budget"
	"enpac/engine/internal/coloured"
	"enpac/engine/internal/coloured/colouredtest"
	"enpac/engine/internal/logic/ltl"
	"enpac/engine/internal/testkit/random"
	"enpac/engine/internal/testkit/reference"
	"enpac/engine/petri"
)

// forkAndJoin returns a net whose transitions mostly pass their colours on, so that colours have flows.
func forkAndJoin(rng *rand.Rand) *coloured.Net {
	n := &coloured.Net{Graph: &petri.Net{}, Sorts: []coloured.Sort{{Size: 2}, {Size: 2 + rng.IntN(2)}}}
	// value draws one of two variables of each sort, and now and then something else.
	value := func(sort int) coloured.Value {
		v := coloured.Value{Sort: sort, Variable: 2*sort + rng.IntN(8)/7, Size: n.Sorts[sort].Size}
		switch rng.IntN(40) {
		case 0:
			v.Shift = 1
		case 1:
			v = coloured.Value{Sort: sort, Variable: coloured.Constant, Offset: rng.IntN(2)}
		case 2:
			v.Variable = coloured.Every
		}
		return v
	}
	for p := range 3 + rng.IntN(3) {
		place := coloured.Place{Sorts: [][]int{{0}, {0}, {0}, {1}, {0, 1}, {0, 0}}[rng.IntN(6)]}
		for range max(rng.IntN(7)/3-rng.IntN(2), 1-p) {
			var tuple []coloured.Value
			for _, sort := range place.Sorts {
				tuple = append(tuple, coloured.Value{Sort: sort, Variable: coloured.Every, Size: n.Sorts[sort].Size})
				if rng.IntN(4) == 0 {
					tuple[len(tuple)-1] = coloured.Value{Sort: sort, Variable: coloured.Constant, Offset: rng.IntN(2)}
				}
			}
			place.Initial.Add(coloured.BagOf(1, tuple...))
		}
		_, tokens, _ := place.Initial.Measure()
		n.Places, n.Graph.Places = append(n.Places, place), append(n.Graph.Places, petri.Place{ID: fmt.Sprint("p", p), Initial: tokens})
	}
	arc := func(p int) coloured.Arc {
		var tuple []coloured.Value
		for _, sort := range n.Places[p].Sorts {
			tuple = append(tuple, value(sort))
		}
		return coloured.Arc{Place: p, Bag: coloured.BagOf(1+rng.Int64N(30)/29, tuple...)}
	}
	arcs := func() (arcs []coloured.Arc) {
		for _, p := range slices.Sorted(slices.Values(rng.Perm(len(n.Places))[:1+(1+rng.IntN(5))/2])) {
			arcs = append(arcs, arc(p))
		}
		return arcs
	}
	drafts := []coloured.Transition{{In: arcs(), Out: arcs()}, {In: arcs(), Out: arcs()}}[:rng.IntN(3)]
	// The first place is forked, each branch moves on to a new place, and the branches are joined again.
	fork := coloured.Transition{In: []coloured.Arc{arc(0)}, Out: arcs()}
	join := coloured.Transition{Out: fork.In}
	for _, branch := range fork.Out {
		moved := len(n.Places)
		n.Places = append(n.Places, coloured.Place{Sorts: n.Places[branch.Place].Sorts})
		n.Graph.Places = append(n.Graph.Places, petri.Place{ID: fmt.Sprint("p", moved)})
		join.In = append(join.In, arc(moved))
		drafts = append(drafts, coloured.Transition{In: []coloured.Arc{branch}, Out: []coloured.Arc{{Place: moved, Bag: branch.Bag}}})
	}
	for i, t := range append(drafts, fork, join) {
		for v := range 4 {
			t.Variables = append(t.Variables, coloured.Variable{Label: fmt.Sprint("x", v), Sort: v / 2})
		}
		for range rng.IntN(7) / 3 {
			sort := rng.IntN(3) / 2
			g := coloured.Guard{Op: coloured.Equal + coloured.Op(rng.IntN(5)/2), Left: value(sort), Right: value(sort)}
			g.Left.Variable, g.Right.Variable, g.Left.Size, g.Right.Size = 2*sort, 2*sort+1, n.Sorts[sort].Size, n.Sorts[sort].Size
			g.Left.Offset, g.Right.Offset = 0, 0
			t.Guard.Args = append(t.Guard.Args, g)
		}
		n.Transitions, n.Graph.Transitions = append(n.Transitions, t), append(n.Graph.Transitions, petri.Transition{ID: fmt.Sprint("t", i)})
	}
	return n
}

func TestATransitionIsEnabledWhereItsConditionHolds(t *testing.T) {
	// met counts the transitions with a condition that some marking meets, apart by whether that is just "true".
	met := map[bool]int{}
	for seed := range random.Rounds(800) {
		rng := rand.New(rand.NewPCG(seed, 2))
		n := forkAndJoin(rng)
		if seed%3 == 0 {
			n = colouredtest.RandomNet(rng)
		}
		var unfolded *petri.Net
		var markings []petri.Marking
		m := newMatcher(budget.Unlimited(), n)
		for i := range n.Transitions {
			transition := &n.Transitions[i]
			condition := m.condition(transition)
			if condition.Op == ltl.False || colourBlind(n, transition) {
				continue
			}
			if unfolded == nil {
				unfolded = colouredtest.UnfoldNaively(t, n)
				markings, _ = reference.Markings(unfolded, 100)
			}
			for _, shape := range shapes(m.meter, n, n.NewEvaluator(m.meter), transition) {
				shape.Inhibit = n.Inhibitors(i)
				sure, rules, applies := coloured.Expand(ltl.New(ltl.And, enabling(shape), condition), unfolded), unfolded.Rules(), false
				for _, marking := range markings {
					if !sure.HoldsIn(rules, marking) {
						continue
					}
					applies = true
					if !slices.ContainsFunc(unfolded.TransitionGroups[i].Members, func(u int) bool { return reference.Enabled(unfolded, marking, u) }) {
						t.Fatalf("seed %d: t%d is disabled in %v of %s", seed, i, marking, colouredtest.Describe(unfolded))
					}
				}
				if applies {
					met[condition.Op == ltl.True]++
				}
			}
		}
		m.meter.Close()
	}
	if t.Log(met); met[true] < 30 || met[false] < 30 {
		t.Errorf("too few conditions were met: %v", met)
	}
}
