package mdd

import (
	"math/big"

	"enpac/engine/internal/budget"
)

// Count returns the number of vectors in the set. It means nothing if the meter has an error.
func (d Diagram) Count(m *budget.Meter) *big.Int {
	below := []big.Int{*big.NewInt(1)}
	for level := range d {
		counts := make([]big.Int, d[level].Nodes())
		for node := range counts {
			edges := d[level].Edges(node)
			for _, e := range edges {
				counts[node].Add(&counts[node], &below[e.Child])
			}
			m.Spend(2*LookupCost + len(edges)*(4*EdgeCost+len(counts[node].Bits())))
		}
		if len(counts) == 0 || m.Err() != nil {
			return new(big.Int)
		}
		below = counts
	}
	return &below[0]
}
