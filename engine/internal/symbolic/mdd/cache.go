package mdd

// The cache remembers results of operations. An entry has one slot, where it replaces any other, so a result may be
// lost and computed again. The cache doubles whenever it has been written over once, while there is memory to spare.

import (
	"enpac/engine/internal/budget"
	"enpac/engine/internal/explicit/arena"
)

// Operation tells the results of different operations apart.
type Operation uint32

const (
	union Operation = iota + 1
	intersection
	difference
	setOperations = difference
)

type cache struct {
	entries []entry
	// written counts the entries since the cache last grew.
	written int
	// missCost is what a look-up takes more, once the entries no longer fit in the processor's own cache.
	missCost int
	// operations is the last that has been given out.
	operations Operation
}

type entry struct {
	operation    Operation
	a, b, result Node
}

// NewOperation returns the first of so many consecutive operations that are not in use.
func (f *Forest) NewOperation(count int) Operation {
	first := f.cache.operations + 1
	f.cache.operations += Operation(count)
	return first
}

func (c *cache) slot(op Operation, a, b Node) *entry {
	hash := (uint64(a)<<32 | uint64(b)) * 0x9e3779b97f4a7c15
	hash = (hash ^ hash>>32 ^ uint64(op)) * 0xd6e8feb86659fd93
	return &c.entries[hash>>32&uint64(len(c.entries)-1)]
}

// Cached returns the result that was remembered for the operands, which may be any numbers. It counts
// the work of a look-up. After an error it knows every result to be Empty, which ends all recursions.
func (f *Forest) Cached(op Operation, a, b Node) (result Node, known bool) {
	if !f.Meter.Spend(LookupCost + f.cache.missCost) {
		return Empty, true
	}
	e := f.cache.slot(op, a, b)
	return e.result, e.a == a && e.b == b && e.operation == op
}

// Remember notes a result until the next collection at most, and returns it.
func (f *Forest) Remember(op Operation, a, b, result Node) Node {
	c := &f.cache
	*c.slot(op, a, b) = entry{op, a, b, result}
	c.written++
	if c.written > len(c.entries) {
		f.growCache()
	}
	return result
}

func (f *Forest) growCache() {
	const distantBytes, mostBytes = 8 << 20, 1 << 30
	c, b := &f.cache, f.Meter.Budget()
	c.written = 0
	bytes := 2 * int64(budget.Bytes(c.entries))
	if bytes > mostBytes || b.Limit() > 0 && bytes > (b.Limit()-b.Used())/4 {
		return
	}
	old := c.entries
	larger := allocate[entry](f, 2*len(old))
	if larger == nil {
		return
	}
	c.entries = larger
	if bytes >= distantBytes {
		c.missCost = LookupCost
	}
	for _, e := range old {
		if e.operation != 0 {
			*c.slot(e.operation, e.a, e.b) = e
		}
	}
	arena.Free(old, b)
	f.Meter.Spend(2 * EdgeCost * len(larger))
}
