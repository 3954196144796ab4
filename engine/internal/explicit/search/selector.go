package search

import (
	"enpac/engine/internal/explicit/arena"
	"enpac/engine/internal/explicit/firing"
	"enpac/engine/petri"
)

// Selector chooses which enabled transitions DepthFirst follows from a product state, and in what order.
// Stubborn sets and the guided search are selectors. A selector counts its own work.
type Selector interface {
	// Select gets the automaton's state, its propositions' values in m, and at least
	// one enabled transition. It may reuse that list for its result.
	Select(m petri.Marking, state int, values uint64, enabled []int32) []int32
}

// selectedFireset follows a Selector. Each frame's transitions wait on a stack, in reverse, above a noTransition.
type selectedFireset struct {
	*product
	selector Selector
	waiting  *arena.Stack[int32]
	list     []int32
}

func (f *selectedFireset) reached(*firing.Machine, []uint64) error { return nil }
func (f *selectedFireset) free()                                   { f.waiting.Free() }

func (f *selectedFireset) enter(m *firing.Machine, record []uint64, state uint32) error {
	f.list = m.AppendEnabled(f.list[:0])
	chosen := onlyStutter
	if len(f.list) > 0 {
		chosen = f.selector.Select(m.Vector(), int(state), record[f.valueWord]>>f.valueShift, f.list)
	}
	err := f.waiting.Push(noTransition)
	for i := len(chosen) - 1; i >= 0 && err == nil; i-- {
		err = f.waiting.Push(chosen[i])
	}
	return err
}

func (f *selectedFireset) after(_ *firing.Machine, _ []uint64, last int32) []int32 {
	for done := last == noTransition; !done; {
		done = f.waiting.Pop() == last
	}
	f.list = f.list[:0]
	for i := f.waiting.Next - 1; len(f.list) < lookahead && *f.waiting.At(i) != noTransition; i-- {
		f.list = append(f.list, *f.waiting.At(i))
	}
	if len(f.list) == 0 {
		f.waiting.Pop()
	}
	return f.list
}
