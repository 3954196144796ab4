// Package order proposes how to group a net's places into the levels of a decision diagram, and how to order those.
//
// A diagram stays small if places that depend on each other lie near each other. No known method achieves that on all
// nets, and no known measure says reliably which order is best. So this package makes many different proposals, the most
// promising first, and leaves it to its caller to try them. Every proposal is correct.
package order

import (
	"math/rand/v2"
	"slices"

	"enpac/engine/internal/budget"
	"enpac/engine/internal/structural/invariant"
	"enpac/engine/petri"
)

// Order lists groups of places, from the bottom level up. Each place is in one of them.
type Order [][]int

// Reversed returns the order upside down.
func (o Order) Reversed() Order {
	reversed := slices.Clone(o)
	slices.Reverse(reversed)
	return reversed
}

// Key returns a hash of the order.
func (o Order) Key() (key uint64) {
	for _, group := range o {
		for _, place := range group {
			key = (key ^ key>>29 + uint64(place)<<32 + uint64(len(group))) * 0x9e3779b97f4a7c15
		}
	}
	return key
}

// Proposer makes the proposals for one net, and the same ones each time.
type Proposer struct {
	units [][]int
	// facts may be slow, so the first proposal does without. It returns nil if there are none.
	facts func() *invariant.Facts
	// steps has an edge over the places of each rule, and touched says which places are in one.
	steps   []edge
	touched []bool

	rng  *rand.Rand
	made int
}

// NewProposer returns a proposer for a net with these rules. The units and the facts are only hints.
func NewProposer(m *budget.Meter, places int, rules []petri.Rule, units [][]int, facts func() *invariant.Facts) *Proposer {
	p := &Proposer{units: units, facts: facts, touched: make([]bool, places), rng: m.Budget().Rand(0xd1a6, 0)}
	for _, rule := range rules {
		members := make([]int32, 0, len(rule.Guards)+len(rule.Effects))
		for _, g := range rule.Guards {
			members, p.touched[g.Place] = append(members, int32(g.Place)), true
		}
		for _, e := range rule.Effects {
			members, p.touched[e.Place] = append(members, int32(e.Place)), true
		}
		p.steps = append(p.steps, edge{members, 1})
		m.Spend(50 + 5*len(members))
		m.Hold(64 + budget.Bytes(members))
	}
	return p
}

type grouping uint8

const (
	byUnits grouping = iota
	byInvariants
	byPlaces
)

type method uint8

const (
	multilevel method = iota
	sloan
	sloanSifted
	asListed
	listedSifted
)

// recipe is a way to make an order.
type recipe struct {
	grouping grouping
	method   method
	// invariants draws the places of each invariant together, as well as those of each rule.
	invariants bool
}

// recipes are tried in this order, and then again and again with the multilevel method.
var recipes = []recipe{
	{byUnits, multilevel, false},
	{byInvariants, multilevel, true},
	{byUnits, asListed, false},
	{byUnits, sloan, false},
	{byUnits, listedSifted, false},
	{byPlaces, multilevel, true},
	{byInvariants, sloanSifted, false},
	{byPlaces, sloan, false},
	{byPlaces, multilevel, false},
	{byInvariants, multilevel, false},
}

// Next returns the next proposal, which may be one that it has made before. It is worth trying upside down too.
func (p *Proposer) Next(b *budget.Budget) (Order, error) {
	m := b.Meter(1)
	defer m.Close()
	r := recipes[p.made%len(recipes)]
	g, groups := p.graph(m, r)
	if p.made >= len(recipes) {
		// With other weights even a small graph has another best order.
		r.method = multilevel
		for e := range g.edges {
			g.edges[e].weight *= 2 + p.rng.Int64N(4)
		}
	}
	p.made++
	o := p.order(g.upright(p.arrange(g, r.method)), groups)
	m.Spend(5000 + 100*len(p.touched))
	return o, m.Err()
}

// graph returns the graph of a recipe, and the places of each of its vertices.
func (p *Proposer) graph(m *budget.Meter, r recipe) (*graph, [][]int) {
	var sets [][]int
	var facts *invariant.Facts
	if r.invariants || r.grouping == byInvariants {
		facts = p.facts()
	}
	if r.grouping != byPlaces {
		sets = p.units
	}
	if r.grouping == byInvariants && facts != nil {
		sets = slices.Concat(sets, p.exclusive(facts))
	}
	edges := p.steps
	if r.invariants && facts != nil {
		edges = slices.Clip(edges)
		for _, i := range facts.Invariants {
			e := edge{weight: int64(2 + len(p.steps)/len(facts.Invariants))}
			for _, term := range i.Terms {
				e.members = append(e.members, int32(term.Place))
			}
			edges = append(edges, e)
		}
	}
	into, groups := p.partition(sets)
	return contract(m, edges, into, slices.Repeat([]int64{1}, len(groups)), func(a, b int64) int64 { return max(a, b) }), groups
}

func (p *Proposer) arrange(g *graph, how method) []int32 {
	const passes = 10
	switch how {
	case multilevel:
		// A small graph is quickly ordered, so it gets the best of several tries.
		best := g.multilevel(p.rng)
		for range min(2000/(g.pins+1), 4) {
			if other := g.multilevel(p.rng); g.span(other) < g.span(best) {
				best = other
			}
		}
		return best
	case sloan:
		return g.sloan(8)
	case sloanSifted:
		return g.sift(g.sloan(1), passes)
	case listedSifted:
		return g.sift(identity(len(g.sizes)), passes)
	case asListed:
	}
	return identity(len(g.sizes))
}

// order returns the groups in the order of their vertices, and above them a level for the places that no rule touches.
func (p *Proposer) order(vertices []int32, groups [][]int) Order {
	o := make(Order, 0, len(vertices)+1)
	for _, v := range vertices {
		o = append(o, groups[v])
	}
	var untouched []int
	for place, touched := range p.touched {
		if !touched {
			untouched = append(untouched, place)
		}
	}
	if untouched != nil {
		o = append(o, untouched)
	}
	return o
}
