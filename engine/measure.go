package engine

import (
	"context"
	"errors"
	"fmt"
	"sync/atomic"
	"time"

	"enpac/engine/internal/budget"
	"enpac/engine/internal/portfolio"
)

// solveFunc is the work on one question.
type solveFunc func(*budget.Budget, portfolio.Config) (portfolio.Result, error)

// measure runs work under the limits of the options, and returns when it has ended. A limit is no error: the effort reports it.
func measure(ctx context.Context, o Options, work solveFunc) (portfolio.Result, Effort, error) {
	if o.Encoding != "" {
		if err := o.setEncoding(string(o.Encoding)); err != nil {
			return portfolio.Result{}, Effort{}, fmt.Errorf("encoding cannot be %q: %w", o.Encoding, err)
		}
	}
	if o.Timeout > 0 {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(ctx, o.Timeout)
		defer cancel()
	}
	start, b, config := time.Now(), budget.New(ctx, o.Memory), o.config()
	defer b.Confine()()
	b.Seed(o.Seed)
	config.Paper.Stored = new(atomic.Int64)
	var result portfolio.Result
	err := reporting(func() (err error) {
		if err = b.Err(); err == nil {
			result, err = work(b, config)
		}
		return err
	}, func() {
		if o.Progress != nil {
			o.Progress(Progress{Phase: string(b.Phase()), Markings: config.Paper.Stored.Load(), MemoryBytes: b.Used(), Elapsed: time.Since(start)})
		}
	})
	effort := Effort{Markings: result.Search.Markings, Seconds: time.Since(start).Seconds(), MemoryBytes: b.Peak(),
		Encoding: Encoding(result.Search.Encoding), Techniques: []string{}}
	if err != nil && errors.Is(err, context.Cause(ctx)) {
		// A caller may end the context with a cause of its own.
		err = ctx.Err()
	}
	if effort.Limit = limitOf(err); effort.Limit == "" {
		// The default memory limit depends on what the machine has free.
		effort.MayVary = b.MayVary() || b.Refused() && o.Memory == defaultMemoryLimit()
		return result, effort, err
	}
	effort.Reason = o.reason(err, b.Phase())
	if earlier := result.EarlierLimit; earlier.Err != nil {
		effort.Reason += "; before that, " + o.reason(earlier.Err, earlier.Phase)
	}
	return result, effort, nil
}

// limitOf returns the limit that an error reports, or the empty string.
func limitOf(err error) Limit {
	switch {
	case errors.Is(err, context.DeadlineExceeded):
		return LimitTime
	case errors.Is(err, context.Canceled):
		return LimitCancelled
	case errors.Is(err, budget.ErrMemory):
		return LimitMemory
	case errors.Is(err, budget.ErrSize):
		return LimitSize
	}
	return ""
}

func (o *Options) reason(err error, phase budget.Phase) string {
	switch limit := limitOf(err); {
	case limit == LimitTime, limit == LimitCancelled:
		return fmt.Sprintf("%s while %s", limit, phase)
	case limit == LimitMemory && o.Memory > 0:
		return fmt.Sprintf("memory limit of %s reached while %s", formatBytes(o.Memory), phase)
	}
	return err.Error()
}

// reporting runs work, and meanwhile calls report a few times a second, on the caller's goroutine.
func reporting(work func() error, report func()) error {
	done := make(chan error, 1)
	go func() { done <- budget.Contain(work) }()
	ticker := time.NewTicker(250 * time.Millisecond)
	defer ticker.Stop()
	for {
		select {
		case err := <-done:
			return err
		case <-ticker.C:
			report()
		}
	}
}
