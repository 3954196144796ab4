package order

// Sloan's method (1986) numbers the vertices from one end of the graph to the other. It takes next the vertex that adds
// least to the front, which is the set of vertices that wait beside numbered ones, or that is furthest from the end.
// Here the edges are in the front too, which spares a large edge from being spelt out as pairs.

import (
	"container/heap"
	"slices"
)

// sloan returns an order. The greater frontWeight is, the less the distance counts.
func (g *graph) sloan(frontWeight int64) []int32 {
	n := len(g.sizes)
	adjacent := make([][]int32, n+len(g.edges))
	for e := range g.edges {
		adjacent[n+e] = g.edges[e].members
	}
	for v := range n {
		for _, e := range g.at[v] {
			adjacent[v] = append(adjacent[v], int32(n)+e)
		}
	}
	f := front{adjacent: adjacent, weight: frontWeight, state: make([]state, len(adjacent)), priority: make([]int64, len(adjacent))}
	order, distance := make([]int32, 0, n), make([]int64, len(adjacent))
	for v := int32(0); int(v) < n && g.meter.Err() == nil; v++ {
		if f.state[v] == numbered {
			continue
		}
		component := f.distances(v, distance)
		for range 2 {
			component = f.distances(component[len(component)-1], distance)
		}
		for _, u := range component {
			f.priority[u] = distance[u] - frontWeight*int64(len(adjacent[u])+1)
		}
		f.raise(component[len(component)-1], 0)
		for f.Len() > 0 && g.meter.Spend(150) {
			if u := heap.Pop(&f).(waiting).vertex; f.state[u] != numbered {
				f.number(u)
				order = append(order, u)
			}
		}
	}
	if g.meter.Err() != nil {
		return identity(n)
	}
	return slices.DeleteFunc(order, func(v int32) bool { return int(v) >= n })
}

type state uint8

const (
	untouched state = iota
	inFront
	numbered
)

// front is a heap of vertices by priority. A vertex is in it again for each time that it was raised.
type front struct {
	adjacent [][]int32
	weight   int64
	state    []state
	priority []int64
	queue    []waiting
}

type waiting struct {
	priority int64
	vertex   int32
}

// distances returns the component of v, breadth first, and sets the distance of each of its vertices from v.
func (f *front) distances(v int32, distance []int64) []int32 {
	found := []int32{v}
	f.state[v], distance[v] = inFront, 0
	for i := 0; i < len(found); i++ {
		for _, u := range f.adjacent[found[i]] {
			if f.state[u] == untouched {
				f.state[u], distance[u] = inFront, distance[found[i]]+1
				found = append(found, u)
			}
		}
	}
	for _, u := range found {
		f.state[u] = untouched
	}
	return found
}

func (f *front) number(v int32) {
	f.enter(v)
	f.state[v] = numbered
	for _, u := range f.adjacent[v] {
		f.enter(u)
	}
}

// enter puts v in the front, where it no longer counts against itself or its neighbours.
func (f *front) enter(v int32) {
	if f.state[v] != untouched {
		return
	}
	f.state[v] = inFront
	f.raise(v, f.weight)
	for _, u := range f.adjacent[v] {
		f.raise(u, f.weight)
	}
}

func (f *front) raise(v int32, by int64) {
	if f.state[v] != numbered {
		f.priority[v] += by
		heap.Push(f, waiting{f.priority[v], v})
	}
}

func (f *front) Len() int      { return len(f.queue) }
func (f *front) Swap(i, j int) { f.queue[i], f.queue[j] = f.queue[j], f.queue[i] }
func (f *front) Push(w any)    { f.queue = append(f.queue, w.(waiting)) }

func (f *front) Less(i, j int) bool {
	a, b := f.queue[i], f.queue[j]
	return a.priority > b.priority || a.priority == b.priority && a.vertex < b.vertex
}

func (f *front) Pop() any {
	last := f.queue[len(f.queue)-1]
	f.queue = f.queue[:len(f.queue)-1]
	return last
}
