package budget

// A check often ends before some work on the net does, such as its invariants or its diagram, and the next check would start
// that work anew. In an examination it is a job instead: a coroutine that runs only in the turns of the tasks that ask for its
// result, and at their cost. Between those it is suspended, so it goes on where the last check has left it.

import (
	"context"
	"errors"
	"iter"
	"sync"
)

// ErrAlone says that the work cannot be shared, because the check is no part of an examination or memory is short.
var ErrAlone = errors.New("the work is not shared")

// instalment is how much a job works before the task that pays for it counts that work.
const instalment = 50 * Microsecond

type job struct {
	budget *Budget
	cancel context.CancelFunc

	// mutex is held during an instalment, and guards the rest.
	mutex    sync.Mutex
	resume   func() (Work, bool)
	stop     func()
	finished bool
	value    any
	bytes    int
	err      error
}

// Continue returns the value that build makes, with its bytes. It goes on with the job of that key, and starts one only if there is none.
// If b ends first, the job waits for the next caller. Build must stay on one goroutine, and gets a budget with the seed 0.
func Continue[K comparable, V any](b *Budget, key K, build func(*Budget) (V, int, error)) (value V, bytes int, err error) {
	return continueJob(b, key, build, 0)
}

// ContinueShared is Continue for work that would otherwise be done under Share. Its start costs nothing, but only once.
func ContinueShared[K comparable, V any](b *Budget, key K, build func(*Budget) (V, int, error)) (value V, bytes int, err error) {
	return continueJob(b, key, build, uncountedWork)
}

func continueJob[V any](b *Budget, key any, build func(*Budget) (V, int, error), uncounted Work) (value V, bytes int, err error) {
	c := b.commons
	if c == nil {
		return value, 0, ErrAlone
	}
	if b.ctx.Err() != nil {
		// This may be a job that is being dropped, and must start no other.
		return value, 0, b.Err()
	}
	j := c.job(b, key, func(own *Budget) (any, int, error) { return build(own) })
	for err = b.Err(); !j.over(); {
		if err != nil {
			return value, 0, err
		}
		work := j.advance()
		b.Enter(j.budget.Phase())
		if j.budget.Refused() {
			// The value may come out weaker than one that the check could make by itself.
			c.forget(key, j)
		}
		if j.budget.Done() <= uncounted {
			err = b.Err()
		} else {
			err = b.Spend(work)
		}
	}
	j.mutex.Lock()
	defer j.mutex.Unlock()
	value, _ = j.value.(V)
	return value, j.bytes, j.err
}

// job returns the job of that key, which does no work before its first instalment.
func (c *Commons) job(b *Budget, key any, build func(*Budget) (any, int, error)) *job {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	if j := c.jobs[key]; j != nil {
		return j
	}
	j := &job{budget: c.newBudget(b)}
	j.budget.ctx, j.cancel = context.WithCancel(context.Background())
	j.resume, j.stop = iter.Pull(func(pause func(Work) bool) {
		var unpaid Work
		j.budget.takeTurn = func(work Work) {
			unpaid += work
			if unpaid >= instalment {
				pause(unpaid)
				unpaid = 0
			}
		}
		j.err = Contain(func() (err error) {
			j.value, j.bytes, err = build(j.budget)
			return err
		})
		// From now on the job holds nothing but its value.
		j.budget.values = nil
		j.budget.used.Store(int64(j.bytes))
	})
	c.put(key, j)
	return j
}

// advance runs one instalment, and returns its work.
func (j *job) advance() Work {
	j.mutex.Lock()
	defer j.mutex.Unlock()
	work, unfinished := j.resume()
	j.finished = !unfinished
	return work
}

func (j *job) over() bool {
	j.mutex.Lock()
	defer j.mutex.Unlock()
	return j.finished
}

// forget drops one job, so that a later check may start it anew.
func (c *Commons) forget(key any, j *job) {
	j.drop()
	c.mutex.Lock()
	defer c.mutex.Unlock()
	if c.jobs[key] == j {
		delete(c.jobs, key)
	}
}

// drop ends the job, and returns when it has given its memory back. Those who wait for it get ErrAlone.
func (j *job) drop() {
	if j.cancel == nil {
		return
	}
	j.cancel()
	j.mutex.Lock()
	defer j.mutex.Unlock()
	j.stop()
	j.finished, j.value, j.bytes, j.err = true, nil, 0, ErrAlone
}
