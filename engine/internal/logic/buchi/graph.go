package buchi

import "slices"

// graph is an automaton under construction: the arcs of each state, with 0 as the initial one.
// A run is accepted unless some mark is pending on all its arcs from some point on.
// In a plain Büchi automaton the arcs of a state that does not accept have the one mark, unaccepted.
type graph [][]arc

type arc struct {
	Label
	to      int
	pending set
}

const unaccepted = 0

func (g graph) accepting(q int) bool { return len(g[q]) > 0 && g[q][0].pending.empty() }

func (g graph) size() int {
	size := len(g)
	for _, arcs := range g {
		size += len(arcs)
	}
	return size
}

// explore builds the graph of the states that start leads to, in breadth-first order.
// If the meter stops it, the result is the empty automaton.
func explore[S comparable](m *meter, start S, arcsOf func(from S, number func(S) int) []arc) graph {
	states, numbers := []S{start}, map[S]int{start: 0}
	number := func(s S) int {
		n, ok := numbers[s]
		if !ok {
			n = len(states)
			states, numbers[s] = append(states, s), n
		}
		return n
	}
	var g graph
	for len(g) < len(states) {
		known := len(states)
		arcs := arcsOf(states[len(g)], number)
		if !m.hold((len(states)-known)*stateBytes + len(arcs)*arcBytes) {
			return graph{nil}
		}
		g = append(g, arcs)
	}
	return g
}

// redirect returns the reachable part of g after each state q has been replaced by image[q].
// A negative image removes the state.
func (g graph) redirect(m *meter, image []int) graph {
	if image[0] < 0 || m.err != nil {
		return graph{nil}
	}
	numbers := make([]int, len(g)) // one more than the new number
	order := []int{image[0]}
	numbers[image[0]] = 1
	var result graph
	for len(result) < len(order) {
		old := g[order[len(result)]]
		if !m.spend(4 * len(old)) {
			return graph{nil}
		}
		arcs := make([]arc, 0, len(old))
		for _, e := range old {
			to := image[e.to]
			if to < 0 {
				continue
			}
			if numbers[to] == 0 {
				order = append(order, to)
				numbers[to] = len(order)
			}
			arcs = append(arcs, arc{e.Label, numbers[to] - 1, e.pending})
		}
		result = append(result, arcs)
	}
	return result
}

func identity(n int) []int {
	image := make([]int, n)
	for q := range image {
		image[q] = q
	}
	return image
}

// components are the strongly connected components of a graph. No arc leads to a higher number.
type components struct {
	of []int
	// cyclic is set for those with an arc inside, and accepting for those in which a run can be accepted.
	cyclic, accepting []bool
}

func anyArc(arc) bool { return true }

// components runs Tarjan's algorithm on the arcs that follow selects.
func (g graph) components(m *meter, follow func(arc) bool) components {
	c := components{of: slices.Repeat([]int{-1}, len(g))}
	low := make([]int, len(g)) // a height on the stack, or 0 before the visit
	var stack []int
	var visit func(int)
	visit = func(q int) {
		stack = append(stack, q)
		height := len(stack)
		low[q] = height
		if m.spend(2 * len(g[q])) {
			for _, e := range g[q] {
				if !follow(e) {
					continue
				}
				if low[e.to] == 0 {
					visit(e.to)
				}
				if c.of[e.to] < 0 {
					low[q] = min(low[q], low[e.to])
				}
			}
		}
		if low[q] == height {
			c.add(g, stack[height-1:], m, follow)
			stack = stack[:height-1]
		}
	}
	for q := range g {
		if low[q] == 0 {
			visit(q)
		}
	}
	return c
}

func (c *components) add(g graph, members []int, m *meter, follow func(arc) bool) {
	number := len(c.cyclic)
	for _, q := range members {
		c.of[q] = number
	}
	var cyclic bool
	var always set
	for _, q := range members {
		if !m.spend(2 * len(g[q])) {
			break
		}
		for _, e := range g[q] {
			if c.of[e.to] != number || !follow(e) {
				continue
			}
			if !cyclic {
				cyclic, always = true, e.pending
			}
			always = always.intersect(e.pending)
		}
	}
	c.cyclic = append(c.cyclic, cyclic)
	c.accepting = append(c.accepting, cyclic && always.empty())
}

// distances returns the fewest arcs from each state to a goal, or -1.
func (g graph) distances(m *meter, goal func(q int) bool) []int {
	sources := make([][]int32, len(g))
	distance := slices.Repeat([]int{-1}, len(g))
	var queue []int32
	for q, arcs := range g {
		if !m.spend(4 * len(arcs)) {
			return distance
		}
		for _, e := range arcs {
			sources[e.to] = append(sources[e.to], int32(q))
		}
		if goal(q) {
			distance[q], queue = 0, append(queue, int32(q))
		}
	}
	for ; len(queue) > 0 && m.spend(len(sources[queue[0]])); queue = queue[1:] {
		for _, q := range sources[queue[0]] {
			if distance[q] < 0 {
				distance[q], queue = distance[queue[0]]+1, append(queue, q)
			}
		}
	}
	return distance
}

// trim removes the states from which no run is accepted.
func (g graph) trim(m *meter) graph {
	c := g.components(m, anyArc)
	image := g.distances(m, func(q int) bool { return c.accepting[c.of[q]] })
	for q := range image {
		if image[q] >= 0 {
			image[q] = q
		}
	}
	return g.redirect(m, image)
}

// universal finds states that accept every word: the greatest set whose members can stay
// in it on any letter with nothing pending, and then the states that get there on any word.
func (g graph) universal(m *meter) []bool {
	in := slices.Repeat([]bool{true}, len(g))
	var labels []Label
	for _, growing := range [...]bool{false, true} {
		for changed := true; changed; {
			changed = false
			for q := len(g) - 1; q >= 0 && m.spend(len(g[q])+1); q-- {
				if in[q] == growing {
					continue
				}
				labels = labels[:0]
				for _, e := range g[q] {
					if in[e.to] && (growing || e.pending.empty()) {
						labels = append(labels, e.Label)
					}
				}
				if (Label{}).coveredBy(labels, m) == growing {
					in[q], changed = growing, true
				}
			}
		}
	}
	return in
}
