package order

// Sifting takes each vertex out of the order in turn, and puts it back where the weighted sum of the edges' spans is
// least. One sweep over the positions nearby prices them all, since each step changes the sum by a known amount.

// reach is how far a vertex moves at most in one step.
const reach = 200

type sifter struct {
	*graph
	order, position []int32
	// first and last are the outermost members of each edge.
	first, last []int32
	// opens is, for each vertex, the weight of the edges that start there less that of those which end there.
	opens []int64
	// pull is, for each position, how much the edges of the vertex in hand resist more from there on.
	pull []int64
}

// sift improves an order in place, in at most so many passes.
func (g *graph) sift(order []int32, passes int) []int32 {
	s := sifter{graph: g, order: order, position: positions(order), first: make([]int32, len(g.edges)), last: make([]int32, len(g.edges)),
		opens: make([]int64, len(order)), pull: make([]int64, len(order)+1)}
	for e := range g.edges {
		s.first[e], s.last[e] = g.edges[e].extent(s.position, -1)
		s.open(int32(e), 1)
	}
	for moved := true; moved && passes > 0; passes-- {
		moved = false
		for v := int32(0); int(v) < len(order) && g.meter.Err() == nil; v++ {
			moved = s.place(v) || moved
		}
	}
	return order
}

func (s *sifter) open(e int32, sign int64) {
	s.opens[s.first[e]] += sign * s.edges[e].weight
	s.opens[s.last[e]] -= sign * s.edges[e].weight
}

// place moves v to its best position, and reports whether that is another.
func (s *sifter) place(v int32) bool {
	from := s.position[v]
	low, high := max(from-reach, 0), min(from+reach, int32(len(s.order)-1))
	// slope is what v's own edges gain in length when it passes one level.
	var slope int64
	for _, e := range s.at[v] {
		s.open(e, -1)
		if s.first[e] == v || s.last[e] == v {
			s.first[e], s.last[e] = s.edges[e].extent(s.position, v)
			s.meter.Spend(2 * len(s.edges[e].members))
		}
		weight := s.edges[e].weight
		slope -= weight
		s.pull[min(max(s.position[s.first[e]], low), high+1)] += weight
		s.pull[min(max(s.position[s.last[e]]+1, low), high+1)] += weight
	}
	var cost, least, present int64
	to := low
	for i := low; i <= high; i++ {
		slope += s.pull[i]
		s.pull[i] = 0
		if i == from {
			present = cost
			continue
		}
		u := s.order[i]
		cost += slope*s.sizes[u] + s.opens[u]*s.sizes[v]
		if cost < least {
			least, to = cost, i
			if i < from {
				to++
			}
		}
	}
	s.pull[high+1] = 0
	s.meter.Spend(3*int(high-low) + 25*len(s.at[v]) + 20)
	if least < present {
		s.move(from, to)
	}
	for _, e := range s.at[v] {
		if s.position[v] < s.position[s.first[e]] {
			s.first[e] = v
		}
		if s.position[v] > s.position[s.last[e]] {
			s.last[e] = v
		}
		s.open(e, 1)
	}
	return least < present
}

func (s *sifter) move(from, to int32) {
	step := int32(1)
	if to < from {
		step = -1
	}
	v := s.order[from]
	for i := from; i != to; i += step {
		s.order[i] = s.order[i+step]
		s.position[s.order[i]] = i
	}
	s.order[to], s.position[v] = v, to
}
