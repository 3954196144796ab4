package search

import (
	"sync"
	"sync/atomic"

	"enpac/engine/internal/budget"
	"enpac/engine/internal/explicit/store"
)

// span is the indices from first up to end.
type span struct{ first, end uint32 }

// queue passes work from busy workers to idle ones, and notices when all of them are idle.
type queue struct {
	mutex   sync.Mutex
	changed sync.Cond
	shared  [][]span
	idle    int
	// There is one worker until it calls widen, and from then on there are the most.
	workers, most int
	widen         func()
	budget        *budget.Budget
	// wanted is the number of idle workers for whom no shared work is waiting.
	wanted atomic.Int32
	// over is set when the work is done or has been stopped, with the reason in err.
	over atomic.Bool
	err  error
}

func newQueue(b *budget.Budget, most int) *queue {
	q := &queue{workers: 1, most: most, budget: b}
	q.changed.L = &q.mutex
	return q
}

func (q *queue) give(spans ...span) {
	q.mutex.Lock()
	q.shared = append(q.shared, spans)
	q.wanted.Add(-1)
	q.mutex.Unlock()
	q.changed.Signal()
}

// take waits for work. It returns none at the end.
func (q *queue) take() []span {
	q.mutex.Lock()
	defer q.mutex.Unlock()
	q.wanted.Add(1)
	q.idle++
	for len(q.shared) == 0 && !q.over.Load() {
		if q.idle == q.workers {
			q.over.Store(true)
			q.changed.Broadcast()
		} else {
			q.changed.Wait()
		}
	}
	q.idle--
	if q.over.Load() {
		return nil
	}
	spans := q.shared[0]
	q.shared = q.shared[1:]
	return spans
}

// stop ends the work. The first reason is kept.
func (q *queue) stop(err error) {
	q.mutex.Lock()
	defer q.mutex.Unlock()
	if !q.over.Swap(true) {
		q.err = err
	}
	q.changed.Broadcast()
}

// run calls work for a first worker, and for the others once the budget lets the search widen. It returns the first error.
// Each worker gets a writer of its own, so the store must have none yet.
func (q *queue) run(markings *store.Store, work func(worker int, writer *store.Writer) error) error {
	var others sync.WaitGroup
	one := func(worker int, writer *store.Writer) {
		if err := budget.Contain(func() error { return work(worker, writer) }); err != nil {
			q.stop(err)
		}
	}
	q.widen = func() {
		var writers []*store.Writer
		for ; q.workers < q.most; q.workers++ {
			writers = append(writers, markings.AddWriter())
		}
		for i, writer := range writers {
			others.Go(func() { one(i+1, writer) })
		}
	}
	one(0, markings.AddWriter())
	others.Wait()
	return q.err
}

// repeatably runs a search that may widen. The search reports whether its outcome depends on the order of its steps,
// as a run or an overflow does, and the counts of a complete search do not. If such an outcome was reached on threads that
// the task had only for being alone, one thread gets as much work as it would have had at first to reach its own.
func repeatably[T any](b *budget.Budget, threads int, search func(*budget.Budget, *queue) (outcome T, ordered bool, err error)) (T, error) {
	q := newQueue(b, threads)
	outcome, ordered, err := search(b, q)
	if q.workers == 1 || !ordered {
		return outcome, err
	}
	if b.Width() == budget.Alone && b.Err() == nil && !b.MayVary() {
		solo := b.Allow(budget.SoloWork)
		if again, _, err := search(solo, newQueue(solo, 1)); solo.Err() == nil && !budget.IsLimit(err) {
			return again, err
		}
	}
	b.Vary()
	return outcome, err
}

// producer is one worker's list of work: consecutive indices, which it fills in blocks.
// It keeps them unless another worker is idle, because a state's successors tend to be those of
// its neighbours, and so are best looked up on the core that stored them.
type producer struct {
	queue *queue
	block uint32
	spans []span
	// listed is the end of what has been listed of the current block.
	listed uint32
}

// full lists what is left of the block that ends before end.
func (p *producer) full(end uint32) { p.list(end, end) }

func (p *producer) list(next, end uint32) {
	if first := max(p.listed, end-p.block); end != 0 && first < next {
		p.spans, p.listed = append(p.spans, span{first, next}), next
	}
}

// share gives the newer half of the list to an idle worker, and reports whether one is still idle.
func (p *producer) share() bool {
	if q := p.queue; q.workers < q.most && q.budget.Width() != budget.Narrow {
		q.widen()
	}
	if half := len(p.spans) / 2; half > 0 && p.queue.wanted.Load() > 0 {
		keep := len(p.spans) - half
		p.queue.give(p.spans[keep:]...)
		p.spans = p.spans[:keep:keep]
	}
	return p.queue.wanted.Load() > 0
}

// more returns the worker's next span, or an empty one at the end.
// The worker has yet to fill its block from next up to end.
func (p *producer) more(next, end uint32) span {
	p.share()
	if len(p.spans) == 0 {
		p.list(next, end)
	}
	if len(p.spans) == 0 {
		p.spans = p.queue.take()
	}
	if len(p.spans) == 0 || p.queue.over.Load() {
		return span{}
	}
	s := p.spans[0]
	p.spans = p.spans[1:]
	return s
}
