package search

import (
	"enpac/engine/internal/budget"
	"enpac/engine/internal/explicit/firing"
	"enpac/engine/internal/explicit/store"
)

// Counts describe a state space, or the part of it that was reached before an error.
type Counts struct {
	Markings, Edges, Dead int64
	// The most tokens in one place, and in one marking.
	InPlace, InMarking int64
}

// batchSize is the number of successors that the breadth-first searches look up together.
const batchSize = 256

// Count visits every reachable marking, roughly breadth first. The store is its own queue.
func Count(b *budget.Budget, program *firing.Program, o Options) (Counts, error) {
	return repeatably(b, o.Threads, func(b *budget.Budget, q *queue) (Counts, bool, error) {
		counts, err := count(b, q, program, o)
		return counts, err != nil, err
	})
}

func count(b *budget.Budget, q *queue, program *firing.Program, o Options) (Counts, error) {
	markings, _ := store.New(b, program.Layout.Words, 0, 0)
	defer markings.Free()
	parts := make([]Counts, max(q.most, 1))
	err := q.run(markings, func(worker int, writer *store.Writer) error {
		m := b.Meter(1)
		defer m.Close()
		c := &counter{meter: m, options: o, writer: writer, machine: program.NewMachine(m), gauge: newGauge(m, worker),
			batch:    store.NewBatch(m, program.Layout.Words, batchSize),
			producer: producer{queue: q, block: markings.BlockSize()}}
		c.writer.Full, c.maxima = c.producer.full, c.machine.NewMaxima(o.Counters)
		err := c.run(worker == 0)
		parts[worker] = Counts{Edges: c.edges, Dead: c.dead, InPlace: c.maxima.InPlace, InMarking: c.maxima.InMarking}
		return err
	})
	total := Counts{Markings: markings.Len()}
	for _, part := range parts {
		total.Edges, total.Dead = total.Edges+part.Edges, total.Dead+part.Dead
		total.InPlace, total.InMarking = max(total.InPlace, part.InPlace), max(total.InMarking, part.InMarking)
	}
	return total, err
}

type counter struct {
	meter    *budget.Meter
	options  Options
	writer   *store.Writer
	machine  *firing.Machine
	maxima   *firing.Maxima
	batch    *store.Batch
	producer producer
	ids      []store.ID
	gauge    *gauge
	enabled  []int32

	edges, dead int64
}

func (c *counter) run(first bool) error {
	if first {
		c.writer.Enter()
		_, err := c.writer.Intern(c.machine.Initial, store.Hash(c.machine.Initial))
		c.writer.Leave()
		if err != nil {
			return err
		}
	}
	for {
		next, end := c.writer.Block()
		s := c.producer.more(next, end)
		if s.first == s.end {
			return nil
		}
		c.options.report(c.writer)
		c.gauge.note(s.first, next, 0)
		if err := c.expand(s); err != nil {
			return err
		}
	}
}

func (c *counter) expand(s span) error {
	c.writer.Enter()
	defer c.writer.Leave()
	c.ids = c.ids[:0]
	for id := s.first; id < s.end; id++ {
		c.ids = append(c.ids, id)
	}
	for _, words := range c.writer.Markings(c.ids) {
		if !c.meter.Spend(linkCost) {
			break
		}
		c.machine.Load(words)
		if err := c.machine.Measure(c.maxima); err != nil {
			return err
		}
		c.enabled = c.machine.AppendEnabled(c.enabled[:0])
		c.edges += int64(len(c.enabled))
		if len(c.enabled) == 0 {
			c.dead++
		}
		for rest := c.enabled; len(rest) > 0; {
			n := min(len(rest), c.batch.Room())
			if err := c.machine.Fire(rest[:n], c.batch); err != nil {
				return err
			}
			rest = rest[n:]
			if c.batch.Room() == 0 {
				if err := c.flush(); err != nil {
					return err
				}
			}
		}
	}
	return c.flush()
}

func (c *counter) flush() error {
	c.meter.Fail(c.writer.InternAll(c.batch))
	c.meter.Spend(c.batch.Len * (batchedLookupCost + c.machine.Layout.Words))
	c.batch.Len = 0
	return c.meter.Err()
}
