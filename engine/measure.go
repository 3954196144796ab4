package engine

import (
	"context"
	"errors"
	"fmt"
	"time"

	"enpac/engine/internal/budget"
	"enpac/engine/internal/explicit/encoding"
	"enpac/engine/internal/portfolio"
)

// measure runs work under the limits of the options. A limit is no error: the effort reports it.
func measure[T any](ctx context.Context, o Options, work func(*budget.Budget, *portfolio.Status) (T, error)) (T, Effort, error) {
	if o.Encoding != "" {
		if err := o.setEncoding(string(o.Encoding)); err != nil {
			var none T
			return none, Effort{}, fmt.Errorf("encoding cannot be %q: %w", o.Encoding, err)
		}
	}
	start, status := time.Now(), &portfolio.Status{}
	if o.Timeout > 0 {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(ctx, o.Timeout)
		defer cancel()
	}
	b := budget.New(ctx, o.Memory)
	report := func() {
		if o.Progress != nil {
			o.Progress(Progress{Phase: status.Phase(), Markings: status.Markings.Load(), MemoryBytes: b.Used(), Elapsed: time.Since(start)})
		}
	}
	value, err := supervise(ctx, report, func() (T, error) { return work(b, status) })
	effort := Effort{Markings: status.Markings.Load(), Seconds: time.Since(start).Seconds(), MemoryBytes: b.Peak(), Techniques: []string{}}
	if err != nil && errors.Is(err, context.Cause(ctx)) {
		// A caller may end the context with a cause of its own, which some phases pass on.
		err = ctx.Err()
	}
	switch {
	case errors.Is(err, context.DeadlineExceeded):
		effort.Limit, effort.Reason = LimitTime, "timeout while "+status.Phase()
	case errors.Is(err, context.Canceled):
		effort.Limit, effort.Reason = LimitCancelled, "cancelled while "+status.Phase()
	case errors.Is(err, budget.ErrMemory):
		effort.Limit, effort.Reason = LimitMemory, fmt.Sprintf("memory limit of %s reached while %s", formatBytes(o.Memory), status.Phase())
		if o.Memory <= 0 {
			effort.Reason = err.Error()
		}
	case errors.Is(err, budget.ErrSize):
		effort.Limit, effort.Reason = LimitSize, err.Error()
	default:
		return value, effort, err
	}
	return value, effort, nil
}

// searched records the search's own count. One that a limit cut off without a count keeps the last progress figure.
func (e *Effort) searched(markings int64, kind encoding.Kind) {
	if e.Encoding = Encoding(kind); markings > 0 || e.Limit == "" {
		e.Markings = markings
	}
}

// supervise runs work, reports its progress, and returns soon after ctx ends even if work does not:
// a pass over a huge net, or giving back gigabytes, may take longer. Work then ends in the background.
func supervise[T any](ctx context.Context, report func(), work func() (T, error)) (T, error) {
	const reportEvery, grace = 250 * time.Millisecond, 120 * time.Millisecond
	type outcome struct {
		value T
		err   error
	}
	done := make(chan outcome, 1)
	go func() {
		var o outcome
		o.err = budget.Contain(func() (err error) {
			if err = ctx.Err(); err == nil {
				o.value, err = work()
			}
			return err
		})
		done <- o
	}()
	ticker := time.NewTicker(reportEvery)
	defer ticker.Stop()
	var late <-chan time.Time
	for ended := ctx.Done(); ; {
		select {
		case o := <-done:
			return o.value, o.err
		case <-ticker.C:
			report()
		case <-ended:
			ended, late = nil, time.After(grace)
		case <-late:
			var none T
			return none, ctx.Err()
		}
	}
}
