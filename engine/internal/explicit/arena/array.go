package arena

import (
	"math/bits"

	"enpac/engine/internal/budget"
)

// First is the lowest index of an Array, which leaves 0 free to mean "none".
const First = 256

// Array is a list of records. Those of one chunk have the same number of values, and they never move.
// Chunk k holds the indices from 2^k up to 2^(k+1), so an aligned run of up to First records is contiguous.
type Array[T any] struct {
	chunks [64]chunk[T]
	// stride is that of the records to come.
	stride   int
	end      int
	reserved int64
	budget   *budget.Budget
}

type chunk[T any] struct {
	values []T
	stride int
}

// NewArray returns an empty array whose records have stride values each.
// Record 0 is a blank that can be read, so that "none" needs no branch.
func NewArray[T any](stride int, b *budget.Budget) *Array[T] {
	a := &Array[T]{stride: stride, end: First, budget: b}
	a.chunks[0] = chunk[T]{make([]T, stride), stride}
	return a
}

// From returns the values from record i to the end of its chunk.
func (a *Array[T]) From(i int) []T {
	k := bits.Len(uint(i)|1) - 1
	c := &a.chunks[k&63]
	return c.values[i&^(1<<(k&63))*c.stride:]
}

// Record returns the values of record i.
func (a *Array[T]) Record(i int) []T {
	k := bits.Len(uint(i)|1) - 1
	c := &a.chunks[k&63]
	return c.values[i&^(1<<(k&63))*c.stride:][:c.stride]
}

// At returns the first value of record i.
func (a *Array[T]) At(i int) *T {
	k := bits.Len(uint(i)|1) - 1
	c := &a.chunks[k&63]
	return &c.values[i&^(1<<(k&63))*c.stride]
}

// Locate is At for many records.
func (a *Array[T]) Locate(indices []uint32, firsts []*T) {
	firsts = firsts[:len(indices)]
	for n, i := range indices {
		firsts[n] = a.At(int(i))
	}
}

// Stride returns the number of values in record i.
func (a *Array[T]) Stride(i int) int { return a.chunks[(bits.Len(uint(i)|1)-1)&63].stride }

// End returns the first index that is not usable yet.
func (a *Array[T]) End() int { return a.end }

// Bytes returns the memory that the usable records take.
func (a *Array[T]) Bytes() int64 { return a.reserved }

// SetStride sets the number of values in the records from End on, which must be the start of a chunk.
func (a *Array[T]) SetStride(stride int) { a.stride = stride }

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
		if a.chunks[k].values != nil {
			continue
		}
		values, err := newBlock[T](a.stride<<k, a.mayBeHuge(a.bytes(1<<k)))
		if err != nil {
			a.budget.ReleaseMapped(bytes)
			return err
		}
		a.chunks[k] = chunk[T]{values, a.stride}
	}
	a.end, a.reserved = end, a.reserved+bytes
	return nil
}

// mayBeHuge reports whether a chunk gets huge pages. The rest of such a page
// does take memory, so that must be little beside the chunk or beside the limit.
func (a *Array[T]) mayBeHuge(chunkBytes int64) bool {
	return chunkBytes >= 8*hugePage || a.budget.Limit() == 0 || a.budget.Limit() >= 512*hugePage
}

// Free gives the memory back and leaves the array empty.
func (a *Array[T]) Free() {
	for k := 1; k < len(a.chunks); k++ {
		freeBlock(a.chunks[k].values)
		a.chunks[k] = chunk[T]{}
	}
	a.budget.ReleaseMapped(a.reserved)
	a.end, a.reserved = First, 0
}

func (a *Array[T]) bytes(records int) int64 { return int64(records * a.stride * sizeOf[T]()) }
