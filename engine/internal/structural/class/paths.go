// The classes that speak of paths. Here the places and the transitions are the nodes of one graph, with the places first.

package class

import (
	"slices"

	"enpac/engine/internal/graph"
	"enpac/engine/petri"
)

// Nodes returns how many places and transitions there are.
func (n *Net) Nodes() int { return len(n.Takers) + len(n.In) }

// After appends the nodes that the arcs of a node lead to.
func (n *Net) After(list []int, node int) []int { return n.adjacent(list, node, n.Takers, n.Out) }

// Before appends the nodes whose arcs lead to a node.
func (n *Net) Before(list []int, node int) []int { return n.adjacent(list, node, n.Givers, n.In) }

func (n *Net) adjacent(list []int, node int, transitions [][]int, arcs [][]petri.Arc) []int {
	places := len(transitions)
	if node < places {
		for _, t := range transitions[node] {
			list = append(list, places+t)
		}
		return list
	}
	for _, a := range arcs[node-places] {
		list = append(list, a.Place)
	}
	return list
}

// Parts returns how many connected parts the net has.
func (n *Net) Parts() int {
	_, count := graph.Components(n.Meter, n.Nodes(), func(list []int, node int) []int { return n.Before(n.After(list, node), node) })
	return count
}

// StrongParts returns how many strongly connected parts the net has.
func (n *Net) StrongParts() int {
	_, count := graph.Components(n.Meter, n.Nodes(), n.After)
	return count
}

// Workflow returns the source and the sink of a workflow net: a net with one place of each kind, and every node on a path between them.
func (n *Net) Workflow() (source, sink int, ok bool) {
	empty := func(transitions []int) bool { return len(transitions) == 0 }
	source, sink = slices.IndexFunc(n.Givers, empty), slices.IndexFunc(n.Takers, empty)
	if source < 0 || sink < 0 || source == sink {
		return 0, 0, false
	}
	spans := func(from int, arcs graph.Successors) bool {
		return !slices.Contains(graph.Distances(n.Meter, n.Nodes(), []int{from}, arcs), graph.Unreached)
	}
	return source, sink, spans(source, n.After) && spans(sink, n.Before) && n.Spend(0)
}
