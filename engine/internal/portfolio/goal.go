package portfolio

import (
	"context"
	"sync/atomic"

	"enpac/engine/internal/budget"
	"enpac/engine/internal/portfolio/schedule"
)

// Goal is a question that tasks compete to answer. Its first answer ends them all.
type Goal struct {
	*portfolio
	ctx    context.Context
	cancel context.CancelFunc
	// weight scales those of its tasks.
	weight  float64
	done    atomic.Bool
	settled func(Answer)
}

// Task says how a task is run.
type Task struct {
	// Weight is its part of the goal's time. A complete search has 1.
	Weight float64
	// Wide is set if it keeps all threads busy.
	Wide bool
	// Spare is set for an endless hunt: its share fades, and it does not keep the check going once all else has hit a limit.
	Spare bool
}

// Go starts a task. It must poll the Err method of the context that it is given, and not of one
// derived from it, since that is where it yields to the others. It may start further tasks.
func (g *Goal) Go(t Task, work func(*budget.Budget) error) {
	share := schedule.Share{Weight: g.weight * t.Weight, Threads: 1, Fading: t.Spare}
	if t.Wide {
		share.Threads = g.Threads
	}
	if !t.Spare {
		g.begin()
	}
	g.group.Go(g.ctx, share, func(b *budget.Budget) {
		err := b.Err()
		if err == nil {
			err = budget.Contain(func() error { return work(b) })
		}
		g.ended(err, !t.Spare)
	})
}

// Sub returns a goal that serves g and ends with it. settled gets its answer, and decides what that means for g.
func (g *Goal) Sub(weight float64, settled func(Answer)) *Goal {
	ctx, cancel := context.WithCancel(g.ctx)
	return &Goal{portfolio: g.portfolio, ctx: ctx, cancel: cancel, weight: g.weight * weight, settled: settled}
}

// Settle gives the goal its answer, unless it has one.
func (g *Goal) Settle(a Answer) {
	if !g.done.Swap(true) {
		// The check must not end between the old tasks' end and the start of those that take the answer on.
		g.begin()
		defer g.ended(nil, true)
		g.cancel()
		g.settled(a)
	}
}

// Abandon ends the goal's tasks without an answer.
func (g *Goal) Abandon() { g.cancel() }
