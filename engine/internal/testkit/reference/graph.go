package reference

import (
	"encoding/binary"
	"math"
	"slices"

	"enpac/engine/petri"
)

// graph has a path from node 0 for each run. A dead marking is its own successor.
// If the graph is not complete, every infinite path in it is still a run of the net.
type graph struct {
	markings    []petri.Marking
	successors  [][]int
	edges, dead int64
	complete    bool
}

// explore follows the markings of path, and from the last of them every firing, up to maxMarkings more.
func explore(net *petri.Net, path []petri.Marking, maxMarkings int) *graph {
	g := &graph{markings: slices.Clone(path), complete: true}
	start := len(path) - 1
	for node := range start {
		g.successors = append(g.successors, []int{node + 1})
	}
	nodes := map[string]int{key(path[start]): start}
	for node := start; node < len(g.markings); node++ {
		var successors []int
		edgesBefore := g.edges
		for t := range net.Transitions {
			next, enabled := Fire(net, g.markings[node], t)
			if !enabled {
				continue
			}
			g.edges++
			name := key(next)
			target, known := nodes[name]
			if len(next) < len(net.Places) || !known && len(nodes) >= maxMarkings {
				g.complete = false
				continue
			}
			if !known {
				target = len(g.markings)
				nodes[name] = target
				g.markings = append(g.markings, next)
			}
			successors = append(successors, target)
		}
		if g.edges == edgesBefore {
			g.dead++
			successors = []int{node}
		}
		g.successors = append(g.successors, successors)
	}
	return g
}

func key(m petri.Marking) string {
	bytes := make([]byte, 0, len(m))
	for _, tokens := range m {
		bytes = binary.AppendVarint(bytes, tokens)
	}
	return string(bytes)
}

func reachable(net *petri.Net, maxMarkings int) *graph {
	return explore(net, []petri.Marking{initial(net)}, maxMarkings)
}

// Markings returns up to maxMarkings reachable markings, breadth first, and whether those are all.
func Markings(net *petri.Net, maxMarkings int) (markings []petri.Marking, finished bool) {
	g := reachable(net, maxMarkings)
	return g.markings, g.complete
}

// Counts describe a state space.
type Counts struct {
	// Edges counts one for each transition enabled in each marking.
	Markings, Edges, DeadMarkings int64
	// MaxTokensInMarking stops at the largest int64.
	MaxTokensInPlace, MaxTokensInMarking int64
	// Bounds is the most tokens in each place.
	Bounds []int64
}

// Count measures the state space, and reports whether it has at most maxMarkings markings.
func Count(net *petri.Net, maxMarkings int) (counts Counts, finished bool) {
	g := reachable(net, maxMarkings)
	counts = Counts{Markings: int64(len(g.markings)), Edges: g.edges, DeadMarkings: g.dead, Bounds: make([]int64, len(net.Places))}
	for _, m := range g.markings {
		var total int64
		for p, tokens := range m {
			total += min(tokens, math.MaxInt64-total)
			counts.Bounds[p] = max(counts.Bounds[p], tokens)
			counts.MaxTokensInPlace = max(counts.MaxTokensInPlace, tokens)
		}
		counts.MaxTokensInMarking = max(counts.MaxTokensInMarking, total)
	}
	return counts, g.complete
}
