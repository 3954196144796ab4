package worker

import (
	"context"
	"fmt"
	"slices"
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
		runs    []plan.Run
	}
	total := plan.CountRuns(problems)
	jobs := make(chan job, total)
	for i := range problems {
		parts := rounds(problems[i].Runs)
		if p.Jobs > 1 {
			// Whole rounds could leave workers idle, and runs that share the machine disturb each other anyway.
			parts = slices.Collect(slices.Chunk(problems[i].Runs, 1))
		}
		for _, runs := range parts {
			jobs <- job{&problems[i], runs}
		}
	}
	close(jobs)

	ctx, fail := context.WithCancelCause(ctx)
	defer fail(nil)
	var workers sync.WaitGroup
	for range min(p.Jobs, total) {
		workers.Go(func() {
			w := Worker{inProcess: p.InProcess}
			defer w.Close()
			for j := range jobs {
				if err := p.round(ctx, &w, j.problem, sink).play(j.runs); err != nil {
					fail(err)
					return
				}
			}
		})
	}
	workers.Wait()
	return context.Cause(ctx)
}

func (p Pool) round(ctx context.Context, w *Worker, problem *plan.Problem, sink plan.Sink) *round {
	return &round{
		patience: patience,
		runOnce: func(run plan.Run) (record.Record, error) {
			sink.Status(fmt.Sprintf("%s, %s, %s", problem.Net.Name, problem.Formula.Name, run.Config.Preset))
			return w.Run(ctx, problem, run)
		},
		store: func(_ plan.Run, result record.Record) error {
			if p.InProcess && p.Jobs > 1 {
				// Runs that share a process have no peak of their own.
				result.PeakRSSBytes = 0
			}
			return sink.Store([]record.Record{result})
		},
	}
}
