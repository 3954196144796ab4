package game

import (
	"slices"

	"enpac/engine/internal/logic/buchi"
)

// Product is the token game with an automaton that reads its markings.
type Product struct {
	*Game
	Automaton *buchi.Automaton
	// Member is false for every state, between calls.
	Member []bool
}

// NewProduct pairs the game with an automaton whose propositions are about coloured nodes.
func NewProduct(g *Game, a *buchi.Automaton) Product {
	return Product{Game: g, Automaton: a, Member: make([]bool, len(a.States))}
}

// Start returns the states after the initial marking, which must be the present one, in the memory of list.
func (p *Product) Start(list []int) []int {
	return p.Distinct(p.appendTargets(list[:0], p.Automaton.Initial, p.Values(p.Automaton.Propositions)))
}

// Image returns the states that follow those in from on reading the values, in the memory of list.
func (p *Product) Image(list, from []int, values uint64) []int {
	list = list[:0]
	for _, q := range from {
		list = p.appendTargets(list, p.Automaton.States[q].Edges, values)
	}
	return p.Distinct(list)
}

func (p *Product) appendTargets(list []int, edges []buchi.Edge, values uint64) []int {
	p.Meter.Spend(1 + len(edges)/8)
	for _, e := range edges {
		if e.Matches(values) && !p.Member[e.To] {
			list, p.Member[e.To] = append(list, e.To), true
		}
	}
	return list
}

// Distinct ends a series of calls to appendTargets.
func (p *Product) Distinct(list []int) []int {
	for _, q := range list {
		p.Member[q] = false
	}
	return list
}

// AcceptsStutter reports whether one of the states accepts the present marking repeated for ever.
func (p *Product) AcceptsStutter(states []int) bool {
	values := p.Values(p.Automaton.Propositions)
	reach := func(from ...int) []int {
		var found []int
		for _, q := range from {
			found = p.appendTargets(found, p.Automaton.States[q].Edges, values)
		}
		for i := 0; i < len(found); i++ {
			found = p.appendTargets(found, p.Automaton.States[found[i]].Edges, values)
		}
		return p.Distinct(found)
	}
	return slices.ContainsFunc(reach(states...), func(q int) bool {
		return p.Meter.Err() == nil && p.Automaton.States[q].Accepting && slices.Contains(reach(q), q)
	})
}
