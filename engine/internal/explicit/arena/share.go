package arena

// Several threads fill one array by taking turns at its end. What is here keeps them from waiting for each other.

import (
	"math/bits"
	"unsafe"

	"enpac/engine/internal/budget"
)

// Portion returns how many records one of so many threads should add to the array at a time. That is a number of blocks,
// more as the array grows, so that the threads seldom meet. It ends with the chunk at the latest.
func (a *Array[T]) Portion(block, threads int) int {
	const mostBlocks, leastPortionsEach = 32, 64
	if threads == 1 {
		return block
	}
	blocks := min(max(a.end/(leastPortionsEach*threads*block), 1), mostBlocks)
	return min(blocks*block, 1<<bits.Len(uint(a.end))-a.end)
}

// TouchAhead is called, without a lock, by the thread that has added the records from first up to end. If they reach into
// a new huge page, it has the system clear the next one. Else all threads would come to that page together, and wait.
func (a *Array[T]) TouchAhead(first, end int) {
	k := bits.Len(uint(first)) - 1
	c := &a.chunks[k]
	pageOf := func(record int) int { return (record - 1<<k) * c.stride * sizeOf[T]() / hugePage }
	size, ahead := budget.Bytes(c.values), (pageOf(end)+1)*hugePage
	if pageOf(first) != pageOf(end) && ahead < size && a.mayBeHuge(int64(size)) {
		touch(unsafe.Add(unsafe.Pointer(unsafe.SliceData(c.values)), ahead))
	}
}

// Pages returns the number of huge pages that a block from Allocate fills.
func Pages[T any](block []T) int { return budget.Bytes(block) / hugePage }

// TouchPage has the system clear one of those pages now. Threads that are about to
// write all over a block should first share out its pages, or each would clear them all.
func TouchPage[T any](block []T, page int) {
	touch(unsafe.Add(unsafe.Pointer(unsafe.SliceData(block)), page*hugePage))
}
