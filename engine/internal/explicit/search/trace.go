package search

import (
	"errors"
	"slices"
	"sort"

	"enpac/engine/internal/budget"
	"enpac/engine/internal/explicit/arena"
	"enpac/engine/internal/explicit/firing"
	"enpac/engine/internal/explicit/store"
	"enpac/engine/petri"
)

// traceCycle builds the run that an edge from the top of the path to a live state closes.
// From that state, the successors that set the lowlinks lead back onto the path.
func (d *depthFirst) traceCycle(record []uint64, state uint32) error {
	open := d.tarjan.open
	var back []store.ID
	for index := d.tarjan.find(record, state); d.meter.Spend(lookupCost) && d.meter.Hold(8); {
		s := d.tarjan.live.At(int(index))
		back = append(back, s.marking)
		at := arena.First + sort.Search(open.Len(), func(i int) bool { return open.At(arena.First+i).index >= index })
		if at == open.Next || open.At(at).index != index {
			index = s.via
			continue
		}
		// The cycle lies in one component, so from here on every frame has an open state.
		start := d.path.Next - (open.Next - at)
		closing, err := connect(d.meter, d.Program, d.store, back)
		if err != nil {
			return err
		}
		return d.finish(start, closing)
	}
	return d.meter.Err()
}

// finish makes the run that follows the path and then some more steps. Its cycle starts at the given frame.
func (d *depthFirst) finish(cycle int, more []int) error {
	if !d.meter.Hold(8 * (d.path.Len() + len(more))) {
		return d.meter.Err()
	}
	steps := make([]int, d.path.Len(), d.path.Len()+len(more))
	for i := range steps {
		steps[i] = int(d.path.At(arena.First + i).last)
		d.meter.Spend(2)
	}
	cycle -= arena.First
	d.found = runOf(steps[:cycle:cycle], append(steps[cycle:], more...))
	return nil
}

// runOf makes a run from steps that may stutter. Without a cycle it is open, or dead if it stutters.
func runOf(prefix, cycle []int) *petri.Run {
	if at := slices.Index(prefix, stutter); at >= 0 {
		return &petri.Run{Prefix: prefix[:at], End: petri.EndDeadlock}
	}
	switch {
	case len(cycle) == 0:
		return &petri.Run{Prefix: prefix, End: petri.EndOpen}
	case cycle[0] == stutter:
		return &petri.Run{Prefix: prefix, End: petri.EndDeadlock}
	}
	return &petri.Run{Prefix: prefix, Cycle: cycle, End: petri.EndCycle}
}

// connect returns a transition, or stutter, from each of the markings to the next.
func connect(meter *budget.Meter, program *firing.Program, stored *store.Store, markings []store.ID) ([]int, error) {
	m, batch := program.NewMachine(meter), store.NewBatch(meter, program.Layout.Words, 1)
	var enabled []int32
	transitions := budget.Make[int](meter, len(markings))[:0]
	for i := 1; i < len(markings) && meter.Spend(lookupCost); i++ {
		m.Load(stored.Words(markings[i-1]))
		enabled = m.AppendEnabled(enabled[:0])
		at := slices.IndexFunc(enabled, func(t int32) bool {
			batch.Len = 0
			// A successor that overflows is not the stored one.
			return meter.Err() == nil && m.Fire([]int32{t}, batch) == nil && slices.Equal(batch.At(0), stored.Words(markings[i]))
		})
		switch {
		case at >= 0:
			transitions = append(transitions, int(enabled[at]))
		case len(enabled) == 0:
			transitions = append(transitions, stutter)
		case meter.Err() == nil:
			return nil, errors.New("no transition joins two markings of the counterexample")
		}
	}
	return transitions, meter.Err()
}
