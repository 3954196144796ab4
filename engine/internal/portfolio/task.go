package portfolio

import (
	"cmp"
	"context"
	"errors"
	"slices"
	"sync"
	"sync/atomic"

	"enpac/engine/internal/budget"
	"enpac/engine/internal/portfolio/schedule"
	"enpac/engine/internal/question"
)

// goal is a problem that tasks compete to answer. Its first answer ends them all.
type goal struct {
	*check
	ctx context.Context
	// abandon ends the goal's tasks without an answer.
	abandon context.CancelFunc
	// weight scales those of its tasks, and aside is set for them all.
	weight float64
	aside  bool
	// stake is what the promises of its tasks count for: see schedule.Share.
	stake float64
	// forProof is set if the goal is worked on in the hope that it holds, so that its hunts get a smaller share.
	forProof bool
	answered atomic.Bool
	settled  func(Result)
}

// task says how a piece of work is run.
type task struct {
	// weight is its part of the goal's work.
	weight float64
	// threads is how many it keeps busy, if more than one.
	threads int
	// endless marks a search that may never end. Its share fades, and the check does not wait for it once all else has met a limit.
	endless bool
	// aside marks work that the check could do without, and so is not what the check is said to be doing.
	aside bool
}

// check is the state that all tasks of one question share.
type check struct {
	budget *budget.Budget
	group  *schedule.Group
	stop   context.CancelFunc

	mutex sync.Mutex
	// awaited counts the tasks that are worth waiting for.
	awaited int
	// running has the tasks that have not ended by themselves.
	running []runningTask
	// largest is the largest search that ended without an answer.
	largest question.Search
	// failure is the error of the task failed: one that ends the check, or else the limit that says most.
	failure error
	failed  runningTask
}

type runningTask struct {
	task
	goal   *goal
	budget *budget.Budget
}

// runTasks calls begin with the goal of the whole check, and returns when the last task has.
func runTasks(b *budget.Budget, threads int, begin func(*goal)) (Result, error) {
	ctx, stop := context.WithCancel(b.Context())
	defer stop()
	c := &check{budget: b, group: schedule.NewGroup(b, threads), stop: stop}
	var result Result
	root := &goal{check: c, ctx: ctx, abandon: stop, weight: 1, stake: 1, settled: func(r Result) { result = r }}
	b.Delegate(c.leading)
	root.start(task{weight: 1}, func(*budget.Budget) error {
		begin(root)
		return nil
	})
	c.group.Wait()
	unanswered := Result{Answer: question.Answer{Search: c.largest}}
	switch {
	case c.failure != nil && !budget.IsLimit(c.failure):
		return Result{}, c.failure
	case result.Verdict != question.Unknown:
		return result, nil
	case b.Err() != nil:
		if c.failure != nil && !c.failed.aside && !c.failed.endless {
			unanswered.EarlierLimit = Limit{c.failure, c.failed.budget.Phase()}
		}
		return unanswered, b.Err()
	case c.failure == nil:
		return unanswered, errDeclined
	}
	b.Delegate(func() *budget.Budget { return c.failed.budget })
	return unanswered, c.failure
}

// start runs work as a task of the goal. It may start further tasks.
func (g *goal) start(t task, work func(*budget.Budget) error) {
	t.aside = t.aside || g.aside
	if !t.endless {
		g.await(1)
	}
	if t.endless && g.forProof {
		t.weight /= 4
	}
	share := schedule.Share{Weight: g.weight * t.weight, Threads: max(t.threads, 1), Stake: g.stake}
	g.group.Go(g.ctx, share, func(b *budget.Budget) {
		if t.endless {
			b.Promise(0)
		}
		if b.Err() == nil {
			g.run(runningTask{t, g, b}, work)
		}
		if !t.endless {
			g.await(-1)
		}
	})
}

// run does a task's work. A limit ends only that task, and any other error ends the check.
func (c *check) run(t runningTask, work func(*budget.Budget) error) {
	c.mutex.Lock()
	c.running = append(c.running, t)
	c.mutex.Unlock()
	err := budget.Contain(func() error { return work(t.budget) })

	c.mutex.Lock()
	defer c.mutex.Unlock()
	if c.budget.Err() == nil {
		c.running = slices.DeleteFunc(c.running, func(other runningTask) bool { return other == t })
	}
	switch {
	case err == nil, errors.Is(err, budget.ErrSpent), errors.Is(err, t.budget.Err()):
	case !budget.IsLimit(err):
		c.failure, c.failed = err, t
		c.stop()
	case c.failure == nil, budget.IsLimit(c.failure) && t.rank() >= c.failed.rank():
		c.failure, c.failed = err, t
	}
}

// rank is higher for the tasks that say more about where a check stands.
func (t task) rank() int {
	switch {
	case t.aside:
		return 0
	case t.endless:
		return 1
	}
	return 2
}

// leading returns the budget of the task whose phase is that of the check, or nil.
func (c *check) leading() *budget.Budget {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	if len(c.running) == 0 {
		return nil
	}
	return slices.MaxFunc(c.running, func(a, b runningTask) int {
		return cmp.Or(a.rank()-b.rank(), cmp.Compare(a.budget.Done(), b.budget.Done()))
	}).budget
}

// wellOnItsWay reports whether a task of the goal has done much work, and promises that this is a good part of all.
func (g *goal) wellOnItsWay() bool {
	const muchWork, goodPart = 100 * budget.Millisecond, 0.1
	g.mutex.Lock()
	defer g.mutex.Unlock()
	return slices.ContainsFunc(g.running, func(t runningTask) bool {
		return t.goal == g && t.budget.Done() >= muchWork && t.budget.Promised() >= goodPart
	})
}

// await counts the tasks that are worth waiting for, and ends the check when none is left.
func (c *check) await(tasks int) {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	c.awaited += tasks
	if c.awaited == 0 {
		c.stop()
	}
}

// awaitEndless lets the endless searches go on for as long as the budget does.
func (c *check) awaitEndless() { c.await(1) }

func (c *check) noteUnfinished(s question.Search) {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	if s.Markings >= c.largest.Markings && s.Encoding != "" {
		c.largest = s
	}
}

// subgoal returns a goal that serves g and ends with it. settled gets its answer, and decides what that means for g.
func (g *goal) subgoal(weight float64, settled func(Result)) *goal {
	ctx, cancel := context.WithCancel(g.ctx)
	return &goal{check: g.check, ctx: ctx, abandon: cancel, weight: g.weight * weight, aside: g.aside, stake: g.stake,
		forProof: g.forProof, settled: settled}
}

// settle gives the goal its answer, unless it has one.
func (g *goal) settle(r Result) {
	if g.answered.Swap(true) {
		return
	}
	// The check must not end between the end of the old tasks and the start of those that take the answer on.
	g.await(1)
	defer g.await(-1)
	g.abandon()
	g.settled(r)
}
