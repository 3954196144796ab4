package search

import (
	"slices"

	"enpac/engine/internal/explicit/arena"
	"enpac/engine/internal/explicit/firing"
	"enpac/engine/internal/explicit/store"
)

// The paper's baseline, with DYN off: all the transitions that a marking enables are found
// when it is first reached, and stay stored until the search ends.

// storedFireset keeps a list for each marking: its length, then the transitions.
// The last word of the marking's record says where the list starts.
type storedFireset struct {
	store   *store.Store
	lists   *arena.Stack[int32]
	enabled []int32
}

func (f *storedFireset) free() { f.lists.Free() }

func (f *storedFireset) look(m *firing.Machine) {
	f.enabled = m.AppendEnabled(f.enabled[:0])
	if len(f.enabled) == 0 {
		f.enabled = append(f.enabled, stutter)
	}
}

func (f *storedFireset) reached(record []uint64) error {
	start, err := f.lists.PushRun(1 + len(f.enabled))
	if err != nil {
		return err
	}
	list := f.lists.From(start)
	list[0] = int32(copy(list[1:], f.enabled))
	record[len(record)-1] = uint64(start)
	return nil
}

func (f *storedFireset) appendAfter(list []int32, _ *firing.Machine, from frame, _ int) ([]int32, bool) {
	stored := f.enabled
	if from.marking != 0 {
		record := f.store.Record(from.marking)
		stored = f.lists.From(int(record[len(record)-1]))
		stored = stored[1 : 1+stored[0]]
	}
	if from.last != noTransition {
		at, _ := slices.BinarySearch(stored, from.last)
		stored = stored[at+1:]
	}
	return append(list, stored[:min(len(stored), mostListed)]...), len(stored) <= mostListed
}
