package search

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"enpac/engine/internal/budget"
	"enpac/engine/internal/explicit/arena"
	"enpac/engine/internal/explicit/store"
)

// The sweep's log of product states is both its queue of work and its way back to the initial marking.

// lasso is an accepted run, as the error that stops all workers. Its last state is also the one at loop.
type lasso struct {
	path []node
	loop int
}

func (*lasso) Error() string { return "an accepted run was found" }

// entry is a product state in the log, with the index of the entry that led to it, or 0.
type entry struct {
	marking store.ID
	state   uint32
	parent  uint32
}

// pathOnly is the state of an entry that is logged only to be some other entry's parent.
const pathOnly = math.MaxUint32

// arrive takes a state that this worker has claimed.
func (w *worker) arrive(e entry) error {
	if w.options.StopAtUniversal && w.product.states[e.state].universal {
		path := append(w.pathTo(w.meter, e.parent), node{e.marking, e.state})
		return cmp.Or[error](w.meter.Err(), &lasso{path, len(path) - 1})
	}
	_, err := w.append(e)
	return err
}

func (w *worker) append(e entry) (uint32, error) {
	if w.next == w.end {
		w.producer.full(w.end)
		if err := w.nextBlock(); err != nil {
			return 0, err
		}
	}
	*w.log.At(int(w.next)) = e
	w.next++
	return w.next - 1, nil
}

func (w *worker) nextBlock() error {
	if w.end == w.taken {
		if err := w.takePortion(); err != nil {
			return err
		}
		if w.queue.workers > 1 {
			w.log.TouchAhead(int(w.end), int(w.taken))
		}
	}
	w.next, w.end = w.end, w.end+arena.First
	return nil
}

func (w *worker) takePortion() error {
	w.logEnd.Lock()
	defer w.logEnd.Unlock()
	start := w.log.End()
	end := start + w.log.Portion(arena.First, w.queue.workers)
	if end > math.MaxUint32 {
		return fmt.Errorf("%w: more than %d product states", budget.ErrSize, start)
	}
	if err := w.log.Extend(end); err != nil {
		return err
	}
	w.next, w.end, w.taken = uint32(start), uint32(start), uint32(end)
	return nil
}

// pathTo returns the product states from an initial one to that of a logged entry, or some of them if the meter ends.
func (s *sweep) pathTo(m *budget.Meter, index uint32) []node {
	var path []node
	for index != 0 && m.Spend(linkCost) && m.Hold(16) {
		e := s.log.At(int(index))
		path, index = append(path, node{e.marking, e.state}), e.parent
	}
	slices.Reverse(path)
	return path
}
