// Package graph has the two searches that the engine runs on directed graphs held in memory:
// strongly connected components, by Tarjan's algorithm ("Depth-first search and linear graph
// algorithms", 1972), and breadth-first distances. Neither recurses, so a graph may be deep.
//
// Both count a few steps for each node and arc. If the meter stops them, the result has the
// right length and valid numbers but no meaning, so the caller must look at the meter's error.
package graph

import (
	"slices"

	"enpac/engine/internal/budget"
)

// Successors appends to a list the nodes that the arcs of a node lead to. Nodes are numbered from 0.
// A search asks about each node at most once.
type Successors func(list []int, node int) []int

// Unreached is the distance of a node that no path leads to.
const Unreached = -1

// Components returns the number of each node's strongly connected component, and how many there are.
// No arc leads to a component with a higher number.
func Components(m *budget.Meter, nodes int, successors Successors) (component []int, count int) {
	const bytesPerNode = 64
	m.Hold(nodes * bytesPerNode)
	defer m.Hold(-nodes * bytesPerNode)
	// A frame is a node on the search's path. Its untried successors are those in targets from first on.
	type frame struct{ node, height, first int }
	var path []frame
	var stack, targets []int
	// low is 0 before the visit, then the least height on the stack that the node reaches, and at last finished.
	low, finished := make([]int, nodes), nodes+1
	component = make([]int, nodes)
	enter := func(node int) {
		stack = append(stack, node)
		low[node] = len(stack)
		path = append(path, frame{node, len(stack), len(targets)})
		first := len(targets)
		targets = successors(targets, node)
		slices.Reverse(targets[first:])
	}
	for root := range nodes {
		if low[root] == 0 && m.Spend(2) {
			enter(root)
		}
		for len(path) > 0 && m.Spend(2) {
			top, last := path[len(path)-1], len(targets)-1
			switch {
			case last >= top.first && low[targets[last]] == 0:
				enter(targets[last])
			case last >= top.first:
				low[top.node] = min(low[top.node], low[targets[last]])
				targets = targets[:last]
			case low[top.node] < top.height:
				path = path[:len(path)-1]
			default:
				for _, member := range stack[top.height-1:] {
					component[member], low[member] = count, finished
				}
				path, stack = path[:len(path)-1], stack[:top.height-1]
				count++
			}
		}
	}
	return component, max(count, min(nodes, 1))
}

// Distances returns the fewest arcs from any of the sources to each node, or Unreached.
// It asks for the successors of nearer nodes first.
func Distances(m *budget.Meter, nodes int, sources []int, successors Successors) []int {
	distance := slices.Repeat([]int{Unreached}, nodes)
	var queue []int
	reach := func(targets []int, length int) {
		for _, node := range targets {
			if distance[node] == Unreached {
				distance[node], queue = length, append(queue, node)
			}
		}
	}
	reach(sources, 0)
	var targets []int
	for ; len(queue) > 0 && m.Spend(2+len(targets)); queue = queue[1:] {
		targets = successors(targets[:0], queue[0])
		reach(targets, distance[queue[0]]+1)
	}
	return distance
}
