package worker

import (
	"context"
	"fmt"
	"time"

	"enpac/engine/experiment/internal/plan"
	"enpac/engine/experiment/internal/record"
)

// Worker makes one run at a time in a child process, which it starts when there is none.
// Its zero value is ready for use.
type Worker struct {
	process *process
	// With inProcess there is no child, and server makes the runs.
	inProcess bool
	server    server
	// grace, if set, stands in for Grace.
	grace time.Duration
}

// settleTime is the wait before a child's death is recorded as a crash. When a job or a machine
// is shut down the child may die before its parent, and the run was then only interrupted.
const settleTime = 500 * time.Millisecond

// Run makes one run. A crash or a hang is in the record; an error means that there was no run.
func (w *Worker) Run(ctx context.Context, problem *plan.Problem, run plan.Run) (record.Record, error) {
	if ctx.Err() != nil {
		return record.Record{}, context.Cause(ctx)
	}
	if w.process == nil && !w.inProcess {
		var err error
		if w.process, err = start(); err != nil {
			return record.Record{}, fmt.Errorf("cannot start a worker process: %w", err)
		}
	}
	result := problem.NewRecord(run)
	r := request{*problem.Net, problem.Formula, *run.Config, result}
	if w.inProcess {
		w.runInProcess(ctx, r, &result)
	} else {
		w.process.send(r)
		w.await(ctx, &result, run.Config.Timeout)
	}
	if ctx.Err() != nil {
		return record.Record{}, context.Cause(ctx)
	}
	result.Node, result.Machine, result.Finished = node(), Machine(), time.Now().UTC().Truncate(time.Millisecond)
	return result, nil
}

// runInProcess records a panic as the crash that it would be in a child.
func (w *Worker) runInProcess(ctx context.Context, r request, result *record.Record) {
	defer func() {
		if cause := recover(); cause != nil {
			w.server = server{}
			result.Outcome, result.Reason = record.Crashed, fmt.Sprint("panic: ", cause)
		}
	}()
	*result = w.server.run(ctx, r, func(reply) {})
}

// await fills in the result, unless ctx ends first.
func (w *Worker) await(ctx context.Context, result *record.Record, timeout time.Duration) {
	var checkStart time.Time
	measureUnfinished := func() {
		if !checkStart.IsZero() {
			result.Seconds, result.Timings = time.Since(checkStart).Seconds(), 1
		}
	}
	overdue := w.overdueTimer(atLeast(timeout, leastReadLimit))
	var kill <-chan time.Time
	for {
		select {
		case <-ctx.Done():
			w.Close()
			return
		case <-overdue:
			// If this process was suspended, the reply may already be waiting, so do not kill at once.
			kill = time.After(settleTime)
		case <-kill:
			measureUnfinished()
			w.Close()
			result.Outcome, result.Reason = record.Hung, "the worker did not stop at its time limit, and was killed"
			return
		case r, alive := <-w.process.replies:
			switch {
			case !alive:
				measureUnfinished()
				dead := w.process
				w.Close()
				result.Outcome, result.Reason = dead.exitCause()
				Sleep(ctx, settleTime)
				return
			case r.Checking:
				checkStart, result.LoadSeconds, overdue, kill = time.Now(), r.LoadSeconds, w.overdueTimer(timeout), nil
			default:
				*result = *r.Record
				if r.StillWorking {
					w.Close()
				}
				return
			}
		}
	}
}

// overdueTimer fires when a step has overrun its limit by the grace period, and never if the limit is zero.
func (w *Worker) overdueTimer(limit time.Duration) <-chan time.Time {
	switch {
	case limit == 0:
		return nil
	case w.grace > 0:
		return time.After(limit + w.grace)
	}
	// The sum overflows for a timeout of centuries.
	return time.After(max(limit, limit+Grace(limit)))
}

// Close ends the child process.
func (w *Worker) Close() {
	if w.process != nil {
		w.process.stop()
		w.process = nil
	}
}

// Sleep waits for a time, and reports false if ctx ends first.
func Sleep(ctx context.Context, duration time.Duration) bool {
	select {
	case <-ctx.Done():
		return false
	case <-time.After(duration):
		return true
	}
}
