package arena

import (
	"math/bits"

	"enpac/engine/internal/budget"
)

// Stack is an Array of single values that grows and shrinks at its top. Its indices start at First.
type Stack[T any] struct {
	Array[T]
	// Next is the index that the next Push fills. Lowering it pops.
	Next int
}

// NewStack returns an empty stack.
func NewStack[T any](b *budget.Budget) *Stack[T] {
	return &Stack[T]{Array: Array[T]{stride: 1, end: First, budget: b}, Next: First}
}

// Len returns the number of values.
func (s *Stack[T]) Len() int { return s.Next - First }

// Top returns the last value.
func (s *Stack[T]) Top() *T { return s.At(s.Next - 1) }

// Pop removes the last value and returns it.
func (s *Stack[T]) Pop() T {
	s.Next--
	return *s.At(s.Next)
}

// Push adds a value.
func (s *Stack[T]) Push(value T) error {
	if s.Next == s.end {
		if err := s.makeRoom(s.Next + 1); err != nil {
			return err
		}
	}
	*s.At(s.Next) = value
	s.Next++
	return nil
}

// PushRun adds n contiguous values, after a gap if they do not fit their chunk, and returns the first one's index.
func (s *Stack[T]) PushRun(n int) (int, error) {
	start := s.Next
	for start+n > 1<<bits.Len(uint(start)) {
		start = 1 << bits.Len(uint(start))
	}
	if start+n > s.end {
		if err := s.makeRoom(start + n); err != nil {
			return 0, err
		}
	}
	s.Next = start + n
	return start, nil
}

// makeRoom extends in steps that are small beside the stack, so that the budget's count stays close.
func (s *Stack[T]) makeRoom(end int) error {
	return s.Extend(end + min(end/8, 4096))
}
