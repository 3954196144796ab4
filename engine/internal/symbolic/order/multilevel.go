package order

// The multilevel method (Safro, Ron and Brandt, 2006) merges vertices that are tightly bound, orders the smaller graph in
// the same way, and then takes the vertices apart again and sifts them. So whole processes of a net find their places
// first, which moves of single places would never achieve.

import (
	"math/rand/v2"
	"slices"
)

func (g *graph) multilevel(rng *rand.Rand) []int32 {
	const passes, fewVertices = 6, 8
	n := len(g.sizes)
	if n <= fewVertices || len(g.edges) == 0 || g.meter.Err() != nil {
		return g.sift(identity(n), passes)
	}
	into, members, sizes := g.match(rng)
	coarse := contract(g.meter, g.edges, into, sizes, func(a, b int64) int64 { return a + b })
	order := make([]int32, 0, n)
	for _, c := range coarse.multilevel(rng) {
		order = append(order, members[c]...)
	}
	return g.sift(order, passes)
}

// match puts each vertex together with the neighbour to which it is bound most, for their size.
// It returns the cluster of each vertex, and the members and the size of each cluster.
func (g *graph) match(rng *rand.Rand) (into []int32, members [][]int32, sizes []int64) {
	into = slices.Repeat([]int32{-1}, len(g.sizes))
	join := func(v, cluster int32) {
		into[v], members[cluster] = cluster, append(members[cluster], v)
		sizes[cluster] += g.sizes[v]
	}
	bonds := make([]float64, len(g.sizes))
	for _, i := range rng.Perm(len(g.sizes)) {
		v := int32(i)
		if into[v] >= 0 {
			continue
		}
		best, strongest := int32(-1), 0.0
		for _, u := range g.neighbours(v, bonds, rng) {
			size := g.sizes[u]
			if into[u] >= 0 {
				size = sizes[into[u]]
			}
			if bond := bonds[u] / float64(size); bond > strongest {
				best, strongest = u, bond
			}
			bonds[u] = 0
		}
		if best >= 0 && into[best] >= 0 {
			join(v, into[best])
			continue
		}
		members, sizes = append(members, nil), append(sizes, 0)
		join(v, int32(len(members)-1))
		if best >= 0 {
			join(best, into[v])
		}
	}
	return into, members, sizes
}

// neighbours returns vertices that share an edge with v, and adds to bonds how much. Of a large edge it takes a sample.
func (g *graph) neighbours(v int32, bonds []float64, rng *rand.Rand) (found []int32) {
	const sample = 24
	for _, e := range g.at[v] {
		members := g.edges[e].members
		bond := float64(g.edges[e].weight) / float64(len(members)-1)
		if len(members) > sample {
			members = members[rng.IntN(len(members)-sample+1):][:sample]
		}
		for _, u := range members {
			if u == v {
				continue
			}
			if bonds[u] == 0 {
				found = append(found, u)
			}
			bonds[u] += bond
		}
		g.meter.Spend(20 + 5*len(members))
	}
	return found
}
