// Package schedule shares a number of threads among tasks, by weight.
//
// A task is an ordinary function that reports its work to a budget. When its turn is used up, that
// report does not return until its next turn. So a search needs no code to be suspended and resumed,
// and loses nothing when it is. The next turn goes to the task that has had the least work for its
// weight, as in start-time fair queueing (Goyal, Vin and Cheng, 1996). No clock is read, so on one
// thread the tasks interleave in the same way in every run.
//
// Shares also follow what a task promises (see budget.Promise). One whose end is in sight goes first, once the others have
// had a small part of all the work that it expects to take. So they keep their chance of a much quicker answer,
// and delay it only by that part. The weight of a task that sees no end fades.
//
// A check uses one thread until it has done budget.SoloWork, so one that ends by then has the same result
// on any number. After that tasks run side by side, those with several threads widen, and the result may vary.
// A task that is alone has no race to win or lose, and so may widen at once: see budget.Alone.
package schedule

import (
	"context"
	"slices"
	"sync"
	"sync/atomic"

	"enpac/engine/internal/budget"
)

// Turns start short, so that whichever task has a quick answer soon gives it, and grow with the work done.
const shortestTurn, longestTurn = 300 * budget.Microsecond, 20 * budget.Millisecond

// A task counts as alone only once it has done leastAlone, since more threads gain nothing on less.
const leastAlone = 10 * budget.Millisecond

// patience is the work that the others get before a task that promises an end, as a part of all that it expects to take.
const patience = 0.25

// A promise below weakPromise is often false. So its turns are only an advance on those of the task's weight.
const weakPromise = 0.15

// Group is a set of tasks that take turns.
type Group struct {
	budget *budget.Budget
	tasks  sync.WaitGroup

	mutex sync.Mutex
	// The reserved threads become free when the check has done its solo work.
	freeThreads, reservedThreads int
	running, waiting             []*task
	// done is the work of all finished turns, but for those of a task that was alone.
	done budget.Work
	// byWeight is the work of the finished turns that were not given for a promise.
	byWeight int64
	// virtualTime is the weighted work of the task that last got a turn. New tasks start from it.
	virtualTime float64
}

// NewGroup returns a group whose tasks run on so many threads, and share the memory of b.
func NewGroup(b *budget.Budget, threads int) *Group {
	g := &Group{budget: b, freeThreads: 1, reservedThreads: threads - 1}
	g.countTurn(0)
	return g
}

// Share is what a task gets.
type Share struct {
	// Weight sets its part of the work.
	Weight float64
	// Threads is how many it can keep busy: at least one, and no more than the group has.
	Threads int
	// Stake is how much of the question its end would settle, up to 1. Its promises count for that much.
	Stake float64
}

type task struct {
	Share
	group *Group
	// The turn ends when done reaches turnEnd.
	done, turnEnd atomic.Int64
	standing      budget.Standing

	// The rest is guarded by the group's mutex. turn is nil while the task runs, and is closed when it may.
	turn        chan struct{}
	turnStart   int64
	turnThreads int
	// promising is set for a turn that was given for a promise. The other turns count in byWeight.
	promising    bool
	byWeight     int64
	weightedWork float64
}

// Go starts a task, whose budget ends with ctx. Even then the task waits for its turns, in which it cleans up.
// Tasks that start together take their first turns in the order in which they were started.
func (g *Group) Go(ctx context.Context, share Share, work func(*budget.Budget)) {
	t := &task{Share: share, group: g}
	g.mutex.Lock()
	t.weightedWork = g.virtualTime
	firstTurn := g.enqueue(t)
	g.mutex.Unlock()
	g.tasks.Go(func() {
		defer t.finish()
		<-firstTurn
		b := g.budget.Task(ctx, t.takeTurn)
		b.Follow(&t.standing)
		work(b)
	})
}

// Wait returns when all tasks have.
func (g *Group) Wait() { g.tasks.Wait() }

// takeTurn counts work, and waits for the task's next turn if this one is over.
// Each goroutine of a task with several threads comes here, and the first one ends the turn.
func (t *task) takeTurn(work budget.Work) {
	if t.done.Add(int64(work)) < t.turnEnd.Load() {
		return
	}
	g := t.group
	g.mutex.Lock()
	turn := t.turn
	if turn == nil && t.done.Load() >= t.turnEnd.Load() {
		g.endTurn(t)
		turn = g.enqueue(t)
	}
	g.mutex.Unlock()
	if turn != nil {
		<-turn
	}
}

// weight falls to a quarter while the task sees no end: the longer it has failed, the less it is likely to succeed.
func (t *task) weight() float64 {
	if t.standing.Hopeless() {
		return t.Weight / min(1+float64(t.done.Load())/float64(budget.Second), 4)
	}
	return t.Weight
}

// due reports whether the others have had all the work that the task's promise leaves them.
func (t *task) due() bool {
	others := float64(t.group.byWeight - t.byWeight)
	return others*t.Stake*t.standing.Promised() > patience*float64(t.done.Load())
}

func (t *task) finish() {
	g := t.group
	g.mutex.Lock()
	defer g.mutex.Unlock()
	g.endTurn(t)
	g.dispatch()
}

func (g *Group) endTurn(t *task) {
	done := t.done.Load()
	if !t.promising || t.standing.Promised() < weakPromise {
		t.weightedWork += float64(done-t.turnStart) / t.weight()
	}
	if !t.promising {
		t.byWeight += done - t.turnStart
		g.byWeight += done - t.turnStart
	}
	if t.standing.Width() != budget.Alone {
		g.done += budget.Work(done - t.turnStart)
	}
	g.countTurn(budget.Work(done - t.turnStart))
	t.turnStart = done
	g.freeThreads += t.turnThreads
	g.running = slices.DeleteFunc(g.running, func(other *task) bool { return other == t })
}

func (g *Group) countTurn(work budget.Work) {
	if g.budget.CountTurn(work) {
		g.freeThreads += g.reservedThreads
		g.reservedThreads = 0
	}
}

// threadsFor returns how many threads the task's next turn takes.
func (g *Group) threadsFor(t *task) int {
	if g.reservedThreads > 0 {
		return 1
	}
	return t.Threads
}

// widthOf returns the width of the turn that the task has just been given.
func (g *Group) widthOf(t *task) budget.Width {
	switch {
	case len(g.running)+len(g.waiting) == 1 && budget.Work(t.done.Load()) >= leastAlone:
		return budget.Alone
	case t.turnThreads > 1:
		return budget.Wide
	}
	return budget.Narrow
}

// enqueue puts the task in line, and returns the channel that is closed when its turn comes.
func (g *Group) enqueue(t *task) chan struct{} {
	turn := make(chan struct{})
	t.turn = turn
	at := 0
	for at < len(g.waiting) && g.waiting[at].weightedWork <= t.weightedWork {
		at++
	}
	g.waiting = slices.Insert(g.waiting, at, t)
	g.dispatch()
	return turn
}

// dispatch gives the free threads to the tasks that are due, and then to those at the head of the line.
func (g *Group) dispatch() {
	for len(g.waiting) > 0 {
		next := max(slices.IndexFunc(g.waiting, (*task).due), 0)
		t := g.waiting[next]
		if g.threadsFor(t) > g.freeThreads {
			break
		}
		g.waiting, g.running = slices.Delete(g.waiting, next, next+1), append(g.running, t)
		t.promising = next > 0
		if !t.promising {
			g.virtualTime = max(g.virtualTime, t.weightedWork)
		}
		t.turnThreads = g.threadsFor(t)
		g.freeThreads -= t.turnThreads
		width := g.widthOf(t)
		t.standing.SetWidth(width)
		if width == budget.Wide || len(g.running) > 1 {
			g.budget.Vary()
		}
		done := g.done
		if width == budget.Alone {
			done += budget.Work(t.done.Load())
		}
		length := min(max(done/32, shortestTurn), longestTurn)
		t.turnEnd.Store(t.done.Load() + int64(length)*int64(t.turnThreads))
		close(t.turn)
		t.turn = nil
	}
	if len(g.waiting) > 0 && g.freeThreads > 0 {
		// The next task needs more threads than are free. The running turns end now, so that none idles.
		for _, t := range g.running {
			t.turnEnd.Store(0)
		}
	}
}
