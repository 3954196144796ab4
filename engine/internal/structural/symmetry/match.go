// To find a symmetry that maps one node to another, each is isolated in a partition of its own, the left and the right.
// Further pairs are isolated until the cells that are left large are the same on both sides. The nodes in those stay where they
// are, so the symmetry moves few (Darga, Sakallah and Markov, "Faster symmetry discovery using sparsity of symmetries", 2008).
// A wrong pair is not taken back: the attempt just fails.

package symmetry

import "slices"

type matcher struct {
	*refiner
	root        *partition
	left, right partition
	image       []int32
	// pinned is set once an attempt has called pinCommon.
	pinned bool
}

func newMatcher(g *drawing) *matcher {
	r := newRefiner(g)
	return &matcher{refiner: r, root: r.coarsest(), image: make([]int32, len(g.colours))}
}

// match returns a symmetry that maps one node to another of its cell, or nil. It first tries one that moves as little as it can.
func (m *matcher) match(from, to int32) permutation {
	if p := m.attempt(from, to, true); p != nil || !m.pinned {
		return p
	}
	return m.attempt(from, to, false)
}

func (m *matcher) attempt(from, to int32, mayPin bool) permutation {
	m.left.copyFrom(m.root)
	m.right.copyFrom(m.root)
	m.pinned = false
	for kind := exchange; kind != none; from, to, kind = m.nextPair() {
		if kind == arbitrary && mayPin && !m.pinned {
			m.pinCommon()
		} else {
			m.isolate(&m.left, from)
			m.isolate(&m.right, to)
		}
		if !m.meter.Spend(len(m.image)) || !slices.Equal(m.left.size, m.right.size) {
			return nil
		}
	}
	var p permutation
	for node := range int32(len(m.image)) {
		m.image[node] = node
		if m.left.alone(node) {
			m.image[node] = m.right.order[m.left.cell[node]]
		}
		if m.image[node] != node {
			p = append(p, mapping{node, m.image[node]})
		}
	}
	const bytesPerMapping = 16
	if !m.keptBy(p, m.image) || !m.meter.Hold(bytesPerMapping*len(p)) {
		return nil
	}
	return p
}

// pinCommon guesses that the nodes which are in the same cell on both sides stay where they are, and isolates them all.
// After two processes have been exchanged, that tells which message of the one goes to which of the other.
func (m *matcher) pinCommon() {
	m.pinned = true
	var common []int32
	for node := range int32(len(m.image)) {
		if m.left.cell[node] == m.right.cell[node] && !m.left.alone(node) {
			common = append(common, node)
		}
	}
	for _, side := range [...]*partition{&m.left, &m.right} {
		for _, node := range common {
			m.touch(node, uint64(node)+1)
		}
		m.refine(side)
	}
}

// pairKind says how a pair was chosen. An exchange maps a node to the one that is mapped to it.
type pairKind uint8

const (
	none pairKind = iota
	arbitrary
	exchange
)

// nextPair returns a node that a large cell has only on the left, and one that it has only on the right.
func (m *matcher) nextPair() (from, to int32, kind pairKind) {
	left, right := &m.left, &m.right
	for node := range int32(len(m.image)) {
		if left.cell[node] == right.cell[node] || left.alone(node) {
			continue
		}
		if source := left.order[right.cell[node]]; right.alone(node) && right.cell[source] == left.cell[node] {
			return node, source, exchange
		}
		if kind == none {
			from, kind = node, arbitrary
		}
	}
	if kind == none {
		return 0, 0, none
	}
	candidates := right.members(left.cell[from])
	return from, candidates[slices.IndexFunc(candidates, func(node int32) bool { return left.cell[node] != left.cell[from] })], arbitrary
}
