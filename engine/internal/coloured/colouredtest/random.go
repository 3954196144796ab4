package colouredtest

import (
	"fmt"
	"math/rand/v2"

	"enpac/engine/internal/budget"
	"enpac/engine/internal/coloured"
	"enpac/engine/petri"
)

// generator draws small coloured nets. Sort 0 has three colours, and sort 1 two.
type generator struct {
	*rand.Rand
	net       *coloured.Net
	variables []coloured.Variable
	// oddity is how rare the terms are that tell colours apart.
	oddity int
}

// RandomNet returns a small net that may have every kind of term, and inhibitor arcs.
func RandomNet(rng *rand.Rand) *coloured.Net {
	g := generator{Rand: rng, oddity: 3 + rng.IntN(20), net: &coloured.Net{Graph: &petri.Net{}, Sorts: []coloured.Sort{{Size: 3}, {Size: 2}}}}
	for p := range 2 + g.IntN(3) {
		g.net.Places = append(g.net.Places, coloured.Place{Sorts: [][]int{{}, {0}, {0}, {1}, {0, 1}, {1, 1}}[g.IntN(6)]})
		g.net.Places[p].Initial = g.bag(p, g.IntN(3))
		initial := g.net.NewEvaluator(budget.Unlimited().Meter(1)).Evaluate(&g.net.Places[p].Initial, nil)
		g.net.Graph.Places = append(g.net.Graph.Places, petri.Place{ID: fmt.Sprint("p", p), Initial: coloured.Total(initial)})
	}
	for t := range 1 + g.IntN(4) {
		g.variables = nil
		size := 1 + g.IntN(2)
		transition := coloured.Transition{In: g.arcs(size, true), Out: g.arcs(size-g.IntN(5)/4, false)}
		if len(g.variables) > 0 && g.IntN(3) == 0 {
			transition.Guard = g.guard(2)
		}
		transition.Variables = g.variables
		g.net.Transitions = append(g.net.Transitions, transition)
		g.net.Graph.Transitions = append(g.net.Graph.Transitions, petri.Transition{ID: fmt.Sprint("t", t)})
	}
	if g.IntN(3) == 0 {
		g.addInhibitors()
	}
	return g.net
}

// addInhibitors gives weights that are near the initial marking, so that the arcs matter.
func (g *generator) addInhibitors() {
	for t := range g.net.Graph.Transitions {
		own := &g.net.Graph.Transitions[t]
		for p, place := range g.net.Graph.Places {
			if g.IntN(3) == 0 {
				own.Inhibit = append(own.Inhibit, petri.Arc{Place: p, Weight: max(place.Initial+g.Int64N(4), 1)})
			}
		}
	}
}

func (g *generator) odd() bool { return g.IntN(g.oddity) == 0 }

func (g *generator) arcs(count int, input bool) []coloured.Arc {
	bags := make([]coloured.Bag, len(g.net.Places))
	for range count {
		p := g.IntN(len(bags))
		bag := g.bag(p, 1)
		bag.EachToken(func(t *coloured.Token) {
			for i, v := range t.Tuple {
				if !g.odd() {
					t.Tuple[i] = g.variable(v.Sort, input != g.odd())
				}
			}
		})
		bags[p].Add(bag)
	}
	var arcs []coloured.Arc
	for p, bag := range bags {
		if len(bag.Tokens)+len(bag.Differences) > 0 {
			arcs = append(arcs, coloured.Arc{Place: p, Bag: bag})
		}
	}
	return arcs
}

func (g *generator) bag(place, count int) (bag coloured.Bag) {
	for range count {
		token := coloured.Token{Count: 1}
		if g.odd() {
			token.Count = 2
		}
		for _, sort := range g.net.Places[place].Sorts {
			v := g.constant(sort)
			if g.IntN(4) == 0 {
				v = coloured.Value{Sort: sort, Variable: coloured.Every, Size: g.net.Sorts[sort].Size}
			}
			token.Tuple = append(token.Tuple, v)
		}
		bag.Tokens = append(bag.Tokens, token)
	}
	if count > 0 && g.odd() && g.IntN(2) == 0 {
		return coloured.Bag{Differences: []coloured.Difference{{From: bag, Minus: g.bag(place, 1)}}}
	}
	return bag
}

func (g *generator) constant(sort int) coloured.Value {
	return coloured.Value{Sort: sort, Variable: coloured.Constant, Offset: g.IntN(g.net.Sorts[sort].Size)}
}

// variable returns a value of the sort; now and then it is shifted, or made from the other sort.
func (g *generator) variable(sort int, fresh bool) coloured.Value {
	own := sort
	if g.odd() && g.IntN(2) == 0 {
		own = 1 - sort
	}
	var known []int
	for v, variable := range g.variables {
		if variable.Sort == own {
			known = append(known, v)
		}
	}
	if len(known) == 0 || fresh && len(g.variables) < 3 {
		known = []int{len(g.variables)}
		g.variables = append(g.variables, coloured.Variable{Label: fmt.Sprint("x", len(g.variables)), Sort: own})
	}
	v := coloured.Value{Sort: sort, Variable: known[g.IntN(len(known))], Size: g.net.Sorts[own].Size}
	if g.odd() {
		v.Shift = g.IntN(v.Size)
	}
	if own < sort {
		v.Table = []int32{0, 1, 0}
	} else if own > sort {
		v.Offset = g.IntN(2)
	}
	return v
}

func (g *generator) guard(depth int) coloured.Guard {
	if depth > 0 && g.IntN(2) == 0 {
		return coloured.Join(coloured.Op(g.IntN(2)), g.guard(depth-1), g.guard(depth-1))
	}
	sort := g.variables[g.IntN(len(g.variables))].Sort
	guard := coloured.Guard{Op: coloured.Equal + coloured.Op(g.IntN(4)), Left: g.variable(sort, false), Right: g.constant(sort)}
	if g.IntN(3) == 0 {
		guard.Right = g.variable(sort, false)
	}
	if g.IntN(2) == 0 {
		return guard.Negated()
	}
	return guard
}
