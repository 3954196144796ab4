// Package mdd holds sets of vectors as multi-valued decision diagrams. It knows nothing of nets.
//
// The diagrams are quasi-reduced: each path has one node at every level, from the top level down to level 0,
// whose edges lead to One. A node lists only the edges that lead somewhere, sorted by value, so a level needs no
// domain in advance. Equal sets are the same node. All nodes of a forest lie in pages of numbers outside Go's heap.
//
// An operation of another package is a recursion over Edges that ends in Make, and remembers its results with
// NewOperation, Cached and Remember. Once the forest's meter has an error every result is meaningless, and each
// operation returns soon. So callers look at Err before they believe a result, and need not before.
package mdd

import (
	"fmt"
	"slices"

	"enpac/engine/internal/budget"
	"enpac/engine/internal/explicit/arena"
)

// Node is a set of vectors in a forest. A node is greater than its children.
type Node uint32

// Empty is the empty set at every level. One, below level 0, has only the vector of no values.
const (
	Empty Node = iota
	One
)

// Edge leads from a node to the rest of its vectors that start with Value.
type Edge struct {
	Value uint32
	Child Node
}

// A node is the number of its page and its offset there. It starts with a header, whose Value is the number
// of its edges. The header's Child is zero or its magnitude, but during a traversal, which notes there what it has seen.
const (
	offsetBits = 18
	offsetMask = 1<<offsetBits - 1
	mostPages  = 1 << (32 - offsetBits)
	firstSize  = 1 << 9
)

// The work of a look-up in a table, and of reading or writing an edge.
const (
	LookupCost = 30
	EdgeCost   = 3
)

// Forest holds nodes, for one goroutine.
type Forest struct {
	// Meter counts the work of all operations, in units of a budget, and keeps their first error.
	Meter *budget.Meter

	// The length of a page is the part in use.
	pages [][]Edge
	// size is the number of edges and headers in all pages, and crowdedAt the size at which to collect garbage.
	size, crowdedAt int
	// unique is a hash table with open addressing, which has each of the nodes once.
	unique []slot
	nodes  int
	cache  cache
	// stack has the edges of the nodes that set operations are building.
	stack []Edge
}

type slot struct {
	hash uint32
	node Node
}

// NewForest returns a forest without nodes, which the caller must close.
func NewForest(b *budget.Budget) *Forest {
	f := &Forest{Meter: b.Meter(1), crowdedAt: crowdedSize(b)}
	// Empty and One have a header each, and no edges.
	f.pages = [][]Edge{make([]Edge, 2)}
	f.unique, f.cache.entries = allocate[slot](f, firstSize), allocate[entry](f, firstSize)
	f.cache.operations = setOperations
	return f
}

// Close gives the memory back. No node may be used afterwards.
func (f *Forest) Close() {
	b := f.Meter.Budget()
	f.dropPages(1)
	arena.Free(f.unique, b)
	arena.Free(f.cache.entries, b)
	f.unique, f.cache.entries = nil, nil
	f.Meter.Close()
}

// Err returns the error that has made all results since meaningless, or nil.
func (f *Forest) Err() error { return f.Meter.Err() }

// Edges returns the edges of a node, sorted by value. They must not be changed, and last until the node is collected.
func (f *Forest) Edges(n Node) []Edge {
	rest := f.pages[n>>offsetBits][n&offsetMask:]
	return rest[1 : 1+rest[0].Value]
}

// Child returns where the edge with the value leads, or Empty.
func (f *Forest) Child(n Node, value uint32) Node {
	edges := f.Edges(n)
	// The values are distinct, so none lies further on than its own number.
	for low, high := 0, min(len(edges), int(value)+1); low < high; {
		switch middle := (low + high) / 2; {
		case edges[middle].Value < value:
			low = middle + 1
		case edges[middle].Value > value:
			high = middle
		default:
			return edges[middle].Child
		}
	}
	return Empty
}

func (f *Forest) header(n Node) *Edge { return &f.pages[n>>offsetBits][n&offsetMask] }

// Make returns the node with these edges, which it copies. They must be sorted by value, and none may lead to Empty.
func (f *Forest) Make(edges []Edge) Node {
	if len(edges) == 0 || !f.Meter.Spend(LookupCost+EdgeCost*len(edges)) {
		return Empty
	}
	hash, mask := hashEdges(edges), uint32(len(f.unique)-1)
	i := hash & mask
	for ; f.unique[i].node != Empty; i = (i + 1) & mask {
		if s := f.unique[i]; s.hash == hash && slices.Equal(f.Edges(s.node), edges) {
			return s.node
		}
	}
	n := f.store(edges)
	f.unique[i] = slot{hash, n}
	f.nodes++
	if 3*f.nodes > 2*len(f.unique) {
		f.rehash(2*len(f.unique), ^Node(0))
	}
	return n
}

func hashEdges(edges []Edge) uint32 {
	var hash uint64
	for _, e := range edges {
		hash = (hash ^ hash>>29 ^ uint64(e.Value)<<32 ^ uint64(e.Child)) * 0x9e3779b97f4a7c15
	}
	return uint32(hash >> 32)
}

// store appends a node to the last page, or to a new one.
func (f *Forest) store(edges []Edge) Node {
	last := len(f.pages) - 1
	if used := len(f.pages[last]); used > offsetMask || used+len(edges) >= cap(f.pages[last]) {
		if len(f.pages) == mostPages {
			f.Meter.Fail(fmt.Errorf("%w: a decision diagram has too many nodes", budget.ErrSize))
		}
		page := allocate[Edge](f, max(len(edges)+1, min(max(f.size/2, firstSize), 1<<offsetBits)))
		if page == nil {
			return Empty
		}
		f.pages = append(f.pages, page[:0])
		last++
	}
	page := f.pages[last]
	f.pages[last] = append(append(page, Edge{Value: uint32(len(edges))}), edges...)
	f.size += 1 + len(edges)
	return Node(last<<offsetBits | len(page))
}

// dropPages frees all pages but the first few.
func (f *Forest) dropPages(kept int) {
	for _, page := range f.pages[kept:] {
		f.size -= len(page)
		arena.Free(page[:cap(page)], f.Meter.Budget())
	}
	clear(f.pages[kept:])
	f.pages = f.pages[:kept]
}

// rehash moves the nodes below end to a unique table of the given size.
func (f *Forest) rehash(size int, end Node) {
	table := allocate[slot](f, size)
	if table == nil {
		return
	}
	mask := uint32(size - 1)
	f.nodes = 0
	for _, s := range f.unique {
		if s.node == Empty || s.node >= end {
			continue
		}
		i := s.hash & mask
		for table[i].node != Empty {
			i = (i + 1) & mask
		}
		table[i] = s
		f.nodes++
	}
	arena.Free(f.unique, f.Meter.Budget())
	f.unique = table
	f.Meter.Spend(EdgeCost * size)
}

// allocate returns nil if the meter has an error, or gets one now.
func allocate[T any](f *Forest, n int) []T {
	if f.Err() != nil {
		return nil
	}
	block, err := arena.Allocate[T](n, f.Meter.Budget())
	f.Meter.Fail(err)
	return block
}
