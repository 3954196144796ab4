// Sweep is only roughly breadth first, so the way that it finds need not be the shortest. Nearest keeps strictly
// to the levels, on one thread. The store is its queue, and each record names the step that first led to it.

package search

import (
	"slices"

	"enpac/engine/internal/budget"
	"enpac/engine/internal/explicit/firing"
	"enpac/engine/internal/explicit/store"
	"enpac/engine/internal/logic/ltl"
)

// Nearest returns a shortest way to a marking that satisfies a simplified condition, if there is one of at most so many steps.
func Nearest(b *budget.Budget, program *firing.Program, condition *ltl.Formula, most int, o Options) (steps []int, found bool, err error) {
	m := b.Meter(1)
	defer m.Close()
	markings, writers := store.New(b, program.Layout.Words, 1, 1)
	defer markings.Free()
	l := &levels{meter: m, store: markings, writer: writers[0], machine: program.NewMachine(m), reader: program.NewMachine(m),
		condition: program.CompilePropositions(m, []*ltl.Formula{condition}), batch: store.NewBatch(m, program.Layout.Words, batchSize)}
	if m.Err() != nil {
		return nil, false, m.Err()
	}
	l.writer.Enter()
	defer l.writer.Leave()
	start, err := l.writer.Intern(program.Initial, store.Hash(program.Initial))
	if err != nil {
		return nil, false, err
	}
	l.end = start
	l.admit(0)
	for depth, next := 0, start; depth < most && next < l.end && l.goesOn(); depth++ {
		for levelEnd := l.end; next < levelEnd && l.goesOn(); next++ {
			l.expand(next)
		}
		l.flush()
		o.report(l.writer)
	}
	if m.Err() != nil || l.goal == 0 {
		return nil, false, m.Err()
	}
	for id := l.goal; id != start; {
		entry := *l.entry(id)
		steps, id = append(steps, int(uint32(entry))), store.ID(entry>>32)
	}
	slices.Reverse(steps)
	return steps, true, nil
}

type levels struct {
	meter  *budget.Meter
	store  *store.Store
	writer *store.Writer
	// One machine expands, and the other evaluates the condition in successors.
	machine, reader *firing.Machine
	condition       *firing.Propositions
	enabled         []int32

	batch *store.Batch
	// entries has, for each marking of the batch, its predecessor in the upper half and the transition in the lower.
	entries [batchSize]uint64
	// end is the ID that the next new marking gets, and goal is the first that satisfies the condition, or 0.
	end, goal store.ID
}

func (l *levels) goesOn() bool { return l.goal == 0 && l.meter.Spend(linkCost) }

func (l *levels) entry(id store.ID) *uint64 { return &l.store.Record(id)[0] }

func (l *levels) expand(id store.ID) {
	l.machine.LoadStored(l.store, id)
	l.enabled = l.machine.AppendEnabled(l.enabled[:0])
	for rest := l.enabled; len(rest) > 0 && l.goesOn(); {
		n := min(len(rest), l.batch.Room())
		for i, t := range rest[:n] {
			l.entries[l.batch.Len+i] = uint64(id)<<32 | uint64(t)
		}
		l.meter.Fail(l.machine.Fire(rest[:n], l.batch))
		if rest = rest[n:]; l.batch.Room() == 0 {
			l.flush()
		}
	}
}

func (l *levels) flush() {
	if !l.goesOn() {
		return
	}
	l.meter.Fail(l.writer.InternAll(l.batch))
	l.meter.Spend(l.batch.Len * (batchedLookupCost + l.machine.Layout.Words))
	for i := 0; i < l.batch.Len && l.goal == 0 && l.meter.Err() == nil; i++ {
		if l.batch.IDs[i] == l.end {
			l.admit(l.entries[i])
		}
	}
	l.batch.Len = 0
}

// admit notes how the next new marking was reached, and tests it.
func (l *levels) admit(entry uint64) {
	*l.entry(l.end) = entry
	l.reader.LoadStored(l.store, l.end)
	if l.reader.Values(l.condition) != 0 {
		l.goal = l.end
	}
	l.end++
}
