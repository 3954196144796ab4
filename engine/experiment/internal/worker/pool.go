package worker

import (
	"context"
	"fmt"
	"sync"

	"enpac/engine/experiment/internal/plan"
	"enpac/engine/experiment/internal/record"
)

// Pool is the executor for this machine.
type Pool struct {
	// Jobs is the number of runs at a time.
	Jobs int
	// InProcess makes the runs in this process, for a program that cannot be started as a worker.
	InProcess bool
}

// Execute implements plan.Executor.
func (p Pool) Execute(ctx context.Context, problems []plan.Problem, sink plan.Sink) error {
	type job struct {
		problem *plan.Problem
		run     plan.Run
	}
	total := plan.CountRuns(problems)
	runs := make(chan job, total)
	for i := range problems {
		for _, run := range problems[i].Runs {
			runs <- job{&problems[i], run}
		}
	}
	close(runs)

	ctx, fail := context.WithCancelCause(ctx)
	defer fail(nil)
	var workers sync.WaitGroup
	for range min(p.Jobs, total) {
		workers.Go(func() {
			w := Worker{inProcess: p.InProcess}
			defer w.Close()
			for r := range runs {
				sink.Status(fmt.Sprintf("%s, %s, %s", r.problem.Net.Name, r.problem.Formula.Name, r.run.Config.Preset))
				result, err := w.Run(ctx, r.problem, r.run)
				if p.InProcess && p.Jobs > 1 {
					// Runs that share a process have no peak of their own.
					result.PeakRSSBytes = 0
				}
				if err == nil {
					err = sink.Store([]record.Record{result})
				}
				if err != nil {
					fail(err)
					return
				}
			}
		})
	}
	workers.Wait()
	return context.Cause(ctx)
}
