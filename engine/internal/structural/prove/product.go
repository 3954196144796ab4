package prove

import (
	"slices"

	"enpac/engine/internal/logic/buchi"
)

// node is a state of the automaton in a situation. In a dead one, the marking repeats.
type node struct {
	state     int
	situation *situation
	dead      bool
}

// arc is a step of the product. Its move is nil where a dead marking repeats.
type arc struct {
	from, to int32
	move     *move
	// edge numbers the automaton's edge among those of its state.
	edge int32
	// transient is set once no accepting run can take the arc infinitely often.
	transient bool
	// doubtful is set when a question about the arc has been left open.
	doubtful bool
	// passed is scratch space for keep.
	passed bool
}

// product is the automaton run in step with the abstraction. Each accepting run of the automaton
// on a run of the net is a path in it, and stays one whatever is removed.
type product struct {
	automaton *buchi.Automaton
	nodes     []node
	// initial has the node that each initial edge leads to, or -1.
	initial []int32
	// arcs are sorted by the node that they leave, in breadth-first order.
	arcs []arc
}

const maxArcs = 1 << 17

// newProduct returns nil if the product is too large.
func newProduct(a *abstraction, automaton *buchi.Automaton, initial valuation) *product {
	g := &product{automaton: automaton}
	index := map[node]int32{}
	number := func(n node) int32 {
		if _, ok := index[n]; !ok {
			index[n], g.nodes = int32(len(g.nodes)), append(g.nodes, n)
		}
		return index[n]
	}
	for _, edge := range automaton.Initial {
		to := int32(-1)
		if edge.Matches(uint64(initial)) {
			to = number(node{state: edge.To, situation: a.situation(view{values: initial & a.tracked})})
		}
		g.initial = append(g.initial, to)
	}
	for from := int32(0); int(from) < len(g.nodes); from++ {
		if len(g.arcs) > maxArcs || a.stopped() {
			return nil
		}
		n := g.nodes[from]
		for i, edge := range automaton.States[n.state].Edges {
			label := buchi.Label{Must: edge.Must & uint64(a.tracked), MustNot: edge.MustNot & uint64(a.tracked)}
			if label.Matches(uint64(n.situation.values)) {
				g.arcs = append(g.arcs, arc{from: from, to: number(node{edge.To, n.situation, true}), edge: int32(i)})
			}
			if n.dead {
				continue
			}
			for _, m := range a.movesFrom(n.situation) {
				if label.Matches(uint64(m.to.values)) {
					g.arcs = append(g.arcs, arc{from: from, to: number(node{state: edge.To, situation: m.to}), move: m, edge: int32(i)})
				}
			}
		}
	}
	return g
}

// acceptsBeyondDoubt reports whether an accepting path would remain however the open questions were answered.
func (g *product) acceptsBeyondDoubt() bool {
	sure := product{automaton: g.automaton, nodes: g.nodes, initial: slices.Clone(g.initial), arcs: slices.Clone(g.arcs)}
	return sure.keep(func(x *arc) bool { return !x.doubtful })
}

// adjacency lists the arcs by one of their ends.
func (g *product) adjacency(arcs []*arc, end func(*arc) int32) [][]*arc {
	lists := make([][]*arc, len(g.nodes))
	for _, x := range arcs {
		lists[end(x)] = append(lists[end(x)], x)
	}
	return lists
}

func tail(x *arc) int32   { return x.from }
func head(x *arc) int32   { return x.to }
func moveOf(x *arc) *move { return x.move }

// where returns the arcs that pass the test.
func (g *product) where(test func(*arc) bool) (arcs []*arc) {
	for i := range g.arcs {
		if test(&g.arcs[i]) {
			arcs = append(arcs, &g.arcs[i])
		}
	}
	return arcs
}

// spread marks the nodes that can be reached from the start, going from end to end of the arcs that pass.
func (g *product) spread(start []int32, near, far func(*arc) int32, passes func(*arc) bool) []bool {
	lists := g.adjacency(g.where(always), near)
	reached := make([]bool, len(g.nodes))
	var queue []int32
	visit := func(n int32) {
		if n >= 0 && !reached[n] {
			reached[n], queue = true, append(queue, n)
		}
	}
	for _, n := range start {
		visit(n)
	}
	for i := 0; i < len(queue); i++ {
		for _, x := range lists[queue[i]] {
			if passes(x) {
				visit(far(x))
			}
		}
	}
	return reached
}

// keep asks about the arcs from the initial nodes onwards, and leaves only those that pass and
// lie on a way to an accepting cycle. It reports whether any is left.
func (g *product) keep(passes func(*arc) bool) bool {
	for i := range g.arcs {
		g.arcs[i].passed = false
	}
	g.spread(g.initial, tail, head, func(x *arc) bool {
		x.passed = passes(x)
		return x.passed
	})
	g.arcs = slices.DeleteFunc(g.arcs, func(x arc) bool { return !x.passed })
	var cyclic []int32
	for _, component := range g.acceptingComponents(g.where(func(x *arc) bool { return !x.transient })) {
		cyclic = append(cyclic, component[0].from)
	}
	useful := g.spread(cyclic, head, tail, always)
	g.arcs = slices.DeleteFunc(g.arcs, func(x arc) bool { return !useful[x.to] })
	for i, n := range g.initial {
		if n >= 0 && !useful[n] {
			g.initial[i] = -1
		}
	}
	return len(g.arcs) > 0
}

// acceptingComponents returns the inner arcs of each strongly connected component that has an accepting node.
func (g *product) acceptingComponents(arcs []*arc) [][]*arc {
	// Kosaraju's algorithm: backwards from the nodes in reverse order of finishing.
	const none = -1
	root := slices.Repeat([]int32{none}, len(g.nodes))
	into := g.adjacency(arcs, head)
	for _, start := range slices.Backward(g.finishingOrder(arcs)) {
		for stack := []int32{start}; len(stack) > 0; {
			n := stack[len(stack)-1]
			if stack = stack[:len(stack)-1]; root[n] == none {
				root[n] = start
				for _, x := range into[n] {
					stack = append(stack, x.from)
				}
			}
		}
	}
	inner := slices.DeleteFunc(slices.Clone(arcs), func(x *arc) bool { return root[x.from] != root[x.to] })
	return slices.DeleteFunc(g.adjacency(inner, func(x *arc) int32 { return root[x.to] }), func(component []*arc) bool {
		return !slices.ContainsFunc(component, func(x *arc) bool { return g.automaton.States[g.nodes[x.to].state].Accepting })
	})
}

// finishingOrder returns the nodes as a depth-first search leaves them.
func (g *product) finishingOrder(arcs []*arc) (order []int32) {
	out, seen := g.adjacency(arcs, tail), make([]bool, len(g.nodes))
	var stack []int32
	push := func(n int32) {
		if !seen[n] {
			seen[n], stack = true, append(stack, n)
		}
	}
	for start := range int32(len(g.nodes)) {
		for push(start); len(stack) > 0; {
			if n := stack[len(stack)-1]; len(out[n]) > 0 {
				push(out[n][0].to)
				out[n] = out[n][1:]
			} else {
				stack, order = stack[:len(stack)-1], append(order, n)
			}
		}
	}
	return order
}
