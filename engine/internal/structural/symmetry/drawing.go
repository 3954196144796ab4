package symmetry

import (
	"cmp"
	"slices"

	"enpac/engine/internal/budget"
	"enpac/engine/internal/logic/ltl"
	"enpac/engine/petri"
)

// drawing is a graph with a node for each place, then for each transition, and then for each part of the formulas.
// Its automorphisms, which keep the colours of the nodes and the labels of the edges, are the symmetries.
type drawing struct {
	meter   *budget.Meter
	colours []int32
	// edges has those of each node, sorted. Each edge is listed at both its ends.
	edges [][]edge
	// numbers has the colours and the labels that are in use.
	numbers map[description]int32
}

type edge struct{ to, label int32 }

// description is all that matters about a node or an edge.
type description struct {
	role   role
	values [3]int64
}

type role uint8

const (
	placeNode role = iota
	transitionNode
	operatorNode
	atomNode
	// A rootNode tells the formulas apart, so that each is mapped to itself.
	rootNode
	guardEdge
	changeEdge
	resetEdge
	operandEdge
)

const bytesPerNode, bytesPerEdge = 160, 32

func newDrawing(m *budget.Meter, rules []petri.Rule, kept petri.Marking, formulas []*ltl.Formula) *drawing {
	g := &drawing{meter: m, numbers: map[description]int32{}}
	for _, tokens := range kept {
		g.addNode(placeNode, tokens)
	}
	for range rules {
		g.addNode(transitionNode)
	}
	for t := 0; t < len(rules) && m.Err() == nil; t++ {
		g.addRule(len(kept)+t, &rules[t])
	}
	nodes := map[*ltl.Formula]int{}
	for i, f := range formulas {
		for _, part := range f.Subformulas() {
			if _, known := nodes[part]; !known && m.Err() == nil {
				nodes[part] = g.addPart(part, nodes, len(kept))
			}
		}
		if m.Err() == nil {
			g.addEdge(g.addNode(rootNode, int64(i)), nodes[f], operandEdge)
		}
	}
	for node := 0; node < len(g.edges) && m.Spend(4*len(g.edges[node])); node++ {
		slices.SortFunc(g.edges[node], compareEdges)
	}
	return g
}

func compareEdges(a, b edge) int { return cmp.Or(int(a.to-b.to), int(a.label-b.label)) }

func (g *drawing) addRule(node int, rule *petri.Rule) {
	for _, guard := range rule.Guards {
		g.addEdge(node, guard.Place, guardEdge, guard.Min, guard.Max)
	}
	for _, effect := range rule.Effects {
		if effect.Reset {
			g.addEdge(node, effect.Place, resetEdge, effect.Delta)
		} else {
			g.addEdge(node, effect.Place, changeEdge, effect.Delta)
		}
	}
}

// addPart adds an atom, or an operator whose operands have their nodes.
func (g *drawing) addPart(f *ltl.Formula, nodes map[*ltl.Formula]int, places int) int {
	if f.Op == ltl.Atomic {
		node := g.addNode(atomNode, int64(f.Atom.Kind), f.Atom.Bound)
		for _, term := range f.Atom.Terms {
			g.addEdge(node, term.Place, operandEdge, term.Coefficient)
		}
		for _, t := range f.Atom.Transitions {
			g.addEdge(node, places+t, operandEdge)
		}
		return node
	}
	node := g.addNode(operatorNode, int64(f.Op))
	for position, arg := range f.Args {
		if f.Op == ltl.And || f.Op == ltl.Or {
			position = 0
		}
		g.addEdge(node, nodes[arg], operandEdge, int64(position))
	}
	return node
}

func (g *drawing) addNode(r role, values ...int64) int {
	g.meter.Hold(bytesPerNode)
	g.colours, g.edges = append(g.colours, g.number(r, values)), append(g.edges, nil)
	return len(g.colours) - 1
}

// addEdge gives the two ends different labels, so that the edge has a direction.
func (g *drawing) addEdge(from, to int, r role, values ...int64) {
	g.meter.Hold(bytesPerEdge)
	label := 2 * g.number(r, values)
	g.edges[from] = append(g.edges[from], edge{int32(to), label})
	g.edges[to] = append(g.edges[to], edge{int32(from), label + 1})
}

func (g *drawing) number(r role, values []int64) int32 {
	g.meter.Spend(25)
	d := description{role: r}
	copy(d.values[:], values)
	n, known := g.numbers[d]
	if !known {
		n = int32(len(g.numbers))
		g.numbers[d] = n
	}
	return n
}

// keptBy reports whether a permutation is an automorphism. image has where it maps each node.
func (g *drawing) keptBy(p permutation, image []int32) bool {
	var mapped []edge
	for _, x := range p {
		mapped = mapped[:0]
		for _, e := range g.edges[x.from] {
			mapped = append(mapped, edge{image[e.to], e.label})
		}
		slices.SortFunc(mapped, compareEdges)
		if !g.meter.Spend(8+6*len(mapped)) || g.colours[x.from] != g.colours[x.to] || !slices.Equal(mapped, g.edges[x.to]) {
			return false
		}
	}
	return true
}
