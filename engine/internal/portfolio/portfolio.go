// Package portfolio decides a formula: by the paper's method alone, or by running
// the techniques beyond it in turns, under one budget, until one has the answer.
package portfolio

import (
	"context"
	"errors"
	"sync"
	"sync/atomic"

	"enpac/engine/internal/budget"
	"enpac/engine/internal/explicit/encoding"
	"enpac/engine/internal/portfolio/schedule"
	"enpac/engine/internal/question"
	"enpac/engine/petri"
)

// Config holds the settings of one check.
type Config struct {
	Packing question.Packing
	// Dynamic and Heuristic are the DYN and HBA switches.
	Dynamic, Heuristic bool
	Bound, Threads     int
	Use                Techniques
	Status             *Status
}

// Status is what a running check is doing.
type Status struct {
	phase    atomic.Pointer[string]
	Markings atomic.Int64
}

// Enter names the current phase, in words that follow "while".
func (s *Status) Enter(phase string) { s.phase.Store(&phase) }

// Phase returns the current phase.
func (s *Status) Phase() string {
	if phase := s.phase.Load(); phase != nil {
		return *phase
	}
	return "preparing the net"
}

// Answer is a verdict. Beside an error, only its Work means anything.
type Answer struct {
	// Run is a counterexample in the transitions of Net, or nil if the formula holds.
	Run *petri.Run
	Net *petri.Net
	// Used are the techniques that the answer rests on.
	Used Techniques
	Work
}

// Work is the size of the search that gave an answer.
type Work struct {
	Markings, States, Edges int64
	Encoding                encoding.Kind
}

func (w Work) plus(other Work) Work {
	if other.Markings > w.Markings {
		w.Encoding = other.Encoding
	}
	return Work{w.Markings + other.Markings, w.States + other.States, w.Edges + other.Edges, w.Encoding}
}

// portfolio is the shared state of one check's tasks.
type portfolio struct {
	Config
	group *schedule.Group
	stop  context.CancelFunc

	mutex sync.Mutex
	// essential counts the tasks that are worth waiting for.
	essential int
	// largest is the largest search that ended without an answer, and failure is why a task did.
	largest Work
	failure error
}

// Solve runs start as the first task of the check's goal, and goes on until the goal is settled, b ends,
// or every essential task has ended. Then all of them have returned, and given their memory back.
func Solve(b *budget.Budget, c Config, start func(*budget.Budget, *Goal) error) (Answer, error) {
	tasks, stop := context.WithCancel(b.Context())
	defer stop()
	p := &portfolio{Config: c, group: schedule.NewGroup(b, c.Threads), stop: stop}
	var answer *Answer
	root := &Goal{portfolio: p, ctx: tasks, cancel: stop, weight: 1, settled: func(a Answer) { answer = &a }}
	root.Go(Task{Weight: 1}, func(b *budget.Budget) error { return start(b, root) })
	p.group.Wait()
	switch {
	case p.failure != nil && !isLimit(p.failure):
		return Answer{}, p.failure
	case answer != nil:
		return *answer, nil
	case b.Err() != nil:
		return Answer{Work: p.largest}, b.Err()
	case p.failure != nil:
		return Answer{Work: p.largest}, p.failure
	}
	return Answer{}, errors.New("internal error: every technique ended without an answer or a reason")
}

func isLimit(err error) bool {
	return errors.Is(err, budget.ErrMemory) || errors.Is(err, budget.ErrSize)
}

// begin counts an essential task.
func (p *portfolio) begin() {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	p.essential++
}

// ended takes the result of a task. A limit ends only that task, and any other error the check.
func (p *portfolio) ended(err error, essential bool) {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	if err != nil && !errors.Is(err, context.Canceled) && !errors.Is(err, context.DeadlineExceeded) {
		if p.failure == nil || isLimit(p.failure) {
			p.failure = err
		}
		if !isLimit(err) {
			p.stop()
		}
	}
	if essential {
		if p.essential--; p.essential == 0 {
			p.stop()
		}
	}
}

func (p *portfolio) unfinished(w Work) {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	if w.Markings > p.largest.Markings {
		p.largest = w
	}
}
