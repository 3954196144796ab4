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

func TestPortionsStayInTheirChunkAndTouchingChangesNothing(t *testing.T) {
	const block, threads, records = 256, 3, 1 << 21
	a := NewArray[uint64](1, budget.Unlimited())
	defer a.Free()
	var taken [][2]int
	for a.End() < records {
		first := a.End()
		end := first + a.Portion(block, threads)
		if err := a.Extend(end); err != nil || end%block != 0 || len(a.From(first)) < end-first {
			t.Fatalf("the portion from %d to %d: %v", first, end, err)
		}
		for i := first; i < end; i++ {
			*a.At(i) = uint64(i)
		}
		taken = append(taken, [2]int{first, end})
	}
	for _, portion := range taken {
		a.TouchAhead(portion[0], portion[1])
	}
	for i := First; i < records; i++ {
		if *a.At(i) != uint64(i) {
			t.Fatalf("record %d reads %d", i, *a.At(i))
		}
	}
	if len(taken) > records/block/4 || a.Portion(block, 1) != block {
		t.Errorf("%d threads took %d portions, and one takes %d records", threads, len(taken), a.Portion(block, 1))
	}
}
