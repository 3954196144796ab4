// Colour refinement. The nodes are kept in cells, and a cell is split while its nodes differ in their edges to
// another. No step depends on how the nodes are numbered. So if a symmetry maps one partition to another,
// it also maps their refinements to each other, cell by cell.

package symmetry

import (
	"cmp"
	"slices"
)

// partition keeps each cell as a stretch of order, and names it by where that begins.
type partition struct {
	order []int32
	// index and cell have the position and the cell of each node, and size is indexed by cell.
	index, cell, size []int32
}

func (p *partition) copyFrom(other *partition) {
	p.order, p.index = append(p.order[:0], other.order...), append(p.index[:0], other.index...)
	p.cell, p.size = append(p.cell[:0], other.cell...), append(p.size[:0], other.size...)
}

func (p *partition) members(cell int32) []int32 { return p.order[cell : cell+p.size[cell]] }

func (p *partition) alone(node int32) bool { return p.size[p.cell[node]] == 1 }

// largeCells returns those with more than one node.
func (p *partition) largeCells() (cells [][]int32) {
	for cell, size := range p.size {
		if size > 1 {
			cells = append(cells, slices.Sorted(slices.Values(p.members(int32(cell)))))
		}
	}
	return cells
}

// refiner has the working memory for refining the partitions of one graph.
type refiner struct {
	*drawing
	// pending lists the cells by which others have yet to be split, and isPending marks them.
	pending   []int32
	isPending []bool
	// weight sums up the edges of each touched node to the cell at hand.
	weight  []uint64
	touched []int32
}

func newRefiner(g *drawing) *refiner {
	return &refiner{drawing: g, isPending: make([]bool, len(g.colours)), weight: make([]uint64, len(g.colours))}
}

// coarsest returns the refinement of the partition by colours.
func (r *refiner) coarsest() *partition {
	nodes := len(r.colours)
	p := &partition{order: make([]int32, nodes), index: make([]int32, nodes), cell: make([]int32, nodes), size: make([]int32, nodes)}
	if nodes == 0 {
		return p
	}
	for node, colour := range r.colours {
		p.order[node], p.index[node] = int32(node), int32(node)
		r.touch(int32(node), uint64(colour)+1)
	}
	p.size[0] = int32(nodes)
	r.enqueue(0)
	r.refine(p)
	return p
}

// isolate gives a node a cell of its own, and refines the partition.
func (r *refiner) isolate(p *partition, node int32) {
	r.touch(node, 1)
	r.refine(p)
}

func (r *refiner) touch(node int32, weight uint64) {
	if r.weight[node] == 0 {
		r.touched = append(r.touched, node)
	}
	r.weight[node] += weight
}

func (r *refiner) enqueue(cell int32) {
	if !r.isPending[cell] {
		r.isPending[cell], r.pending = true, append(r.pending, cell)
	}
}

// refine splits by the weights that are set, and then by each pending cell. If the meter stops it, the partition is just coarser.
func (r *refiner) refine(p *partition) {
	r.splitTouched(p)
	for i := 0; i < len(r.pending); i++ {
		cell := r.pending[i]
		r.isPending[cell] = false
		for _, node := range p.members(cell) {
			if !r.meter.Spend(2 + len(r.edges[node])) {
				break
			}
			for _, e := range r.edges[node] {
				if !p.alone(e.to) {
					r.touch(e.to, weightOf(e.label))
				}
			}
		}
		r.splitTouched(p)
	}
	r.pending = r.pending[:0]
}

// weightOf returns a positive number so small that sums of them do not overflow, and so irregular that they seldom agree by chance.
func weightOf(label int32) uint64 {
	x := uint64(label+1) * 0x9e3779b97f4a7c15
	return (x^x>>29)*0xbf58476d1ce4e5b9>>34 + 1
}

func (r *refiner) splitTouched(p *partition) {
	r.meter.Spend(16 * len(r.touched))
	slices.SortFunc(r.touched, func(a, b int32) int {
		if p.cell[a] != p.cell[b] {
			return int(p.cell[a] - p.cell[b])
		}
		return cmp.Compare(r.weight[a], r.weight[b])
	})
	for rest := r.touched; len(rest) > 0; {
		count := 1
		for count < len(rest) && p.cell[rest[count]] == p.cell[rest[0]] {
			count++
		}
		r.split(p, rest[:count])
		rest = rest[count:]
	}
	for _, node := range r.touched {
		r.weight[node] = 0
	}
	r.touched = r.touched[:0]
}

// split moves some nodes of a cell to its end, and starts a new cell for each of their weights.
func (r *refiner) split(p *partition, touched []int32) {
	whole := p.cell[touched[0]]
	end := whole + p.size[whole]
	first := end - int32(len(touched))
	p.size[whole] = first - whole
	part := whole
	for i, node := range touched {
		position := first + int32(i)
		displaced := p.order[position]
		p.order[p.index[node]], p.index[displaced] = displaced, p.index[node]
		p.order[position], p.index[node] = node, position
		if i == 0 || r.weight[node] != r.weight[touched[i-1]] {
			part = position
		}
		p.cell[node] = part
		p.size[part]++
	}
	// The edges to the largest part follow from those to the whole and to the other parts (Hopcroft, 1971).
	spared := whole
	for part := whole; part < end && !r.isPending[whole]; part += p.size[part] {
		if p.size[part] > p.size[spared] {
			spared = part
		}
	}
	for part := whole; part < end; part += p.size[part] {
		if part != spared {
			r.enqueue(part)
		}
	}
}
