package search

import (
	"cmp"
	"errors"
	"math/rand/v2"
	"runtime"
	"sync/atomic"

	"enpac/engine/internal/budget"
	"enpac/engine/internal/explicit/arena"
	"enpac/engine/internal/explicit/store"
)

// This file is CNDFS, by Evangelista, Laarman, Petrucci and van de Pol (Improved multi-core nested
// depth-first search, 2012), within one component of the automaton. Workers search in different
// orders and share two colours. In a weak component every cycle accepts, and the red search is not needed.

// The flags of a state in a cyclic component, as multiples of its lowest. That one means "logged".
const (
	blue    = 2 // some worker has left the state
	red     = 4 // the state leads to no accepting cycle
	entered = 8 // some worker has had the state on its path
	colours = 4
)

var errStopped = errors.New("another worker has ended the search")

// node is a product state.
type node struct {
	marking store.ID
	state   uint32
}

type nestedFrame struct {
	node
	// waiting is the number of this frame's successors that are still on the successor stack.
	waiting uint32
	// entry is the frame's index in the log, once a state outside the component has needed it as a parent.
	entry uint32
}

// nested is a worker's private part of the search.
type nested struct {
	path       *arena.Stack[nestedFrame]
	successors *arena.Stack[node]
	// cyan holds the blue search's path, and pink all that the current red search has seen.
	cyan, pink nodeSet
	// random shuffles successors. The first worker has none.
	random *rand.Rand
}

func newNested(worker int, m *budget.Meter) nested {
	b := m.Budget()
	n := nested{path: arena.NewStack[nestedFrame](b), successors: arena.NewStack[node](b),
		cyan: newNodeSet(m), pink: newNodeSet(m)}
	if worker > 0 {
		n.random = b.Rand(uint64(worker), 0)
	}
	return n
}

func (n *nested) free() {
	n.path.Free()
	n.successors.Free()
	n.cyan.free()
	n.pink.free()
}

func (w *worker) has(n node, colour uint64) bool {
	f := w.product.states[n.state].flags
	return atomic.LoadUint64(&w.store.Record(n.marking)[f.word])&(f.bit*colour) != 0
}

func (w *worker) paint(n node, colour uint64) bool {
	f := w.product.states[n.state].flags
	return w.set(&w.store.Record(n.marking)[f.word], f.bit*colour)
}

// searchCycles is the blue search from a logged state.
func (w *worker) searchCycles(index uint32, e entry) error {
	const worthSharing = 512
	n, root := &w.nested, node{e.marking, e.state}
	if w.has(root, blue) {
		return nil
	}
	err := w.enterBlue(root, index)
	for steps := 1; err == nil && n.path.Len() > 0; steps++ {
		if steps%worthSharing == 0 && w.producer.share() {
			w.queue.give(span{index, index + 1})
		}
		w.meter.Spend(linkCost)
		top := n.path.Top()
		if top.waiting == 0 {
			err = w.leaveBlue(top.node)
			continue
		}
		top.waiting--
		switch next := n.successors.Pop(); {
		case w.has(next, entered) && n.cyan.has(next):
			if w.product.states[top.state].accepting || w.product.states[next.state].accepting {
				return w.cycleTo(next)
			}
		case !w.has(next, blue):
			err = w.enterBlue(next, 0)
		}
	}
	return err
}

func (w *worker) enterBlue(n node, index uint32) error {
	if err := w.nested.cyan.add(n); err != nil {
		return err
	}
	if !w.paint(n, entered) {
		return w.pushAgain(n, index, blue)
	}
	w.states++
	return w.push(n, index, blue)
}

// pushAgain is push for a state whose edges have been counted, so that the total does not depend on the workers.
func (w *worker) pushAgain(n node, index uint32, colour uint64) error {
	counted := w.edges
	err := w.push(n, index, colour)
	w.edges = counted
	return err
}

func (w *worker) leaveBlue(left node) error {
	n := &w.nested
	w.paint(left, blue)
	if s := &w.product.states[left.state]; s.accepting && !s.weak {
		if err := w.searchRed(left); err != nil {
			return err
		}
	}
	n.path.Pop()
	n.cyan.removeLast()
	return nil
}

// searchRed looks for a way back to the path from the accepting state on its top.
func (w *worker) searchRed(root node) error {
	n := &w.nested
	left, depth := n.path.Pop(), n.path.Len()
	err := w.enterRed(root, left.entry)
	for err == nil && n.path.Len() > depth {
		w.meter.Spend(linkCost)
		top := n.path.Top()
		if top.waiting == 0 {
			n.path.Pop()
			continue
		}
		top.waiting--
		switch next := n.successors.Pop(); {
		case n.cyan.has(next):
			return w.cycleTo(next)
		case !n.pink.has(next) && !w.has(next, red):
			err = w.enterRed(next, 0)
		}
	}
	const yieldCost = 200
	// Other accepting states that were seen are some other worker's roots, and must turn red first.
	for i := arena.First + 1; i < n.pink.order.Next && err == nil; i++ {
		for seen := *n.pink.order.At(i); err == nil && w.product.states[seen.state].accepting && !w.has(seen, red); {
			w.writer.Leave()
			runtime.Gosched()
			w.writer.Enter()
			err = w.spend(yieldCost)
		}
	}
	if err != nil {
		return err
	}
	for n.pink.order.Len() > 0 {
		w.meter.Spend(linkCost)
		w.paint(n.pink.removeLast(), red)
	}
	return n.path.Push(left)
}

func (w *worker) enterRed(n node, index uint32) error {
	if err := w.nested.pink.add(n); err != nil {
		return err
	}
	return w.pushAgain(n, index, red)
}

// spend counts work, and returns an error if the worker must stop.
func (w *worker) spend(work int) error {
	if w.queue.over.Load() {
		return errStopped
	}
	w.meter.Spend(work)
	return w.meter.Err()
}

// push puts a state on the path, and on the successor stack its successors that lack the colour.
func (w *worker) push(from node, index uint32, colour uint64) error {
	n := &w.nested
	w.gauge.note(w.expanding, w.next, n.path.Len())
	// All workers report to one counter, so they do it seldom.
	if w.states%batchSize == 1 {
		w.options.report(w.writer)
	}
	if err := w.spend(2 * lookupCost); err != nil {
		return err
	}
	if err := n.path.Push(nestedFrame{node: from, entry: index}); err != nil {
		return err
	}
	first := n.successors.Next
	w.machine.LoadStored(w.store, from.marking)
	rest := w.transitions()
	var err error
	if len(rest) == 0 {
		err = w.addSuccessors(from.state, []store.ID{from.marking}, colour)
	}
	// The stack reverses the transitions' order, so they are fired from the last.
	for len(rest) > 0 && err == nil {
		start := max(len(rest)-w.batch.Room(), 0)
		err = w.machine.Fire(rest[start:], w.batch)
		if err == nil {
			err = w.writer.InternAll(w.batch)
		}
		if err == nil {
			err = w.addSuccessors(from.state, w.batch.IDs[:w.batch.Len], colour)
		}
		rest, w.batch.Len = rest[:start], 0
	}
	count := n.successors.Next - first
	n.path.Top().waiting = uint32(count)
	for i := count - 1; i > 0 && n.random != nil; i-- {
		a, b := n.successors.At(first+i), n.successors.At(first+n.random.IntN(i+1))
		*a, *b = *b, *a
	}
	return err
}

func (w *worker) addSuccessors(from uint32, markings []store.ID, colour uint64) error {
	s := &w.product.states[from]
	if err := w.spend(len(markings) * (lookupCost + w.words + len(s.edges))); err != nil {
		return err
	}
	for i := len(markings) - 1; i >= 0; i-- {
		record := w.store.Record(markings[i])
		values := w.values(markings[i], record)
		for j := len(s.edges) - 1; j >= 0; j-- {
			e := &s.edges[j]
			if values&e.care != e.must {
				continue
			}
			w.edges++
			var err error
			flags, next := atomic.LoadUint64(&record[e.word]), node{markings[i], e.to}
			if w.product.states[e.to].component != s.component {
				if flags&e.bit == 0 && w.set(&record[e.word], e.bit) {
					err = w.leaveComponent(next)
				}
			} else if flags&(e.bit*colour) == 0 {
				err = w.nested.successors.Push(next)
			}
			if err != nil {
				return err
			}
		}
	}
	return nil
}

// leaveComponent logs a successor of the top frame, and before it the part of the path that is not logged yet.
func (w *worker) leaveComponent(to node) error {
	path := w.nested.path
	at := path.Next - 1
	for path.At(at).entry == 0 {
		at--
	}
	parent := path.At(at).entry
	for at++; at < path.Next; at++ {
		var err error
		parent, err = w.append(entry{path.At(at).marking, pathOnly, parent})
		if err != nil {
			return err
		}
		path.At(at).entry = parent
	}
	return w.arrive(entry{to.marking, to.state, parent})
}

// cycleTo returns the lasso that an edge from the top of the path to a cyan state closes.
func (w *worker) cycleTo(target node) error {
	path := w.nested.path
	found := &lasso{path: w.pathTo(w.meter, w.log.At(int(path.At(arena.First).entry)).parent), loop: -1}
	for at := arena.First; at < path.Next && w.meter.Spend(linkCost) && w.meter.Hold(8); at++ {
		if found.loop < 0 && path.At(at).node == target {
			found.loop = len(found.path)
		}
		found.path = append(found.path, path.At(at).node)
	}
	found.path = append(found.path, target)
	return cmp.Or[error](w.meter.Err(), found)
}
