package search

import "enpac/engine/internal/explicit/firing"

// DYN, the paper's dynamic fireset: the transitions that a marking enables are never stored.
// A frame of the search keeps the last one that it fired, and the next few are found on demand.
// That saves their memory, and the tests of those that a counterexample makes needless.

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
