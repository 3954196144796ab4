package search

import (
	"slices"

	"enpac/engine/internal/explicit/firing"
	"enpac/engine/internal/explicit/store"
)

// A large search mostly waits for memory, twice in each look-up. So DepthFirst makes a few successors of a
// frame at once, its window, and their waits overlap. The last few frames of the path keep their windows, so that
// a short descent costs no work twice. On the way back from a long one, several frames get theirs together.
// And the first successor that looks new gets its window at once, while those before it are still being fetched.
// The successors are still stored and visited one by one and in order, so the counts do not change.
//
// This is no part of the paper, and so must not count towards any of its switches. The windows depend only on
// the net and on the order of the search, which DYN and DRW leave alone. They are sized for the baseline, which pays
// a pass over the places for each successor, so that even there what is made in vain costs less than the waits.

// A search of fewer than fitInCache markings does not wait. It has one window, of one successor. Tests lower the number.
var fitInCache int64 = 1 << 13

const (
	// A larger one has keptWindows of up to widestWindow successors, and opens reopenedWindows at a time on its way back.
	keptWindows, reopenedWindows, widestWindow = 64, 16, 32
	// mostListed is the most transitions that a window lists, so that the windows never add up to a stored fireset.
	mostListed = 128
	// waitCost is the number of places that are encoded in the time of one wait.
	waitCost = 100
)

// fireset supplies the transitions that DepthFirst follows from a frame.
// The machine holds the marking in question.
type fireset interface {
	// look is called with a marking that is new, or seems so.
	look(m *firing.Machine)
	// reached gives the record of the marking last looked at, if that is indeed new.
	reached(record []uint64) error
	// appendAfter adds the transitions that follow the frame's last one: at least so many if there are, and at most
	// mostListed. It reports whether it is sure that there are no more. The marking 0 is the one last looked at.
	appendAfter(list []int32, m *firing.Machine, f frame, least int) ([]int32, bool)
	free()
}

// window has the next few transitions of a frame, and the successors by some of them.
type window struct {
	// The transitions before next have been followed. The batch has the successors by those just before made.
	transitions []int32
	next, made  int
	batch       *store.Batch
	// complete is set if the frame has no transitions after these, and unguessed until the batch has its IDs.
	complete, unguessed bool
	// width is the one by which the batch was last filled, or nil.
	width *width
	// foreseen is the marking of a window that has no frame yet, or 0.
	foreseen store.ID
}

func (w *window) clear() { *w = window{transitions: w.transitions[:0], batch: w.batch} }

// windows is a ring with the windows of the last frames of the path.
type windows struct {
	ring []window
	// open is the number of frames that have one.
	open int
	// first is for a frame's first batch, which is the likeliest to have a new state, and later for the others.
	first, later width
	// debt is the cost of a window that was foreseen in vain. No other is foreseen until that is paid off.
	debt int
}

// width is the size of a batch. It moves to where the waits that one more successor would save are worth making it.
type width struct {
	// A wait raises the level by its cost, and a successor made in vain lowers it by the number of places.
	level, step, places int
}

func newWidth(places int) width {
	// A size holds for about steadiness batches.
	const steadiness = 16
	return width{step: steadiness * (waitCost + places), places: places}
}

func (w *width) size() int { return 1 + w.level/w.step }
func (w *width) widen()    { w.level = min(w.level+waitCost, widestWindow*w.step-1) }
func (w *width) narrow()   { w.level = max(w.level-w.places, 0) }

// at returns the window of the frame with this index in the path.
func (s *windows) at(index int) *window { return &s.ring[index&(len(s.ring)-1)] }

// take returns an empty window for the next frame, which the oldest frame that has one may lose.
func (s *windows) take(index int) *window {
	w := s.at(index)
	if s.open == len(s.ring) {
		s.open--
		if w.next < w.made {
			w.width.narrow()
		}
	}
	w.clear()
	return w
}

// push gives a new frame its window.
func (s *windows) push(index int, marking store.ID) {
	if w := s.at(index); w.foreseen == marking {
		w.foreseen, s.debt = 0, 0
	} else {
		s.take(index)
	}
	s.open++
}

// makeWindows replaces the windows by new ones. Their count is a power of two.
func (d *depthFirst) makeWindows(count, widest int) {
	places := len(d.Layout.Cells)
	d.windows = windows{ring: make([]window, count), first: newWidth(places), later: newWidth(places)}
	for i := range d.windows.ring {
		d.windows.ring[i].batch = store.NewBatch(d.meter, d.words, widest)
	}
}

// fill makes the next successors of a frame, once those in its window have been followed. The machine holds its marking.
func (d *depthFirst) fill(w *window, f frame, m *firing.Machine) error {
	width := &d.windows.later
	if f.last == noTransition {
		width = &d.windows.first
	}
	size := min(width.size(), len(w.batch.Hashes))
	if w.next+size > len(w.transitions) && !w.complete {
		w.transitions, w.complete = d.fireset.appendAfter(w.transitions[:0], m, f, size)
		w.next = 0
	}
	transitions := w.transitions[w.next:min(w.next+size, len(w.transitions))]
	w.made, w.batch.Len = w.next+len(transitions), 0
	if len(transitions) == 0 {
		return nil
	}
	if w.width != nil {
		w.width.widen()
	}
	w.width, w.unguessed = width, true
	if !d.meter.Spend(len(transitions) * (lookupCost + d.words + len(d.product.states[f.state].edges))) {
		return d.meter.Err()
	}
	if transitions[0] == stutter {
		m.Stay(w.batch)
		return nil
	}
	return m.Fire(transitions, w.batch)
}

func (d *depthFirst) guess(w *window) {
	d.writer.Guess(w.batch)
	w.unguessed = false
}

// reopen gives windows to the last frames of the path, when none of them has one left.
func (d *depthFirst) reopen() error {
	d.windows.open = min(reopenedWindows, len(d.windows.ring), d.path.Len())
	if d.selected != nil {
		d.windows.open = 1
	}
	oldest := d.path.Next - d.windows.open
	for i := oldest; i < d.path.Next; i++ {
		w, f := d.windows.at(i), *d.path.At(i)
		w.clear()
		d.load(f.marking)
		if err := d.fill(w, f, d.current.Machine); err != nil {
			return err
		}
		d.writer.Prefetch(w.batch)
	}
	for i := oldest; i < d.path.Next; i++ {
		d.guess(d.windows.at(i))
	}
	return nil
}

// foresee fills the next frame's window for the first marking of a guessed batch that looks new,
// and leaves that marking in the next machine. It returns its index in the batch, or -1.
func (d *depthFirst) foresee(b *store.Batch, state uint32) (int, error) {
	if d.windows.debt > 0 {
		// So at most a quarter of the time spent waiting is wasted.
		d.windows.debt -= waitCost / 4
		return -1, nil
	}
	i := slices.Index(b.IDs[:b.Len], 0)
	if i < 0 || len(d.windows.ring) == 1 || d.selected != nil {
		return -1, nil
	}
	d.next.id = 0
	d.next.LoadCopy(b.At(i))
	d.fireset.look(d.next.Machine)
	w := d.windows.take(d.path.Next)
	err := d.fill(w, frame{state: state, last: noTransition}, d.next.Machine)
	d.writer.Prefetch(w.batch)
	d.windows.debt = (1 + w.batch.Len) * len(d.Layout.Cells)
	return i, err
}
