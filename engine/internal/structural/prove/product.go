package prove

import (
	"slices"

	"enpac/engine/internal/budget"
	"enpac/engine/internal/graph"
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
	from, to int
	move     *move
	// edge numbers the automaton's edge among those of its state.
	edge int
	// transient is set once no accepting run can take the arc infinitely often.
	transient bool
	// undecided is set when a question about the arc has been left open.
	undecided bool
	// passed is scratch space for keep.
	passed bool
}

// product is the automaton run in step with the abstraction. Each accepting run of the automaton
// on a run of the net is a path in it, and stays one whatever is removed.
type product struct {
	// meter goes on when the proofs have used up their allowance, so that their results can be applied.
	meter     *budget.Meter
	automaton *buchi.Automaton
	nodes     []node
	// initial has the node that each initial edge leads to, or -1.
	initial []int
	// arcs are sorted by the node that they leave, in breadth-first order.
	arcs []arc
}

const maxArcs, bytesPerArc = 1 << 17, 200

// newProduct returns nil if the product is too large.
func newProduct(meter *budget.Meter, a *abstraction, automaton *buchi.Automaton, initial valuation) *product {
	g := &product{meter: meter, automaton: automaton}
	index := map[node]int{}
	number := func(n node) int {
		if _, ok := index[n]; !ok {
			index[n], g.nodes = len(g.nodes), append(g.nodes, n)
		}
		return index[n]
	}
	for _, edge := range automaton.Initial {
		to := -1
		if edge.Matches(uint64(initial)) {
			to = number(node{state: edge.To, situation: a.situation(view{values: initial & a.tracked})})
		}
		g.initial = append(g.initial, to)
	}
	for from := 0; from < len(g.nodes); from++ {
		if len(g.arcs) > maxArcs || a.stopped() {
			return nil
		}
		n, before := g.nodes[from], len(g.arcs)
		for i, edge := range automaton.States[n.state].Edges {
			label := buchi.Label{Must: edge.Must & uint64(a.tracked), MustNot: edge.MustNot & uint64(a.tracked)}
			if label.Matches(uint64(n.situation.values)) {
				g.arcs = append(g.arcs, arc{from: from, to: number(node{edge.To, n.situation, true}), edge: i})
			}
			if n.dead {
				continue
			}
			for _, m := range a.movesFrom(n.situation) {
				if label.Matches(uint64(m.to.values)) {
					g.arcs = append(g.arcs, arc{from: from, to: number(node{state: edge.To, situation: m.to}), move: m, edge: i})
				}
			}
		}
		a.meter.Spend(30 * (len(g.arcs) - before))
		a.meter.Hold(bytesPerArc * (len(g.arcs) - before))
	}
	return g
}

// acceptsWithoutOpenArcs reports whether an accepting path would remain however the open questions were answered.
func (g *product) acceptsWithoutOpenArcs() bool {
	sure := product{meter: g.meter, automaton: g.automaton, nodes: g.nodes, initial: slices.Clone(g.initial), arcs: slices.Clone(g.arcs)}
	return sure.keep(func(x *arc) bool { return !x.undecided })
}

// adjacency lists the arcs by one of their ends.
func (g *product) adjacency(arcs []*arc, end func(*arc) int) [][]*arc {
	g.meter.Spend(4 * (len(g.nodes) + len(arcs)))
	lists := make([][]*arc, len(g.nodes))
	for _, x := range arcs {
		lists[end(x)] = append(lists[end(x)], x)
	}
	return lists
}

func tail(x *arc) int     { return x.from }
func head(x *arc) int     { return x.to }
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

// follow returns the graph in which the arcs that pass lead from their near end to their far end.
func (g *product) follow(arcs []*arc, near, far func(*arc) int, passes func(*arc) bool) graph.Successors {
	lists := g.adjacency(arcs, near)
	return func(targets []int, n int) []int {
		for _, x := range lists[n] {
			if passes(x) {
				targets = append(targets, far(x))
			}
		}
		return targets
	}
}

// keep asks about the arcs from the initial nodes onwards, and leaves only those that pass and
// lie on a way to an accepting cycle. It reports whether any is left. If the meter stops it, the product is spoilt.
func (g *product) keep(passes func(*arc) bool) bool {
	for i := range g.arcs {
		g.arcs[i].passed = false
	}
	entered := slices.DeleteFunc(slices.Clone(g.initial), func(n int) bool { return n < 0 })
	graph.Distances(g.meter, len(g.nodes), entered, g.follow(g.where(always), tail, head, func(x *arc) bool {
		x.passed = passes(x)
		return x.passed
	}))
	g.arcs = slices.DeleteFunc(g.arcs, func(x arc) bool { return !x.passed })
	var cyclic []int
	for _, component := range g.acceptingComponents(g.where(func(x *arc) bool { return !x.transient })) {
		cyclic = append(cyclic, component[0].from)
	}
	toCycle := graph.Distances(g.meter, len(g.nodes), cyclic, g.follow(g.where(always), head, tail, always))
	g.arcs = slices.DeleteFunc(g.arcs, func(x arc) bool { return toCycle[x.to] == graph.Unreached })
	for i, n := range g.initial {
		if n >= 0 && toCycle[n] == graph.Unreached {
			g.initial[i] = -1
		}
	}
	return len(g.arcs) > 0
}

// acceptingComponents returns the inner arcs of each strongly connected component that has an accepting node.
func (g *product) acceptingComponents(arcs []*arc) [][]*arc {
	home, _ := graph.Components(g.meter, len(g.nodes), g.follow(arcs, tail, head, always))
	inner := slices.DeleteFunc(slices.Clone(arcs), func(x *arc) bool { return home[x.from] != home[x.to] })
	return slices.DeleteFunc(g.adjacency(inner, func(x *arc) int { return home[x.to] }), func(component []*arc) bool {
		return !slices.ContainsFunc(component, func(x *arc) bool { return g.automaton.States[g.nodes[x.to].state].Accepting })
	})
}
