package order

import (
	"encoding/binary"
	"slices"

	"enpac/engine/internal/budget"
)

// graph is a hypergraph. A vertex stands for some levels, and an edge for vertices that should lie near each other.
type graph struct {
	meter *budget.Meter
	// sizes has the number of levels in each vertex, and at the edges that it is in.
	sizes []int64
	at    [][]int32
	edges []edge
	// pins is the number of members of all edges.
	pins int
}

type edge struct {
	// members are sorted, and at least two.
	members []int32
	weight  int64
}

// contract returns the graph in which each member of the edges has become into[member], or is left out where that is negative.
// Edges that have the same members then are one, whose weight combines theirs.
func contract(m *budget.Meter, edges []edge, into []int32, sizes []int64, combine func(a, b int64) int64) *graph {
	const edgeCost, pinCost = 120, 30
	g := &graph{meter: m, sizes: sizes, at: make([][]int32, len(sizes))}
	index := map[string]int{}
	var members []int32
	var key []byte
	for _, e := range edges {
		if !m.Spend(edgeCost + pinCost*len(e.members)) {
			break
		}
		members, key = members[:0], key[:0]
		for _, v := range e.members {
			if into[v] >= 0 {
				members = append(members, into[v])
			}
		}
		slices.Sort(members)
		members = slices.Compact(members)
		if len(members) < 2 {
			continue
		}
		for _, v := range members {
			key = binary.AppendUvarint(key, uint64(v))
		}
		if i, known := index[string(key)]; known {
			g.edges[i].weight = combine(g.edges[i].weight, e.weight)
			continue
		}
		index[string(key)] = len(g.edges)
		for _, v := range members {
			g.at[v] = append(g.at[v], int32(len(g.edges)))
		}
		g.edges = append(g.edges, edge{slices.Clone(members), e.weight})
		g.pins += len(members)
	}
	m.Hold(32*len(sizes) + 32*len(g.edges) + 12*g.pins)
	return g
}

// positions returns where each vertex is in an order.
func positions(order []int32) []int32 {
	position := make([]int32, len(order))
	for i, v := range order {
		position[v] = int32(i)
	}
	return position
}

// identity returns the numbers below n in their order.
func identity(n int) []int32 {
	order := make([]int32, n)
	for i := range order {
		order[i] = int32(i)
	}
	return order
}

// extent returns the members with the lowest and the highest position, leaving out the vertex without.
func (e *edge) extent(position []int32, without int32) (first, last int32) {
	first, last = -1, -1
	for _, v := range e.members {
		if v == without {
			continue
		}
		if first < 0 || position[v] < position[first] {
			first = v
		}
		if last < 0 || position[v] > position[last] {
			last = v
		}
	}
	return first, last
}

// ends returns the weighted sums of the edges' lowest and highest positions. Their difference is the sum of the spans.
func (g *graph) ends(order []int32) (bottoms, tops int64) {
	position := positions(order)
	for _, e := range g.edges {
		first, last := e.extent(position, -1)
		bottoms += e.weight * int64(position[first])
		tops += e.weight * int64(position[last])
	}
	g.meter.Spend(4*g.pins + len(order))
	return bottoms, tops
}

func (g *graph) span(order []int32) int64 {
	bottoms, tops := g.ends(order)
	return tops - bottoms
}

// upright turns an order over if that lets its edges end lower, so that saturation does more of its work on small nodes.
func (g *graph) upright(order []int32) []int32 {
	var weight int64
	for _, e := range g.edges {
		weight += e.weight
	}
	if bottoms, tops := g.ends(order); weight*int64(len(order)-1)-bottoms < tops {
		slices.Reverse(order)
	}
	return order
}
