package reference

import (
	"encoding/binary"
	"math"
	"slices"
	"strconv"

	"enpac/engine/internal/logic/ltl"
	"enpac/engine/petri"
)

// graph has a path from node 0 for each run. A dead marking is its own successor.
// If the graph is not complete, every infinite path in it is still a run of the net.
type graph struct {
	markings []petri.Marking
	// fired has the transition of each edge in successors, or noStep.
	successors, fired [][]int
	// enteredBy is set by bySteps. It has for each node a step that the atoms cannot tell from the others that lead there.
	enteredBy   []int
	edges, dead int64
	complete    bool
}

// explore follows the steps through the markings of path, and from the last of them every firing, up to maxMarkings more.
func explore(net *petri.Net, path []petri.Marking, steps []int, maxMarkings int) *graph {
	g := &graph{markings: slices.Clone(path), complete: true}
	start := len(path) - 1
	for node := range start {
		g.successors, g.fired = append(g.successors, []int{node + 1}), append(g.fired, []int{steps[node]})
	}
	nodes := map[string]int{key(path[start]): start}
	for node := start; node < len(g.markings); node++ {
		var successors, fired []int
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
			successors, fired = append(successors, target), append(fired, t)
		}
		if g.edges == edgesBefore {
			g.dead++
			successors, fired = []int{node}, []int{noStep}
		}
		g.successors, g.fired = append(g.successors, successors), append(g.fired, fired)
	}
	return g
}

// bySteps returns the graph with a copy of each node for each way in that the atoms can tell apart.
func (g *graph) bySteps(atoms []*ltl.Atom) *graph {
	type entry struct {
		node  int
		label string
	}
	split, originals, copies := &graph{}, []int{}, map[entry]int{}
	enter := func(node, step int) int {
		e := entry{node: node}
		for _, atom := range atoms {
			e.label += strconv.FormatBool(atom.Kind == ltl.Fired && slices.Contains(atom.Transitions, step))
		}
		if _, known := copies[e]; !known {
			copies[e], originals = len(originals), append(originals, node)
			split.markings, split.enteredBy = append(split.markings, g.markings[node]), append(split.enteredBy, step)
		}
		return copies[e]
	}
	enter(0, noStep)
	for i := 0; i < len(originals); i++ {
		var successors []int
		for j, node := range g.successors[originals[i]] {
			successors = append(successors, enter(node, g.fired[originals[i]][j]))
		}
		split.successors, split.fired = append(split.successors, successors), append(split.fired, g.fired[originals[i]])
	}
	return split
}

func key(m petri.Marking) string {
	bytes := make([]byte, 0, len(m))
	for _, tokens := range m {
		bytes = binary.AppendVarint(bytes, tokens)
	}
	return string(bytes)
}

func reachable(net *petri.Net, maxMarkings int) *graph {
	return explore(net, []petri.Marking{initial(net)}, nil, maxMarkings)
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
