package search

import (
	"errors"
	"slices"
	"sort"

	"enpac/engine/internal/budget"
	"enpac/engine/internal/explicit/arena"
	"enpac/engine/internal/explicit/store"
	"enpac/engine/petri"
)

// traceCycle builds the run that an edge from the top of the path to a live state closes.
// From that state, the successors that set the lowlinks lead back onto the path.
func (d *depthFirst) traceCycle(record []uint64, state uint32) error {
	open := d.tarjan.open
	var back []node
	for index := d.tarjan.find(record, state); d.meter.Spend(lookupCost) && d.meter.Hold(8); {
		s := d.tarjan.live.At(int(index))
		back = append(back, node{s.marking, s.state})
		at := arena.First + sort.Search(open.Len(), func(i int) bool { return open.At(arena.First+i).index >= index })
		if at == open.Next || open.At(at).index != index {
			index = s.via
			continue
		}
		// The cycle lies in one component, so from here on every frame has an open state.
		start := d.path.Next - (open.Next - at)
		closing, err := d.connect(d.meter, d.store, back)
		if err != nil {
			return err
		}
		return d.finish(start, closing)
	}
	return d.meter.Err()
}

// finish makes the run that follows the path and then some more steps. Its cycle starts at the given frame, or that far past the path.
func (d *depthFirst) finish(cycle int, more []int) error {
	if !d.meter.Hold(8 * (d.path.Len() + len(more))) {
		return d.meter.Err()
	}
	steps := make([]int, d.path.Len(), d.path.Len()+len(more))
	for i := range steps {
		steps[i] = int(d.path.At(arena.First + i).last)
		d.meter.Spend(2)
	}
	steps, cycle = append(steps, more...), cycle-arena.First
	d.found = runOf(steps[:cycle:cycle], steps[cycle:])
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

// connect returns a transition, or stutter, from each of the product states to the next.
func (p *product) connect(meter *budget.Meter, stored *store.Store, path []node) ([]int, error) {
	m, batch := p.NewMachine(meter), store.NewBatch(meter, p.words, 1)
	room := budget.Make[uint64](meter, p.words)
	var enabled []int32
	transitions := budget.Make[int](meter, len(path))[:0]
	for i := 1; i < len(path) && meter.Spend(lookupCost); i++ {
		m.LoadStored(stored, path[i-1].marking)
		target := stored.Words(path[i].marking, room)
		enabled = m.AppendEnabled(enabled[:0])
		at := slices.IndexFunc(enabled, func(t int32) bool {
			if p.fired != nil && !p.follows(path[i-1].state, t, stored.Record(path[i].marking), path[i].state) {
				return false
			}
			batch.Len = 0
			// A successor that overflows is not the stored one.
			return meter.Err() == nil && m.Fire([]int32{t}, batch) == nil && slices.Equal(batch.At(0), target)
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

// follows reports whether the automaton has an edge between two states for a step and the marking that it leads to.
func (p *product) follows(from uint32, step int32, record []uint64, to uint32) bool {
	values := record[p.valueWord] | p.firedBits(step)
	return slices.ContainsFunc(p.states[from].edges, func(e edge) bool { return e.to == to && values&e.care == e.must })
}
