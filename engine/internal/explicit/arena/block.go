// Package arena holds the search's large arrays. They grow without copying, count against the
// check's budget, and go back to the system as soon as they are freed.
//
// Large blocks lie outside Go's heap, where the garbage collector would not see a pointer.
// So the package panics on a type that has one, however little of it is asked for.
package arena

import (
	"fmt"
	"reflect"
	"slices"
	"unsafe"

	"enpac/engine/internal/budget"
)

// Below this size a block comes from the Go heap, which is quicker than a system call.
const smallBlock = 128 << 10

// Huge pages make look-ups quicker, but each is resident as soon as one byte of it is used.
const hugePage = 2 << 20

// Allocate returns n zero values. Pass the same slice and budget to Free.
func Allocate[T any](n int, b *budget.Budget) ([]T, error) {
	bytes := int64(n * sizeOf[T]())
	if err := b.ReserveMapped(bytes); err != nil {
		return nil, err
	}
	block, err := newBlock[T](n, true)
	if err != nil {
		b.ReleaseMapped(bytes)
	}
	return block, err
}

// Free gives back a block from Allocate. Nothing may use it afterwards.
func Free[T any](block []T, b *budget.Budget) {
	b.ReleaseMapped(int64(budget.Bytes(block)))
	freeBlock(block)
}

func newBlock[T any](n int, huge bool) ([]T, error) {
	if t := reflect.TypeFor[T](); hasPointers(t) {
		panic(fmt.Sprintf("the arena cannot hold %v, which has pointers", t))
	}
	bytes := n * sizeOf[T]()
	if bytes < smallBlock {
		return make([]T, n), nil
	}
	memory, err := mapMemory(bytes, huge)
	if err != nil {
		return nil, fmt.Errorf("%w: the system refused %d bytes: %w", budget.ErrMemory, bytes, err)
	}
	return unsafe.Slice((*T)(unsafe.Pointer(unsafe.SliceData(memory))), n), nil
}

func freeBlock[T any](block []T) {
	if bytes := budget.Bytes(block); bytes >= smallBlock {
		unmapMemory(unsafe.Slice((*byte)(unsafe.Pointer(unsafe.SliceData(block))), bytes))
	}
}

func hasPointers(t reflect.Type) bool {
	if t.Kind() == reflect.Array {
		return hasPointers(t.Elem())
	}
	if t.Kind() == reflect.Struct {
		return slices.ContainsFunc(reflect.VisibleFields(t), func(f reflect.StructField) bool { return hasPointers(f.Type) })
	}
	return t.Kind() > reflect.Complex128 // Booleans and numbers come first.
}

func sizeOf[T any]() int { return int(reflect.TypeFor[T]().Size()) }
