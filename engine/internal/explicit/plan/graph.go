// A plan is the cheapest solution of an AND/OR graph, which Knuth's generalisation of Dijkstra's algorithm finds.

package plan

import (
	"container/heap"

	"enpac/engine/internal/budget"
)

// The nodes are the goal, then one for flipping each gate, for moving each place in each direction, and for enabling
// and for disabling each transition.
const root, firstGate = 0, 1

const noEdge = -1

type graph struct {
	meter *budget.Meter
	// These are the first nodes of their kinds.
	moving, enabling, disabling int32
	nodes                       []node
	edges                       []edge
	// reached lists the nodes of the present graph, and solved those whose cost is final, each after its children.
	reached, solved []int32
	queue           queue
	heldEdges       int
}

type node struct {
	cost float64
	// wanted is how much of it the plan needs, and times how often the plan fires the transition that it enables.
	wanted, times float64
	// The firings that serve a node must gain perWant times what is wanted of it, and at least deficit.
	perWant, deficit float64
	// The edges from and up to these lead to its children. Once solved, they are only those that it uses.
	from, to int32
	// parents is the first of the edges that lead here, and open counts the children that it still waits for.
	parents, open               int32
	needsAll, inGraph, isQueued bool
	isSolved                    bool
}

type edge struct {
	parent, child int32
	// next is another edge to the same child.
	next int32
	// The parent needs amount of the child.
	amount float32
	// gain is what a firing of the child's transition does for the parent. It is 0 if none is needed.
	gain float32
}

func newGraph(m *budget.Meter, gates, places, transitions int) graph {
	const listBytes = 32
	g := graph{meter: m, moving: firstGate + int32(gates)}
	g.enabling = g.moving + 2*int32(places)
	g.disabling = g.enabling + int32(transitions)
	g.nodes = budget.Make[node](m, int(g.disabling)+transitions)
	m.Hold(listBytes * len(g.nodes))
	m.Spend(4 * len(g.nodes))
	return g
}

// begin leaves only the root.
func (g *graph) begin() {
	for _, at := range g.reached {
		g.nodes[at].inGraph = false
	}
	g.edges, g.reached, g.solved, g.queue = g.edges[:0], g.reached[:0], g.solved[:0], g.queue[:0]
	g.reach(root)
}

func (g *graph) reach(at int32) {
	if !g.nodes[at].inGraph {
		g.nodes[at], g.reached = node{parents: noEdge, inGraph: true}, append(g.reached, at)
	}
}

func (g *graph) link(e edge) {
	g.reach(e.child)
	child := &g.nodes[e.child]
	e.next, child.parents = child.parents, int32(len(g.edges))
	g.edges = append(g.edges, e)
}

// finish is called when a node has all its children.
func (g *graph) finish(at int32) {
	n := &g.nodes[at]
	n.to = int32(len(g.edges))
	n.open = n.to - n.from
	g.meter.Spend(4 * int(n.open))
	if bytes := budget.Bytes(g.edges); bytes > g.heldEdges {
		g.meter.Hold(bytes - g.heldEdges)
		g.heldEdges = bytes
	}
	if n.needsAll && n.open == 0 {
		g.push(at)
	}
}

// solve reports whether the root can be had.
func (g *graph) solve() bool {
	for len(g.queue) > 0 && g.meter.Spend(20) {
		at := g.queue[0].node
		heap.Pop(&g.queue)
		n := &g.nodes[at]
		if n.isSolved {
			continue
		}
		n.isSolved, g.solved = true, append(g.solved, at)
		if at == root {
			return true
		}
		for e := n.parents; e != noEdge && g.meter.Spend(2); e = g.edges[e].next {
			g.serve(e, n.cost)
		}
	}
	return false
}

// serve tells the parent of an edge what its child costs.
func (g *graph) serve(at int32, cost float64) {
	e := &g.edges[at]
	parent := &g.nodes[e.parent]
	cost += float64(e.amount-1) + max(parent.deficit-1, 0)
	switch {
	case parent.isSolved:
	case parent.needsAll:
		parent.cost += cost
		parent.open--
		if parent.open == 0 {
			g.push(e.parent)
		}
	case !parent.isQueued || cost < parent.cost:
		parent.cost, parent.from, parent.to = cost, at, at+1
		g.push(e.parent)
	}
}

func (g *graph) push(at int32) {
	g.nodes[at].isQueued = true
	g.queue = append(g.queue, queued{g.nodes[at].cost, at})
	heap.Push(&g.queue, nil)
}

// queue is a heap. Its users append and read by themselves, which saves an allocation for each element.
type queue []queued

type queued struct {
	cost float64
	node int32
}

func (q queue) Len() int           { return len(q) }
func (q queue) Swap(i, j int)      { q[i], q[j] = q[j], q[i] }
func (q queue) Less(i, j int) bool { return q[i].cost < q[j].cost }
func (*queue) Push(any)            {}
func (q *queue) Pop() any {
	*q = (*q)[:len(*q)-1]
	return nil
}
