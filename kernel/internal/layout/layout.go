// Package layout draws a directed graph in layers, after Sugiyama, Tagawa and Toda.
// The layers run from top to bottom, or from left to right where that suits a page better.
//
// No two nodes or labels overlap, and no edge runs through one. The result depends on the input alone.
package layout

import (
	"slices"

	"enpac/kernel/internal/scene"
)

// Node is a shape, with room beside it for a label or a loop.
type Node struct {
	Width, Height float64
	// Round is set for a circle.
	Round bool
	// Beside is the room to keep free on the right. In a sideways drawing that room lies
	// under the node instead, as wide as Beside and as high as Below.
	Beside, Below float64
	// Order says which way an edge points: from the lower order down to the higher.
	Order int
}

// Edge joins two different nodes. If it has a LabelWidth, it gets room for one line of text.
type Edge struct {
	From, To   int
	LabelWidth float64
}

// Drawing has a position for each node and edge.
type Drawing struct {
	Centres []scene.Point
	// Paths run from the outline of one node to that of the other.
	Paths []scene.Path
	// Labels has the middle of the left end of each edge's label.
	Labels    []scene.Point
	Crossings int
	// Sideways is set if the layers run from left to right.
	Sideways bool
	// Width is that of the nodes, with their room, and of the edges.
	Width float64
}

// vertex is a node, or the point at which an edge passes through a layer.
type vertex struct {
	Node
	// span is how thick its layer must be for what stands beside it.
	span     float64
	bend     bool
	layer    int
	position int
	x        float64
	// above and below are the neighbours in the next layers, once for each edge.
	above, below []*vertex
}

// chain is an edge, from its upper node to its lower one.
type chain struct {
	vertices []*vertex
	label    *vertex
	upward   bool
}

type graph struct {
	nodes  []*vertex
	chains []chain
	layers [][]*vertex
	// labelled has the layers that are kept for the labels of edges.
	labelled map[int]bool
	// sideways means that x and y are exchanged, here and in the sizes, until the drawing is done.
	sideways bool
}

const labelHeight, labelGap = 14, 4

// Layered lays out a graph downwards, or sideways if it is too wide for a page and much narrower that way.
// Its work grows with the square of the size, and suits some hundred nodes.
func Layered(nodes []Node, edges []Edge) Drawing {
	downwards := layOut(nodes, edges, false)
	if downwards.Width <= 1.15*scene.PageWidth {
		return downwards
	}
	if sideways := layOut(nodes, edges, true); sideways.Width < 0.85*downwards.Width {
		return sideways
	}
	return downwards
}

func layOut(nodes []Node, edges []Edge, sideways bool) Drawing {
	if len(nodes) == 0 {
		return Drawing{}
	}
	g, layers := &graph{sideways: sideways}, layersOf(nodes, edges)
	g.labelled = spaceForLabels(layers, edges)
	for i, layer := range layers {
		v := &vertex{Node: nodes[i], layer: layer}
		if sideways {
			v.Width, v.Height, v.Beside, v.span = v.Height, v.Width, v.Below, v.Beside
		}
		g.nodes = append(g.nodes, g.add(v))
	}
	for _, e := range edges {
		g.chains = append(g.chains, g.connect(e))
	}
	crossings := g.order()
	g.place()
	d := g.route()
	if sideways {
		d.turn(edges)
	}
	d.Crossings, d.Width = crossings, d.measure(nodes)
	return d
}

// spaceForLabels moves the layers apart where a label needs one of its own, and returns those new layers.
func spaceForLabels(layers []int, edges []Edge) map[int]bool {
	var above []int
	for _, e := range edges {
		if e.LabelWidth > 0 && layers[e.From] < layers[e.To] {
			above = append(above, layers[e.From])
		} else if e.LabelWidth > 0 {
			above = append(above, layers[e.From]-1)
		}
	}
	slices.Sort(above)
	above = slices.Compact(above)
	for i, layer := range layers {
		inserted, _ := slices.BinarySearch(above, layer)
		layers[i] += inserted
	}
	labelled := map[int]bool{}
	for inserted, layer := range above {
		labelled[layer+inserted+1] = true
	}
	return labelled
}

func (g *graph) add(v *vertex) *vertex {
	for len(g.layers) <= v.layer {
		g.layers = append(g.layers, nil)
	}
	v.position = len(g.layers[v.layer])
	g.layers[v.layer] = append(g.layers[v.layer], v)
	return v
}

func (g *graph) connect(e Edge) chain {
	top, bottom := g.nodes[e.From], g.nodes[e.To]
	c := chain{upward: top.layer > bottom.layer}
	if c.upward {
		top, bottom = bottom, top
	}
	c.vertices = []*vertex{top}
	for layer := top.layer + 1; layer < bottom.layer; layer++ {
		c.vertices = append(c.vertices, g.add(&vertex{bend: true, layer: layer}))
	}
	c.vertices = append(c.vertices, bottom)
	for i, v := range c.vertices[1:] {
		v.above, c.vertices[i].below = append(v.above, c.vertices[i]), append(c.vertices[i].below, v)
	}
	// A label stands next to the node that its edge leaves.
	if e.LabelWidth > 0 {
		if c.label = c.vertices[1]; c.upward {
			c.label = c.vertices[len(c.vertices)-2]
		}
		c.label.Beside, c.label.Height = labelGap+e.LabelWidth, labelHeight
		if g.sideways {
			c.label.Beside, c.label.Height = labelHeight, e.LabelWidth
		}
	}
	return c
}

// layersOf puts each node below its predecessors, and then moves nodes so that edges get shorter.
func layersOf(nodes []Node, edges []Edge) []int {
	sorted := make([]int, len(nodes))
	for i := range sorted {
		sorted[i] = i
	}
	slices.SortStableFunc(sorted, func(a, b int) int { return nodes[a].Order - nodes[b].Order })
	above, below := make([][]int, len(nodes)), make([][]int, len(nodes))
	for _, e := range edges {
		top, bottom := e.From, e.To
		if gap := nodes[top].Order - nodes[bottom].Order; gap > 0 || gap == 0 && top > bottom {
			top, bottom = bottom, top
		}
		above[bottom], below[top] = append(above[bottom], top), append(below[top], bottom)
	}
	layers := make([]int, len(nodes))
	for _, v := range sorted {
		for _, u := range above[v] {
			layers[v] = max(layers[v], layers[u]+1)
		}
	}
	for _, v := range slices.Backward(sorted) {
		if len(below[v]) > len(above[v]) {
			layers[v] = layers[slices.MinFunc(below[v], func(a, b int) int { return layers[a] - layers[b] })] - 1
		}
	}
	used := slices.Compact(slices.Sorted(slices.Values(layers)))
	for v := range layers {
		layers[v], _ = slices.BinarySearch(used, layers[v])
	}
	return layers
}
