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
// So it can list only those of the top frame.
type selectedFireset struct {
	*product
	selector Selector
	waiting  *arena.Stack[int32]
	list     []int32
}

var onlyStutter = []int32{stutter}

func (f *selectedFireset) reached([]uint64) error { return nil }
func (f *selectedFireset) look(*firing.Machine)   {}
func (f *selectedFireset) free()                  { f.waiting.Free() }

// enter is called when a frame is pushed.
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

func (f *selectedFireset) appendAfter(list []int32, _ *firing.Machine, top frame, _ int) ([]int32, bool) {
	if top.last != noTransition {
		f.popThrough(top.last)
	}
	i := f.waiting.Next - 1
	for ; len(list) < widestWindow && *f.waiting.At(i) != noTransition; i-- {
		list = append(list, *f.waiting.At(i))
	}
	return list, *f.waiting.At(i) == noTransition
}

func (f *selectedFireset) popThrough(transition int32) {
	for done := false; !done; {
		done = f.waiting.Pop() == transition
	}
}
