// The classes that speak of paths. Here the places and the transitions are the nodes of one graph, with the places first.

package class

import (
	"slices"

	"enpac/engine/internal/graph"
	"enpac/engine/petri"
)

// Nodes returns how many places and transitions there are.
func (n *Net) Nodes() int { return len(n.Takers) + len(n.In) }

// after appends the nodes that the arcs of a node lead to.
func (n *Net) after(list []int, node int) []int { return n.adjacent(list, node, n.Takers, n.Out) }

// before appends the nodes whose arcs lead to a node.
func (n *Net) before(list []int, node int) []int { return n.adjacent(list, node, n.Givers, n.In) }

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
	_, count := graph.Components(n.Meter, n.Nodes(), func(list []int, node int) []int { return n.before(n.after(list, node), node) })
	return count
}

// StrongParts returns how many strongly connected parts the net has.
func (n *Net) StrongParts() int {
	_, count := graph.Components(n.Meter, n.Nodes(), n.after)
	return count
}

// Workflow returns the source and the sink of a workflow net: a net with one place of each kind,
// every node on a path between them, and one token, which is in the source.
func (n *Net) Workflow() (source, sink int, ok bool) {
	empty := func(transitions []int) bool { return len(transitions) == 0 }
	source, sink = slices.IndexFunc(n.Givers, empty), slices.IndexFunc(n.Takers, empty)
	if source < 0 || sink < 0 || !n.Spend(50*n.Nodes()) {
		return 0, 0, false
	}
	// Only a workflow net has a final marking without stating one.
	_, err := (&petri.Net{Places: n.Source.Places, Transitions: n.Source.Transitions}).FinalMarkings()
	return source, sink, err == nil
}
