// Package arena holds the search's large, pointer-free arrays. They grow without copying,
// count against the check's b, and go back to the system when they are freed.
package arena

import (
	"fmt"
	"unsafe"

	"enpac/engine/internal/budget"
)

// Below this size a block comes from the Go heap, which is quicker than a system call.
const smallBlock = 128 << 10

// Allocate returns n zero values of a type without pointers. Pass the same slice and budget to Free.
func Allocate[T any](n int, b *budget.Budget) ([]T, error) {
	bytes := n * sizeOf[T]()
	if err := b.Reserve(int64(bytes)); err != nil {
		return nil, err
	}
	if bytes < smallBlock {
		return make([]T, n), nil
	}
	memory, err := mapMemory(bytes)
	if err != nil {
		b.Release(int64(bytes))
		return nil, fmt.Errorf("%w: the system refused %d bytes: %w", budget.ErrMemory, bytes, err)
	}
	return unsafe.Slice((*T)(unsafe.Pointer(unsafe.SliceData(memory))), n), nil
}

// Free gives back a block from Allocate. Nothing may use it afterwards.
func Free[T any](block []T, b *budget.Budget) {
	bytes := len(block) * sizeOf[T]()
	b.Release(int64(bytes))
	if bytes >= smallBlock {
		unmapMemory(unsafe.Slice((*byte)(unsafe.Pointer(unsafe.SliceData(block))), bytes))
	}
}

func sizeOf[T any]() int {
	var value T
	return int(unsafe.Sizeof(value))
}
