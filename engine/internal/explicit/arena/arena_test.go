package arena

import (
	"errors"
	"testing"

	"enpac/engine/internal/budget"
)

func TestStackKeepsValuesAcrossChunks(t *testing.T) {
	const n = 100_000
	b := budget.New(t.Context(), 0)
	s := NewStack[int](b)
	for i := range n {
		if err := s.Push(i); err != nil {
			t.Fatal(err)
		}
	}
	if used := b.Used(); used < 8*n || used > 9*n {
		t.Errorf("%d values count as %d bytes", n, used)
	}
	for i := n - 1; i >= 0; i-- {
		if got := s.Pop(); got != i {
			t.Fatalf("popped %d, want %d", got, i)
		}
	}
	s.Free()
	if b.Used() != 0 {
		t.Errorf("%d bytes remain", b.Used())
	}
}

func TestRunsAreContiguous(t *testing.T) {
	s := NewStack[int32](budget.Unlimited())
	defer s.Free()
	end := First
	for _, n := range []int{200, 100, 1, 5000, 3} {
		start, err := s.PushRun(n)
		if err != nil || start < end || len(s.From(start)) < n {
			t.Fatalf("a run of %d starts at %d, after one that ended at %d: %v", n, start, end, err)
		}
		end = start + n
	}
}

func TestArrayObeysTheBudget(t *testing.T) {
	a := NewArray[uint64](4, budget.New(t.Context(), 1000))
	defer a.Free()
	if err := a.Extend(First + 32); !errors.Is(err, budget.ErrMemory) || a.End() != First {
		t.Errorf("1,024 bytes of 1,000: got %v and the end %d", err, a.End())
	}
}

func TestTypesWithPointersAreRefused(t *testing.T) {
	type flat struct{ A [2]struct{ B uint32 } }
	type nested struct{ A [2]struct{ B string } }
	for i, push := range []func() error{pushOne[flat], pushOne[nested], pushOne[*int], pushOne[[]int], pushOne[error]} {
		if err := budget.Contain(push); (err == nil) != (i == 0) {
			t.Errorf("type %d: got %v", i, err)
		}
	}
}

func pushOne[T any]() error { return NewStack[T](budget.Unlimited()).Push(*new(T)) }
