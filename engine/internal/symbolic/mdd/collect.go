package mdd

// Garbage is collected by copying: the nodes that are still needed are written aside, their pages are freed, and they
// are made again. A collection leaves alone all nodes up to a mark. So an operation can collect what it has made
// itself, without knowing which nodes its callers hold. It empties the cache, so it is worth it only when memory is short.

import "enpac/engine/internal/budget"

// Mark is a moment in the life of a forest.
type Mark int

// Mark returns the present moment. It stays valid through collections since that moment or a later one.
func (f *Forest) Mark() Mark { return Mark(len(f.pages)) }

// Crowded reports whether it is time to collect.
func (f *Forest) Crowded() bool { return f.size > f.crowdedAt }

// crowdedSize returns the least size of a forest that is worth a collection. Its tables take about as much again.
func crowdedSize(b *budget.Budget) int {
	const bytesPerEdge, mostBytes = 8, 1 << 30
	if b.Limit() == 0 {
		return mostBytes / bytesPerEdge
	}
	return int(min(b.Limit()/8, mostBytes) / bytesPerEdge)
}

// Collect frees the nodes made since the mark, but for the roots and their descendants. It moves those, and
// updates the roots. Any other node made since the mark must not be used again, and no node may be half built.
func (f *Forest) Collect(since Mark, roots ...*Node) {
	end := Node(since) << offsetBits
	c := copier{forest: f, end: end}
	defer func() { f.Meter.Hold(-c.held) }()
	moved := make([]Node, len(roots))
	for i, root := range roots {
		moved[i] = c.setAside(*root)
	}
	if f.Err() != nil {
		return
	}
	f.dropPages(int(since))
	f.rehash(len(f.unique), end)
	clear(f.cache.entries)
	made := make([]Node, 0, c.nodes)
	locate := func(n Node) Node {
		if n < end {
			return n
		}
		return made[n-end]
	}
	for rest := c.copies; len(rest) > 0; rest = rest[1+rest[0].Value:] {
		edges := rest[1 : 1+rest[0].Value]
		for i := range edges {
			edges[i].Child = locate(edges[i].Child)
		}
		made = append(made, f.Make(edges))
	}
	for i, root := range roots {
		*root = locate(moved[i])
	}
	f.crowdedAt = max(f.crowdedAt, 2*f.size)
}

// copier writes nodes aside, children first. There the nodes from end on are numbered in their order, from end.
type copier struct {
	forest      *Forest
	end         Node
	copies      []Edge
	nodes, held int
}

func (c *copier) setAside(n Node) Node {
	f := c.forest
	if n < c.end || f.Err() != nil {
		return n
	}
	header := f.header(n)
	if seen(header) != 0 {
		return c.end + header.Child - 1
	}
	edges := f.Edges(n)
	for i := range edges {
		edges[i].Child = c.setAside(edges[i].Child)
	}
	c.copies = append(append(c.copies, *header), edges...)
	c.nodes++
	header.Child = Node(c.nodes)
	more := budget.Bytes(c.copies) + 4*c.nodes - c.held
	c.held += more
	f.Meter.Hold(more)
	f.Meter.Spend(LookupCost + EdgeCost*len(edges))
	return c.end + header.Child - 1
}
