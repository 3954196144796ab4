package search

import "enpac/engine/internal/explicit/firing"

// DYN, the paper's dynamic fireset: the transitions that a marking enables are never stored.
// A frame of the search keeps the last one that it fired, and the next few are found on demand.
// That saves their memory, and the tests of those that a counterexample makes needless.

type dynamicFireset struct{}

func (dynamicFireset) look(*firing.Machine)   {}
func (dynamicFireset) reached([]uint64) error { return nil }
func (dynamicFireset) free()                  {}

func (dynamicFireset) appendAfter(list []int32, m *firing.Machine, f frame, least int) ([]int32, bool) {
	list, complete := m.AppendEnabledAfter(list, f.last, least, mostListed)
	if len(list) == 0 && f.last == noTransition {
		return append(list, stutter), true
	}
	return list, complete
}
