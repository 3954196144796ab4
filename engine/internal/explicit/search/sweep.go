package search

import (
	"errors"
	"slices"
	"sync"
	"sync/atomic"

	"enpac/engine/internal/budget"
	"enpac/engine/internal/explicit/arena"
	"enpac/engine/internal/explicit/firing"
	"enpac/engine/internal/explicit/store"
	"enpac/engine/internal/logic/buchi"
	"enpac/engine/internal/logic/ltl"
)

// Sweep looks for an accepted run on any number of threads, over one shared store.
//
// It splits the automaton by the strength of its components, after Renault, Duret-Lutz, Kordon
// and Poitrenaud (2013). Where a component has no accepting cycle, order does not matter: each
// product state is claimed once, logged, and expanded breadth first in batches. From each state
// at which the log enters another component, a nested depth-first search looks for a cycle.
// Under fairness, or with firings in the formula, the whole product is swept first, and fair.go finds the cycle.
func Sweep(b *budget.Budget, program *firing.Program, a *buchi.Automaton, o Options) (Outcome, error) {
	return repeatably(b, o.Threads, func(b *budget.Budget, q *queue) (Outcome, bool, error) {
		outcome, err := sweepWith(b, q, program, a, o)
		return outcome, outcome.Run != nil || err != nil, err
	})
}

func sweepWith(b *budget.Budget, q *queue, program *firing.Program, a *buchi.Automaton, o Options) (Outcome, error) {
	m := b.Meter(1)
	defer m.Close()
	whole := o.Fairness != nil || slices.ContainsFunc(a.Propositions, (*ltl.Formula).IsFired)
	reserved, cyclicFlags := 0, colours
	if whole {
		reserved, cyclicFlags = 32, 1
	}
	p := newProduct(m, program, a, reserved, cyclicFlags)
	if m.Err() != nil {
		return Outcome{}, m.Err()
	}
	s := &sweep{product: p, whole: whole, options: o, queue: q, log: arena.NewArray[entry](1, b)}
	markings, _ := store.New(b, p.words, p.extra, 0)
	s.store = markings
	defer markings.Free()
	defer s.log.Free()

	var states, edges atomic.Int64
	var first *store.Writer
	err := q.run(markings, func(worker int, writer *store.Writer) error {
		if worker == 0 {
			first = writer
		}
		w := s.newWorker(b.Meter(1), worker, writer)
		defer w.meter.Close()
		defer w.nested.free()
		err := w.run(worker == 0)
		states.Add(w.states)
		edges.Add(w.edges)
		return err
	})
	outcome := Outcome{Markings: markings.Len(), States: states.Load(), Edges: edges.Load()}
	if whole && err == nil {
		b.Promise(1)
		outcome.Run, err = s.fairRun(m, first)
	}
	var found *lasso
	if !errors.As(err, &found) {
		return outcome, err
	}
	steps, err := p.connect(m, markings, found.path)
	if err == nil {
		outcome.Run = runOf(steps[:found.loop], steps[found.loop:])
	}
	return outcome, err
}

type sweep struct {
	*product
	// whole is set if no nested search is used.
	whole   bool
	options Options
	store   *store.Store
	queue   *queue
	log     *arena.Array[entry]
	logEnd  sync.Mutex
}

type worker struct {
	*sweep
	meter  *budget.Meter
	writer *store.Writer
	// One machine expands, and the other evaluates the propositions of successors.
	machine, reader *firing.Machine
	batch           *store.Batch
	enabled         []int32
	// ids has the markings of a span that are expanded breadth first, and indices says where in the span each is.
	ids     []store.ID
	indices []uint32
	// firings has the values of the Fired atoms for each marking of the batch.
	firings [batchSize]uint64
	// sources says, for runs of the batch, whose successors they are.
	sources  []source
	producer producer
	// The log's indices from next up to end are this worker's to fill, and then the blocks up to taken.
	next, end, taken uint32
	// expanding is where in the log the worker's present span starts.
	expanding uint32
	nested    nested
	gauge     *gauge

	states, edges int64
}

type source struct {
	end          int
	entry, state uint32
}

func (s *sweep) newWorker(m *budget.Meter, number int, writer *store.Writer) *worker {
	return &worker{sweep: s, meter: m, writer: writer, machine: s.NewMachine(m), reader: s.NewMachine(m),
		batch: store.NewBatch(m, s.words, batchSize), producer: producer{queue: s.queue, block: arena.First},
		nested: newNested(number, m), gauge: newGauge(m, number)}
}

func (w *worker) run(first bool) error {
	if first {
		w.writer.Enter()
		id, err := w.writer.Intern(w.Initial, store.Hash(w.Initial))
		if err == nil {
			err = w.follow(w.initial, 0, id, 0)
		}
		w.writer.Leave()
		if err != nil {
			return err
		}
	}
	for {
		s := w.producer.more(w.next, w.end)
		if s.first == s.end {
			return nil
		}
		w.expanding = s.first
		w.options.report(w.writer)
		w.gauge.note(w.expanding, w.next, 0)
		if err := w.expandAll(s); err != nil {
			return err
		}
	}
}

func (w *worker) expandAll(s span) error {
	w.writer.Enter()
	defer w.writer.Leave()
	entries := w.log.From(int(s.first))[:s.end-s.first]
	w.ids, w.indices = w.ids[:0], w.indices[:0]
	for i, e := range entries {
		if e.state != pathOnly && (w.whole || !w.product.states[e.state].cyclic) {
			w.ids, w.indices = append(w.ids, e.marking), append(w.indices, uint32(i))
		}
	}
	for n, words := range w.writer.Markings(w.ids) {
		i := w.indices[n]
		if err := w.expand(s.first+i, entries[i], words); err != nil {
			return err
		}
	}
	err := w.flush()
	for i := 0; i < len(entries) && err == nil && !w.whole; i++ {
		if e := entries[i]; e.state != pathOnly && w.product.states[e.state].cyclic {
			err = w.searchCycles(s.first+uint32(i), e)
		}
	}
	return err
}

// transitions returns those that the machine's marking enables.
func (w *worker) transitions() []int32 {
	w.enabled = w.machine.AppendEnabled(w.enabled[:0])
	return w.enabled
}

func (w *worker) expand(index uint32, e entry, words []uint64) error {
	w.states++
	w.machine.Load(words)
	rest := w.transitions()
	if len(rest) == 0 {
		return w.follow(w.product.states[e.state].edges, 0, e.marking, index)
	}
	for len(rest) > 0 {
		n := min(len(rest), w.batch.Room())
		for i := 0; i < n && w.fired != nil; i++ {
			w.firings[w.batch.Len+i] = w.fired[rest[i]]
		}
		if err := w.machine.Fire(rest[:n], w.batch); err != nil {
			return err
		}
		w.sources = append(w.sources, source{w.batch.Len, index, e.state})
		rest = rest[n:]
		if w.batch.Room() == 0 {
			if err := w.flush(); err != nil {
				return err
			}
		}
	}
	return nil
}

func (w *worker) flush() error {
	if err := w.writer.InternAll(w.batch); err != nil {
		return err
	}
	first := 0
	for _, from := range w.sources {
		edges := w.product.states[from.state].edges
		w.meter.Spend((from.end - first) * (batchedLookupCost + w.words + 4*len(edges)))
		for i := first; i < from.end; i++ {
			record := w.writer.Record(i)
			if w.allKnown(edges, w.firings[i], record) {
				continue
			}
			if err := w.follow(edges, w.firings[i], w.batch.IDs[i], from.entry); err != nil {
				return err
			}
		}
		first = from.end
	}
	w.batch.Len, w.sources = 0, w.sources[:0]
	return w.meter.Err()
}

// allKnown is the common case, kept short: it reports whether the edges lead only to known states, and then counts them.
func (w *worker) allKnown(edges []edge, fired uint64, record []uint64) bool {
	if atomic.LoadUint64(&record[0])&w.known == 0 {
		return false
	}
	values, taken := atomic.LoadUint64(&record[w.valueWord])|fired, int64(0)
	for i := range edges {
		if e := &edges[i]; values&e.care == e.must {
			if atomic.LoadUint64(&record[e.word])&e.bit == 0 {
				return false
			}
			taken++
		}
	}
	w.edges += taken
	return true
}

// follow logs the new states that the edges lead to at a marking.
func (w *worker) follow(edges []edge, fired uint64, id store.ID, parent uint32) error {
	record := w.store.Record(id)
	values := w.values(id, record) | fired
	for i := range edges {
		e := &edges[i]
		if values&e.care != e.must {
			continue
		}
		w.edges++
		if atomic.LoadUint64(&record[e.word])&e.bit == 0 && w.set(&record[e.word], e.bit) {
			if err := w.arrive(entry{id, e.to, parent}); err != nil {
				return err
			}
		}
	}
	return nil
}

// values returns the word of the record that has the propositions' values.
func (w *worker) values(id store.ID, record []uint64) uint64 {
	if atomic.LoadUint64(&record[0])&w.known == 0 {
		w.evaluate(id, record)
	}
	return atomic.LoadUint64(&record[w.valueWord])
}

// evaluate may run in two workers at once. They set the same bits.
func (w *worker) evaluate(id store.ID, record []uint64) {
	w.reader.LoadStored(w.store, id)
	values := w.reader.Values(w.propositions) << w.valueShift
	if w.valueWord != 0 && values != 0 {
		w.set(&record[w.valueWord], values)
		values = 0
	}
	w.set(&record[0], w.known|values)
}

// set turns bits of a record on, and reports whether they all were off.
func (w *worker) set(word *uint64, bits uint64) bool {
	if w.queue.workers > 1 {
		return atomic.OrUint64(word, bits)&bits == 0
	}
	old := *word
	*word = old | bits
	return old&bits == 0
}
