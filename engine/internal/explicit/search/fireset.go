package search

import (
	"slices"

	"enpac/engine/internal/explicit/arena"
	"enpac/engine/internal/explicit/firing"
)

// fireset supplies the transitions that DepthFirst follows from the frame on top of its stack.
// The machine holds the marking in question.
type fireset interface {
	// reached is called when a marking is first reached.
	reached(m *firing.Machine, record []uint64) error
	// enter is called when a frame is pushed.
	enter(m *firing.Machine, record []uint64, state uint32) error
	// after returns the next few transitions after last. Once it has returned none, the frame is popped.
	after(m *firing.Machine, record []uint64, last int32) []int32
	free()
}

var onlyStutter = []int32{stutter}

// dynamicFireset is DYN: it keeps nothing, and finds the next enabled transitions on demand.
type dynamicFireset struct{}

func (dynamicFireset) reached(*firing.Machine, []uint64) error       { return nil }
func (dynamicFireset) enter(*firing.Machine, []uint64, uint32) error { return nil }
func (dynamicFireset) free()                                         {}

func (dynamicFireset) after(m *firing.Machine, _ []uint64, last int32) []int32 {
	next := m.EnabledAfter(last)
	if len(next) == 0 && last == noTransition {
		return onlyStutter
	}
	return next
}

// storedFireset is the baseline: all of a marking's enabled transitions are found once and kept.
// The last word of the record says where: their number, then the transitions.
type storedFireset struct {
	lists   *arena.Stack[int32]
	enabled []int32
}

func (f *storedFireset) enter(*firing.Machine, []uint64, uint32) error { return nil }
func (f *storedFireset) free()                                         { f.lists.Free() }

func (f *storedFireset) reached(m *firing.Machine, record []uint64) error {
	f.enabled = m.AppendEnabled(f.enabled[:0])
	if len(f.enabled) == 0 {
		f.enabled = append(f.enabled, stutter)
	}
	start, err := f.lists.PushRun(1 + len(f.enabled))
	if err != nil {
		return err
	}
	list := f.lists.From(start)
	list[0] = int32(copy(list[1:], f.enabled))
	record[len(record)-1] = uint64(start)
	return nil
}

func (f *storedFireset) after(_ *firing.Machine, record []uint64, last int32) []int32 {
	list := f.lists.From(int(record[len(record)-1]))
	list = list[1 : 1+list[0]]
	if last == noTransition {
		return list
	}
	at, _ := slices.BinarySearch(list, last)
	return list[at+1:]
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
