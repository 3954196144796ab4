package coloured

import (
	"slices"

	"enpac/engine/internal/logic/buchi"
)

// product is the token game with an automaton that reads its markings.
type product struct {
	*game
	automaton *buchi.Automaton
	// member is false for every state, between calls.
	member []bool
}

func newProduct(g *game, a *buchi.Automaton) product {
	return product{game: g, automaton: a, member: make([]bool, len(a.States))}
}

// start returns the states after the initial marking, which must be the present one, in the memory of list.
func (p *product) start(list []int) []int {
	return p.distinct(p.appendTargets(list[:0], p.automaton.Initial, p.values(p.automaton.Propositions)))
}

// image returns the states that follow those in from on reading the values, in the memory of list.
func (p *product) image(list, from []int, values uint64) []int {
	list = list[:0]
	for _, q := range from {
		list = p.appendTargets(list, p.automaton.States[q].Edges, values)
	}
	return p.distinct(list)
}

func (p *product) appendTargets(list []int, edges []buchi.Edge, values uint64) []int {
	p.meter.tick(1 + len(edges)/8)
	for _, e := range edges {
		if e.Matches(values) && !p.member[e.To] {
			list, p.member[e.To] = append(list, e.To), true
		}
	}
	return list
}

// distinct ends a series of calls to appendTargets.
func (p *product) distinct(list []int) []int {
	for _, q := range list {
		p.member[q] = false
	}
	return list
}

// acceptsStutter reports whether one of the states accepts the present marking repeated for ever.
func (p *product) acceptsStutter(states []int) bool {
	values := p.values(p.automaton.Propositions)
	reach := func(from ...int) []int {
		var found []int
		for _, q := range from {
			found = p.appendTargets(found, p.automaton.States[q].Edges, values)
		}
		for i := 0; i < len(found); i++ {
			found = p.appendTargets(found, p.automaton.States[found[i]].Edges, values)
		}
		return p.distinct(found)
	}
	return slices.ContainsFunc(reach(states...), func(q int) bool {
		return p.meter.err == nil && p.automaton.States[q].Accepting && slices.Contains(reach(q), q)
	})
}
