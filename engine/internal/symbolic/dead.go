package symbolic

import (
	"cmp"
	"math/big"
	"slices"

	"enpac/engine/internal/symbolic/mdd"
	"enpac/engine/petri"
)

// countDead returns the number of dead markings under the rules of the net itself, given the reachable set of the pooled net.
func (p *pools) countDead(r *Reachable, rules []petri.Rule) *big.Int {
	groups := make([][]int, len(r.Levels))
	for level := range groups {
		for _, head := range r.Levels[level].Places {
			groups[level] = append(groups[level], p.members[head]...)
		}
	}
	s := NewSpace(p.meter.Budget(), groups, len(p.members))
	defer s.Close()
	count := new(big.Int)
	if set := p.atRest(s, r); set != mdd.Empty {
		var chains [][]*Local
		for t := 0; t < len(rules) && s.Err() == nil; t++ {
			chains = append(chains, s.Locals(petri.Rule{Guards: rules[t].Guards}))
		}
		count = s.Size(s.newGuards(chains).disabled(s.Top(), set))
	}
	p.meter.Fail(s.Err())
	return count
}

// atRest returns the reachable markings that have tokens only in resting places. The levels of s are those of r, with all members.
func (p *pools) atRest(s *Space, r *Reachable) mdd.Node {
	below := []mdd.Node{mdd.One}
	var edges []mdd.Edge
	for level := range r.Diagram {
		values := make([][]uint32, len(r.Levels[level].Values))
		for value, holdings := range r.Levels[level].Values {
			p.rests(holdings, nil, func(placed []Holding) {
				sorted := slices.SortedFunc(slices.Values(placed), func(a, b Holding) int { return a.Place - b.Place })
				values[value] = append(values[value], s.Levels[level].number(s.Meter, sorted))
				p.meter.Fail(s.Err())
			})
		}
		nodes := make([]mdd.Node, r.Diagram[level].Nodes())
		for node := 0; node < len(nodes) && s.Err() == nil; node++ {
			edges = edges[:0]
			for _, e := range r.Diagram[level].Edges(node) {
				for i := 0; i < len(values[e.Value]) && below[e.Child] != mdd.Empty; i++ {
					edges = append(edges, mdd.Edge{Value: values[e.Value][i], Child: below[e.Child]})
				}
			}
			slices.SortFunc(edges, func(a, b mdd.Edge) int { return cmp.Compare(a.Value, b.Value) })
			s.Meter.Spend(mdd.EdgeCost * len(r.Diagram[level].Edges(node)))
			nodes[node] = s.Make(edges)
		}
		below = nodes
	}
	return below[0]
}
