// Package streett finds a cycle that is accepting and fair in a part of the product that is held as a graph.
//
// Strong fairness is a Streett condition, and this is the usual refinement for those (Emerson and Lei, 1987;
// for Petri nets, Latvala and Heljanko, 2000). If no edge inside a set of nodes fires a strong group, no fair
// cycle there passes a node that enables the group. Those nodes are taken out, and the rest is split into its
// strongly connected components again. A set in which a weak group is always enabled and never fired is dropped.
// A component from which nothing can be taken has a fair cycle: the one through all its edges.
//
// Each round looks at all groups in one pass over the edges, so their number hardly matters.
package streett

import (
	"math"
	"slices"

	"enpac/engine/internal/budget"
	"enpac/engine/internal/explicit/arena"
	"enpac/engine/internal/graph"
	"enpac/engine/internal/logic/fairness"
)

// Edge is a step of the product. A node has at least one for each transition that its marking enables.
type Edge struct {
	// To is a node, or Outside if the step leaves the graph or the automaton cannot follow it.
	To uint32
	// Transition is Stutter for the step by which a dead marking repeats.
	Transition int32
}

const (
	// Outside is no node. Nodes are numbered from 1.
	Outside = 0
	// Stutter is no transition.
	Stutter = math.MaxInt32
)

// The work of looking at one edge, and of one step of the search for components.
const edgeCost, componentStepCost = 6, 4

// Graph is a part of the product. It can be filled again and again, and keeps its memory until Free.
type Graph struct {
	meter       *budget.Meter
	assumptions *fairness.Assumptions
	edges       *arena.Stack[Edge]
	nodes       []node

	// A set of nodes is a range of order. position says where each node is in order, or that it has been taken out.
	order, position []uint32
	// tallies has an entry for each group, and seen lists the groups that the current round has met.
	tallies []tally
	seen    []int32
	round   uint64
}

type node struct {
	firstEdge int
	edges     int32
	accepting bool
}

const takenOut = math.MaxUint32

// set is the nodes in order[first:end].
type set struct {
	first, end uint32
	connected  bool
}

// tally is what a round has seen of a group.
type tally struct {
	round               uint64
	lastNode, enabledIn uint32
	fired               bool
}

// New returns an empty graph, whose work and memory count on a meter with a step cost of 1.
func New(m *budget.Meter, assumptions *fairness.Assumptions) *Graph {
	return &Graph{meter: m, assumptions: assumptions, edges: arena.NewStack[Edge](m.Budget()),
		tallies: budget.Make[tally](m, len(assumptions.Groups()))}
}

// Free gives back the edges' memory.
func (g *Graph) Free() { g.edges.Free() }

// Reset empties the graph, and makes room for so many nodes.
func (g *Graph) Reset(nodes int) error {
	if more := nodes + 1 - cap(g.nodes); more > 0 {
		const bytesPerNode = 24
		if !g.meter.Hold(more * bytesPerNode) {
			return g.meter.Err()
		}
		g.nodes, g.order, g.position = make([]node, nodes+1), make([]uint32, nodes+1), make([]uint32, nodes+1)
	}
	g.nodes, g.edges.Next = g.nodes[:1], arena.First
	return nil
}

// Add appends the next node.
func (g *Graph) Add(accepting bool, edges []Edge) error {
	first, err := g.edges.PushRun(len(edges))
	if err != nil {
		return err
	}
	copy(g.edges.From(first), edges)
	g.nodes = append(g.nodes, node{first, int32(len(edges)), accepting})
	return nil
}

func (g *Graph) edgesOf(v uint32) []Edge {
	n := g.nodes[v]
	return g.edges.From(n.firstEdge)[:n.edges]
}

func (g *Graph) has(s set, v uint32) bool { return g.position[v]-s.first < s.end-s.first }

func (g *Graph) groupsOf(e Edge) []int32 {
	if e.Transition == Stutter {
		return nil
	}
	return g.assumptions.Of(int(e.Transition))
}

// FairCycle returns the transitions of a fair cycle, and the accepting node at which it starts, or Outside if there is none.
// With connected, the caller says that the graph is strongly connected. The result counts only if the meter has no error.
func (g *Graph) FairCycle(connected bool) (start uint32, cycle []int) {
	for v := range uint32(len(g.nodes)) {
		g.order[v], g.position[v] = v, v
	}
	g.position[Outside] = takenOut
	open := []set{{1, uint32(len(g.nodes)), connected}}
	for len(open) > 0 && g.meter.Err() == nil {
		s := open[len(open)-1]
		open = open[:len(open)-1]
		switch possible, starved := g.examine(s); {
		case !possible:
		case starved:
			open = append(open, g.withoutStarving(s))
		case !s.connected:
			open = g.appendComponents(open, s)
		default:
			return g.tour(s)
		}
	}
	return Outside, nil
}

// examine tallies the groups in a set. It reports whether the set may have an accepting cycle that is
// weakly fair, and whether a strong group is enabled in it but fired by no edge inside it.
func (g *Graph) examine(s set) (possible, starved bool) {
	g.round++
	g.seen = g.seen[:0]
	accepting, innerEdge := false, false
	for _, v := range g.order[s.first:s.end] {
		edges := g.edgesOf(v)
		if !g.meter.Spend(edgeCost * (1 + len(edges))) {
			return false, false
		}
		accepting = accepting || g.nodes[v].accepting
		for _, e := range edges {
			for _, group := range g.groupsOf(e) {
				t := &g.tallies[group]
				if t.round != g.round {
					*t = tally{round: g.round}
					g.seen = append(g.seen, group)
				}
				if t.lastNode != v {
					t.lastNode = v
					t.enabledIn++
				}
				// Most groups are soon seen to fire, which spares the look-up of the target.
				t.fired = t.fired || g.has(s, e.To)
			}
			innerEdge = innerEdge || g.has(s, e.To)
		}
	}
	for _, group := range g.seen {
		if t := g.tallies[group]; !t.fired && t.enabledIn == s.end-s.first {
			return false, false
		}
		starved = starved || g.starved(group)
	}
	return accepting && innerEdge, starved
}

func (g *Graph) starved(group int32) bool {
	return !g.tallies[group].fired && g.assumptions.Groups()[group].Strong
}

// withoutStarving takes out the nodes that enable a group which examine has found starved.
func (g *Graph) withoutStarving(s set) set {
	rest := set{first: s.first, end: s.first}
	for _, v := range g.order[s.first:s.end] {
		edges := g.edgesOf(v)
		if !g.meter.Spend(edgeCost * (1 + len(edges))) {
			break
		}
		g.position[v] = takenOut
		if !slices.ContainsFunc(edges, func(e Edge) bool { return slices.ContainsFunc(g.groupsOf(e), g.starved) }) {
			g.order[rest.end], g.position[v] = v, rest.end
			rest.end++
		}
	}
	return rest
}

// appendComponents sorts a set by its strongly connected components, and adds those that can have a cycle to a list.
func (g *Graph) appendComponents(list []set, s set) []set {
	nodes := slices.Clone(g.order[s.first:s.end])
	m := g.meter.Budget().Meter(componentStepCost)
	component, count := graph.Components(m, len(nodes), func(targets []int, i int) []int {
		for _, e := range g.edgesOf(nodes[i]) {
			if g.has(s, e.To) {
				targets = append(targets, int(g.position[e.To]-s.first))
			}
		}
		return targets
	})
	m.Close()
	g.meter.Fail(m.Err())
	if m.Err() != nil {
		return nil
	}
	next := make([]uint32, count)
	for _, c := range component {
		next[c]++
	}
	end := s.first
	for c, size := range next {
		next[c] = end
		end += size
	}
	for i, v := range nodes {
		g.order[next[component[i]]], g.position[v] = v, next[component[i]]
		next[component[i]]++
	}
	first := s.first
	for _, end := range next {
		v := g.order[first]
		if end-first > 1 || slices.ContainsFunc(g.edgesOf(v), func(e Edge) bool { return e.To == v }) {
			list = append(list, set{first, end, true})
		}
		first = end
	}
	g.meter.Spend(4 * edgeCost * len(nodes))
	return list
}
