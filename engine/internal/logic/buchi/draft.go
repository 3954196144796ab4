package buchi

import (
	"slices"

	"enpac/engine/internal/bitset"
	"enpac/engine/internal/budget"
	"enpac/engine/internal/graph"
)

// draft is an automaton under construction: the arcs of each state, with 0 as the initial one.
// A run is accepted unless some mark is pending on all its arcs from some point on.
// In a plain Büchi automaton the arcs of a state that does not accept have the one mark, unaccepted.
type draft [][]arc

type arc struct {
	Label
	to      int
	pending bitset.Set
}

const unaccepted = 0

const (
	stepCost = 4
	// arcBytes and stateBytes are what an arc and a state take, with their share of the tables.
	arcBytes, stateBytes = 96, 192
)

// hold announces bytes and counts the steps of filling them. It reports whether to go on.
func hold(m *budget.Meter, bytes int) bool { return m.Spend(bytes/8) && m.Hold(bytes) }

func (g draft) accepting(q int) bool { return len(g[q]) > 0 && g[q][0].pending.Empty() }

func (g draft) size() int {
	size := len(g)
	for _, arcs := range g {
		size += len(arcs)
	}
	return size
}

// explore builds the draft of the states that start leads to, in breadth-first order.
// If the meter stops it, the result is the empty automaton.
func explore[S comparable](m *budget.Meter, start S, arcsOf func(from S, number func(S) int) []arc) draft {
	states, numbers := []S{start}, map[S]int{start: 0}
	number := func(s S) int {
		n, ok := numbers[s]
		if !ok {
			n = len(states)
			states, numbers[s] = append(states, s), n
		}
		return n
	}
	var g draft
	for len(g) < len(states) {
		known := len(states)
		arcs := arcsOf(states[len(g)], number)
		if !hold(m, (len(states)-known)*stateBytes+len(arcs)*arcBytes) {
			return draft{nil}
		}
		g = append(g, arcs)
	}
	return g
}

// redirect returns the reachable part of g after each state q has been replaced by image[q].
// A negative image removes the state.
func (g draft) redirect(m *budget.Meter, image []int) draft {
	if image[0] < 0 || m.Err() != nil {
		return draft{nil}
	}
	numbers := make([]int, len(g)) // one more than the new number
	order := []int{image[0]}
	numbers[image[0]] = 1
	var result draft
	for len(result) < len(order) {
		old := g[order[len(result)]]
		if !m.Spend(4 * len(old)) {
			return draft{nil}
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

// components are the strongly connected components of a draft. No arc leads to a higher number.
type components struct {
	of []int
	// cyclic is set for those with an arc inside, and accepting for those in which a run can be accepted.
	cyclic, accepting []bool
}

func anyArc(arc) bool { return true }

// components returns those of the arcs that follow selects.
func (g draft) components(m *budget.Meter, follow func(arc) bool) components {
	of, count := graph.Components(m, len(g), func(list []int, q int) []int {
		for _, e := range g[q] {
			if follow(e) {
				list = append(list, e.to)
			}
		}
		return list
	})
	c := components{of: of, cyclic: make([]bool, count), accepting: make([]bool, count)}
	alwaysPending := make([]bitset.Set, count)
	for q := 0; q < len(g) && m.Spend(2*len(g[q])); q++ {
		home := of[q]
		for _, e := range g[q] {
			if of[e.to] != home || !follow(e) {
				continue
			}
			if !c.cyclic[home] {
				c.cyclic[home], alwaysPending[home] = true, e.pending
			}
			alwaysPending[home] = alwaysPending[home].Intersect(e.pending)
			c.accepting[home] = alwaysPending[home].Empty()
		}
	}
	return c
}

// distances returns the fewest arcs from each state to a goal, or graph.Unreached.
func (g draft) distances(m *budget.Meter, goal func(q int) bool) []int {
	sources := make([][]int, len(g))
	var goals []int
	for q := 0; q < len(g) && m.Spend(4*len(g[q])); q++ {
		for _, e := range g[q] {
			sources[e.to] = append(sources[e.to], q)
		}
		if goal(q) {
			goals = append(goals, q)
		}
	}
	return graph.Distances(m, len(g), goals, func(list []int, q int) []int { return append(list, sources[q]...) })
}

// trim removes the states from which no run is accepted.
func (g draft) trim(m *budget.Meter) draft {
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
func (g draft) universal(m *budget.Meter) []bool {
	in := slices.Repeat([]bool{true}, len(g))
	var labels []Label
	for _, growing := range [...]bool{false, true} {
		for changed := true; changed; {
			changed = false
			for q := len(g) - 1; q >= 0 && m.Spend(len(g[q])+1); q-- {
				if in[q] == growing {
					continue
				}
				labels = labels[:0]
				for _, e := range g[q] {
					if in[e.to] && (growing || e.pending.Empty()) {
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
