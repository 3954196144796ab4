package mdd

import "enpac/engine/internal/budget"

// Diagram is one set outside any forest, with a layer for each level from 0 up. It never changes, so goroutines may
// share it. Its nodes are numbered from 0 in each layer, which suits a computation with a figure for each node.
// The top layer has only the root, or no node if the set is empty. All edges of layer 0 lead to node 0.
type Diagram []Layer

// Layer has the nodes of one level. The Child of an edge is the number of a node in the layer below.
type Layer struct {
	// ends has the end of each node's edges.
	ends  []uint32
	edges []Edge
}

// Nodes returns the number of nodes.
func (l *Layer) Nodes() int { return len(l.ends) }

// Edges returns the edges of a node.
func (l *Layer) Edges(node int) []Edge {
	if node == 0 {
		return l.edges[:l.ends[0]]
	}
	return l.edges[l.ends[node-1]:l.ends[node]]
}

// Nodes returns the number of nodes in all layers.
func (d Diagram) Nodes() (nodes int) {
	for level := range d {
		nodes += d[level].Nodes()
	}
	return nodes
}

// Bytes returns the memory that the diagram takes.
func (d Diagram) Bytes() int {
	bytes := budget.Bytes(d)
	for _, l := range d {
		bytes += budget.Bytes(l.ends) + budget.Bytes(l.edges)
	}
	return bytes
}

// Export copies a set with so many levels out of the forest. A caller that keeps the copy for long counts its Bytes.
func (f *Forest) Export(root Node, levels int) Diagram {
	d := make(Diagram, levels)
	if root == Empty {
		return d
	}
	held := 0
	nodes, below := []Node{root}, []Node(nil)
	for level := levels - 1; level >= 0 && f.Err() == nil; level-- {
		size := 0
		for _, n := range nodes {
			size += len(f.Edges(n))
		}
		l := Layer{ends: make([]uint32, 0, len(nodes)), edges: make([]Edge, 0, size)}
		for _, n := range nodes {
			for _, e := range f.Edges(n) {
				header := f.header(e.Child)
				if seen(header) == 0 {
					below = append(below, e.Child)
					header.Child = Node(len(below))
				}
				l.edges = append(l.edges, Edge{e.Value, header.Child - 1})
			}
			l.ends = append(l.ends, uint32(len(l.edges)))
		}
		for _, n := range below {
			f.header(n).Child = 0
		}
		d[level], nodes, below = l, below, nodes[:0]
		bytes := budget.Bytes(l.ends) + budget.Bytes(l.edges)
		held += bytes
		f.Meter.Hold(bytes)
		f.Meter.Spend(LookupCost*l.Nodes() + 2*EdgeCost*size)
	}
	f.Meter.Hold(-held)
	return d
}

// Import returns the node of a diagram's set.
func (f *Forest) Import(d Diagram) Node {
	below := []Node{One}
	for level := range d {
		nodes := make([]Node, d[level].Nodes())
		for i := range nodes {
			base := f.Begin()
			for _, e := range d[level].Edges(i) {
				f.Add(e.Value, below[e.Child])
			}
			nodes[i] = f.End(base)
		}
		if len(nodes) == 0 || f.Err() != nil {
			return Empty
		}
		below = nodes
	}
	return below[0]
}
