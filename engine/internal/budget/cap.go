package budget

import (
	"cmp"
	"context"
	"errors"
	"sync/atomic"
)

// ErrCapped ends a budget that Capped has made, once its work is used up.
var ErrCapped = errors.New("the most work is done")

// total is the work that is left to a budget and all its tasks together.
type total struct {
	left   atomic.Int64
	cancel context.CancelCauseFunc
	// cause is set by Curtail.
	cause error
	// outer is set by Nested. The memory's mutex guards kept.
	outer *Budget
	kept  []keptValue
}

// Capped returns a budget that shares the memory of b, and is cancelled with ErrCapped after so much work.
// Unlike an allowance, that counts the work of its tasks too, so it can bound a whole check. The caller must call release.
func (b *Budget) Capped(work Work) (capped *Budget, release func()) {
	ctx, cancel := context.WithCancelCause(b.ctx)
	capped = b.Task(ctx, b.takeTurn)
	capped.total = &total{cancel: cancel}
	capped.total.left.Store(int64(work))
	return capped, func() { cancel(nil) }
}

func (t *total) spend(work Work) {
	if t == nil {
		return
	}
	if t.left.Add(-int64(work)) <= 0 {
		t.cancel(cmp.Or(t.cause, ErrCapped))
	}
	if t.outer == nil {
		return
	}
	if err := t.outer.Spend(work); err != nil {
		t.cancel(err)
	}
}
