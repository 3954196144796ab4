package search

import (
	"math"

	"enpac/engine/internal/budget"
	"enpac/engine/internal/explicit/arena"
	"enpac/engine/internal/explicit/firing"
	"enpac/engine/internal/explicit/store"
	"enpac/engine/internal/logic/buchi"
	"enpac/engine/petri"
)

// DepthFirst looks for a run that the automaton accepts, building the product on the fly.
// Successors are tried by transition, and for each transition by the automaton's edges.
//
// Under a depth bound it searches in rounds, doubling the bound until a round decides. See bound.go.
func DepthFirst(b *budget.Budget, program *firing.Program, a *buchi.Automaton, o Options) (Outcome, error) {
	m := b.Meter(1)
	defer m.Close()
	p := newProduct(m, program, a, tarjanBits, 1)
	if m.Err() != nil {
		return Outcome{}, m.Err()
	}
	bound := o.Bound
	if bound <= 0 {
		bound = math.MaxInt
	}
	for ; ; bound *= 2 {
		d := newDepthFirst(b, p, o, bound)
		outcome, decided, err := d.round()
		d.free()
		if decided || err != nil {
			return outcome, err
		}
	}
}

// frame is a product state on the search's path, and the transition last fired from it.
type frame struct {
	marking store.ID
	state   uint32
	last    int32
}

type depthFirst struct {
	*product
	meter   *budget.Meter
	options Options
	store   *store.Store
	writer  *store.Writer
	fireset fireset
	// selected is the fireset if there is a selector, and else nil.
	selected *selectedFireset
	windows  windows
	// Two machines, so that reading a successor does not unload the marking that is being expanded.
	current, next loaded

	path   *arena.Stack[frame]
	tarjan tarjan
	// fair is nil without fairness.
	fair     *fairDepthFirst
	bound    int
	frontier frontier
	// The search stops where it is when it has mostStates states.
	mostStates int64
	found      *petri.Run

	states, edges int64
}

// loaded is a machine that remembers its marking, so that one is read once per visit.
type loaded struct {
	*firing.Machine
	id store.ID
}

func newDepthFirst(b *budget.Budget, p *product, o Options, bound int) *depthFirst {
	m, extra := b.Meter(1), p.extra
	d := &depthFirst{product: p, meter: m, options: o, bound: bound, mostStates: math.MaxInt64,
		frontier: frontier{targets: arena.NewArray[uint64](1, b)},
		current:  loaded{Machine: p.NewMachine(m)}, next: loaded{Machine: p.NewMachine(m)},
		path: arena.NewStack[frame](b)}
	if o.Selector == nil && !o.Dynamic {
		extra++
	}
	markings, writers := store.New(b, p.words, extra, 1)
	d.store, d.writer, d.tarjan = markings, writers[0], newTarjan(markings, m)
	switch {
	case o.Selector != nil:
		d.selected = &selectedFireset{product: p, selector: o.Selector, waiting: arena.NewStack[int32](b)}
		d.fireset = d.selected
	case o.Dynamic:
		d.fireset = dynamicFireset{}
	default:
		d.fireset = &storedFireset{store: markings, lists: arena.NewStack[int32](b)}
	}
	d.makeWindows(1, 1)
	if o.Fairness != nil {
		d.fair = &fairDepthFirst{subgraph: newSubgraph(m, p, markings, d.writer, o.Fairness), cycles: arena.NewStack[uint32](b)}
	}
	return d
}

func (d *depthFirst) free() {
	d.store.Free()
	d.fireset.free()
	d.path.Free()
	d.frontier.targets.Free()
	d.tarjan.free()
	if d.fair != nil {
		d.fair.Free()
		d.fair.cycles.Free()
	}
	d.meter.Close()
}

// explore goes on until the path is empty, or the search has found a run or must stop.
func (d *depthFirst) explore() (err error) {
	// child is the marking of the frame that was just popped. Other edges may lead to it too.
	var child store.ID
	for err == nil && d.found == nil && d.path.Len() > 0 && d.states < d.mostStates {
		if !d.meter.Spend(lookupCost) {
			return d.meter.Err()
		}
		var moved bool
		top := d.path.Top()
		if edges := d.product.states[top.state].edges; child != 0 && len(edges) > 1 {
			moved, err = d.follow(edges, top.last, child, 0)
		}
		child = 0
		if !moved && err == nil {
			moved, err = d.expand(top)
		}
		switch {
		case err != nil || d.found != nil:
		case !moved:
			child, err = d.pop()
		case d.fair != nil:
			err = d.lookAtUnfinished()
		}
	}
	return err
}

// pop leaves the top of the path, and returns its marking.
func (d *depthFirst) pop() (store.ID, error) {
	if d.product.states[d.path.Top().state].cyclic {
		if d.fair != nil {
			if err := d.lookAtFinished(); err != nil || d.found != nil {
				return 0, err
			}
		}
		d.tarjan.leave()
	}
	if d.selected != nil {
		d.selected.popThrough(noTransition)
	}
	d.windows.open--
	return d.path.Pop().marking, nil
}

// expand fires the frame's remaining transitions until the search moves on or ends, and reports whether it did.
func (d *depthFirst) expand(top *frame) (bool, error) {
	if d.windows.open == 0 {
		if err := d.reopen(); err != nil {
			return false, err
		}
	}
	w := d.windows.at(d.path.Next - 1)
	for {
		if moved, err := d.followWindow(w, top); moved || err != nil {
			return moved, err
		}
		if w.complete && w.next == len(w.transitions) {
			return false, nil
		}
		d.load(top.marking)
		if err := d.fill(w, *top, d.current.Machine); err != nil {
			return false, err
		}
	}
}

// followWindow is expand for the successors that have been made.
func (d *depthFirst) followWindow(w *window, top *frame) (moved bool, err error) {
	b, edges, foreseen := w.batch, d.product.states[top.state].edges, -1
	if w.unguessed {
		d.guess(w)
		foreseen, err = d.foresee(b, top.state)
	}
	for w.next < w.made && !moved && err == nil {
		i := b.Len - (w.made - w.next)
		id := b.IDs[i]
		if !d.writer.Guessed(b, i) {
			id, err = d.writer.Intern(b.At(i), b.Hashes[i])
			if err != nil {
				break
			}
			if i == foreseen && d.next.id == 0 {
				d.next.id, d.windows.at(d.path.Next).foreseen = id, id
			}
		}
		top.last = w.transitions[w.next]
		w.next++
		moved, err = d.follow(edges, top.last, id, 1)
	}
	return moved, err
}

// follow takes the edges that a step and its marking allow, up to the first that leads to a new
// state or closes an accepting cycle, and reports whether one did. Each edge counts as weight.
func (d *depthFirst) follow(edges []edge, step int32, id store.ID, weight int64) (bool, error) {
	record := d.store.Record(id)
	if record[0]&d.known == 0 {
		if d.next.id != id {
			d.next.id = id
			d.next.LoadStored(d.store, id)
			d.fireset.look(d.next.Machine)
		}
		record[0] |= d.known
		if values := d.next.Values(d.propositions); values != 0 {
			record[d.valueWord] |= values << d.valueShift
		}
		if err := d.fireset.reached(record); err != nil {
			return false, err
		}
	}
	values := record[d.valueWord] | d.firedBits(step)
	var fresh *edge
	for i := range edges {
		e := &edges[i]
		if values&e.care != e.must {
			continue
		}
		d.edges += weight
		switch {
		case fresh != nil:
		case record[e.word]&e.bit != 0:
			if !e.cyclic || uint32(record[0]) == 0 || !d.tarjan.closesCycle(record, e.to) {
				continue
			}
			if d.fair == nil {
				return true, d.traceCycle(record, e.to)
			}
			d.noteCycle()
		case d.path.Len() > d.bound:
			d.cutEdge(id, e)
		default:
			fresh = e
		}
	}
	if fresh == nil {
		return false, nil
	}
	record[fresh.word] |= fresh.bit
	return true, d.push(id, record, fresh.to)
}

func (d *depthFirst) push(id store.ID, record []uint64, q uint32) error {
	d.states++
	if d.states%reportEvery == 1 {
		d.options.report(d.writer)
		if len(d.windows.ring) == 1 && d.writer.Seen() >= fitInCache {
			d.makeWindows(keptWindows, widestWindow)
		}
	}
	s := &d.product.states[q]
	if s.universal && d.options.StopAtUniversal {
		return d.finish(d.path.Next, nil)
	}
	if s.cyclic {
		if err := d.tarjan.enter(id, record, q, s.accepting); err != nil {
			return err
		}
	}
	if err := d.path.Push(frame{id, q, noTransition}); err != nil {
		return err
	}
	d.windows.push(d.path.Next-1, id)
	d.load(id)
	if d.selected != nil {
		return d.selected.enter(d.current.Machine, record, q)
	}
	return nil
}

// load makes the current machine hold the marking.
func (d *depthFirst) load(id store.ID) {
	switch id {
	case d.current.id:
	case d.next.id:
		d.current, d.next = d.next, d.current
	default:
		d.current.id = id
		d.current.LoadStored(d.store, id)
	}
}
