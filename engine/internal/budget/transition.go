package budget

import (
	"context"
	"time"
)

var start = time.Now()

func clock() int64 { return int64(time.Since(start)) }

// Poll is Spend for code that does not count its work yet: it counts the time since the last call.
func (b *Budget) Poll() error {
	if last := b.polled.Load(); last != 0 {
		return b.Spend(Work(clock() - last))
	}
	return b.Spend(0)
}

type key struct{}

// With returns a context that carries the budget, for the readers that do not take one yet.
func With(ctx context.Context, b *Budget) context.Context { return context.WithValue(ctx, key{}, b) }

// From returns the budget that With gave the context, or else one without a memory limit.
func From(ctx context.Context) *Budget {
	if b, ok := ctx.Value(key{}).(*Budget); ok {
		return b
	}
	return New(ctx, 0)
}
