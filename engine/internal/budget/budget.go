// Package budget limits the time, the work and the memory of a check.
//
// Every long computation in the engine takes a *Budget. It counts its steps and announces its
// allocations, usually through a Meter, and stops when the budget says so. Counting is also where
// the portfolio switches between techniques, so code that counts needs nothing else to take turns,
// and must hold no lock while it counts. Turns and allowances go by counted work and not by the
// clock, so a check does the same on a fast machine as on a slow or a busy one.
package budget

import (
	"context"
	"errors"
	"math"
	"sync/atomic"
)

var (
	// ErrMemory is returned when a reservation would pass the memory limit.
	ErrMemory = errors.New("memory limit reached")
	// ErrSize is wrapped by errors that report one of the engine's documented size limits.
	ErrSize = errors.New("size limit reached")
	// ErrSpent ends an attempt that has used up the work that Allow gave it.
	ErrSpent = errors.New("the allowance of work is spent")
)

// IsLimit reports whether err is a limit on memory or size, after which another technique may still succeed.
func IsLimit(err error) bool { return errors.Is(err, ErrMemory) || errors.Is(err, ErrSize) }

// Work is an amount of computation. One unit takes roughly a nanosecond on a current processor.
type Work int64

// Amounts of work, named for how long they roughly take.
const (
	Microsecond Work = 1000
	Millisecond      = 1000 * Microsecond
	Second           = 1000 * Millisecond
)

// Budget is what one task may use. Goroutines may share it.
type Budget struct {
	*memory
	*repetition
	// ctx only cancels.
	ctx context.Context
	// takeTurn is told of all work, and may make the caller wait.
	takeTurn func(Work)
	phase    atomic.Pointer[Phase]
	leading  atomic.Pointer[func() *Budget]
	// standing is nil outside a task. sharing is set during Share.
	standing *Standing
	sharing  atomic.Pointer[sharing]

	// A budget that Allow made has a parent, and ends when done reaches allowed.
	parent  *Budget
	allowed Work
	done    atomic.Int64
	// total is set if the budget comes from Capped.
	total *total
}

// New returns a budget that ends with ctx, and holds at most so many bytes. With 0 it only counts them.
func New(ctx context.Context, bytes int64) *Budget {
	return &Budget{memory: &memory{most: bytes}, repetition: new(repetition), ctx: ctx, takeTurn: func(Work) {}}
}

// Unlimited returns a budget that never ends.
func Unlimited() *Budget { return New(context.Background(), 0) }

// Task returns the budget of a task that shares the memory of b, and ends with ctx.
// Each time that the task reports work, takeTurn may suspend it.
func (b *Budget) Task(ctx context.Context, takeTurn func(Work)) *Budget {
	return &Budget{memory: b.memory, repetition: b.repetition, ctx: ctx, takeTurn: takeTurn, standing: b.standing, total: b.total}
}

// Allow returns a part of b that ends with ErrSpent after so much work.
func (b *Budget) Allow(work Work) *Budget {
	part := b.Task(b.ctx, b.takeTurn)
	part.parent, part.allowed = b, work
	return part
}

// Stoppable returns a part of b that ends with ErrSpent once stop has been called.
func (b *Budget) Stoppable() (part *Budget, stop func()) {
	const plenty = math.MaxInt64 / 2
	part = b.Allow(plenty)
	return part, func() { part.done.Store(plenty) }
}

// Spend reports work that has been done, lets other tasks have their turns, and returns Err.
// It costs some tens of nanoseconds, so an inner loop counts on a Meter instead.
func (b *Budget) Spend(work Work) error {
	b.steerAfter(work, 0)
	for part := b; part != nil; part = part.parent {
		if s := part.sharing.Load(); s != nil {
			var counted bool
			if work, counted = s.charge(work); !counted {
				return b.Err()
			}
		}
		part.done.Add(int64(work))
	}
	b.total.spend(work)
	b.takeTurn(work)
	return b.Err()
}

// Done returns the work that has been reported.
func (b *Budget) Done() Work { return Work(b.done.Load()) }

// Err returns why the budget has ended, or nil: the cause of a cancellation, or ErrSpent. It never waits.
func (b *Budget) Err() error {
	if b.ctx.Err() != nil {
		return context.Cause(b.ctx)
	}
	for part := b; part.parent != nil; part = part.parent {
		if part.Done() >= part.allowed {
			return ErrSpent
		}
	}
	return nil
}

// Context returns the context that cancels the budget, for code that waits on something else than work.
func (b *Budget) Context() context.Context { return b.ctx }
