package search

import (
	"slices"

	"enpac/engine/internal/explicit/arena"
	"enpac/engine/internal/explicit/firing"
)

// The paper's baseline, with DYN off: all the transitions that a marking enables are found
// when it is first reached, and stay stored until the search ends.

// storedFireset keeps a list for each marking: its length, then the transitions.
// The last word of the marking's record says where the list starts.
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
