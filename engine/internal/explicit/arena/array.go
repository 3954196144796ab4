package arena

import (
	"math/bits"

	"enpac/engine/internal/budget"
)

// First is the lowest index of an Array, which leaves 0 free to mean "none".
const First = 256

// Array is a list of records of a fixed number of values. Records never move.
// Chunk k holds the indices from 2^k up to 2^(k+1), so an aligned run of up to First records is contiguous.
type Array[T any] struct {
	chunks [64][]T
	stride int
	end    int
	budget *budget.Budget
}

// NewArray returns an empty array whose records have stride values each.
// Record 0 is a blank that can be read, so that "none" needs no branch.
func NewArray[T any](stride int, b *budget.Budget) *Array[T] {
	a := &Array[T]{stride: stride, end: First, budget: b}
	a.chunks[0] = make([]T, stride)
	return a
}

// From returns the values from record i to the end of its chunk.
func (a *Array[T]) From(i int) []T {
	k := bits.Len(uint(i)|1) - 1
	return a.chunks[k&63][i&^(1<<(k&63))*a.stride:]
}

// At returns the first value of record i.
func (a *Array[T]) At(i int) *T {
	k := bits.Len(uint(i)|1) - 1
	return &a.chunks[k&63][i&^(1<<(k&63))*a.stride]
}

// End returns the first index that is not usable yet.
func (a *Array[T]) End() int { return a.end }

// Extend makes the records below end usable, as zeros. Other goroutines may use older records meanwhile.
func (a *Array[T]) Extend(end int) error {
	if end <= a.end {
		return nil
	}
	bytes := a.bytes(end - a.end)
	if err := a.budget.ReserveMapped(bytes); err != nil {
		return err
	}
	// The untouched rest of a chunk takes no memory, so it is not counted.
	for k := bits.Len(uint(a.end - 1)); 1<<k < end; k++ {
		if a.chunks[k] != nil {
			continue
		}
		// The rest of a huge page does take memory, so that must be little beside the chunk or beside the limit.
		huge := a.bytes(1<<k) >= 8*hugePage || a.budget.Limit() == 0 || a.budget.Limit() >= 512*hugePage
		chunk, err := newBlock[T](a.stride<<k, huge)
		if err != nil {
			a.budget.ReleaseMapped(bytes)
			return err
		}
		a.chunks[k] = chunk
	}
	a.end = end
	return nil
}

// Free gives the memory back and leaves the array empty.
func (a *Array[T]) Free() {
	for k := 1; k < len(a.chunks); k++ {
		freeBlock(a.chunks[k])
		a.chunks[k] = nil
	}
	a.budget.ReleaseMapped(a.bytes(a.end - First))
	a.end = First
}

func (a *Array[T]) bytes(records int) int64 { return int64(records * a.stride * sizeOf[T]()) }
