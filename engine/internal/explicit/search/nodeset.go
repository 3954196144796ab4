package search

import (
	"enpac/engine/internal/budget"
	"enpac/engine/internal/explicit/arena"
)

// nodeSet is one worker's set of product states, from which they are removed last in, first out.
// That order lets an open-addressed table simply empty a slot.
type nodeSet struct {
	order *arena.Stack[node]
	slots []node
	meter *budget.Meter
}

func newNodeSet(m *budget.Meter) nodeSet {
	return nodeSet{order: arena.NewStack[node](m.Budget()), meter: m}
}

// slot returns where the state is, or the empty slot where it would go.
func (s *nodeSet) slot(n node) *node {
	// Markings on a path have neighbouring IDs, so runs of eight share a cache line.
	hash := (uint64(n.marking>>3) | uint64(n.state)<<32) * 0x9e3779b97f4a7c15
	for i := int(hash>>32)<<3 | int(n.marking&7); ; i += 9 {
		if slot := &s.slots[i&(len(s.slots)-1)]; *slot == n || slot.marking == 0 {
			return slot
		}
	}
}

func (s *nodeSet) has(n node) bool { return len(s.slots) > 0 && *s.slot(n) == n }

func (s *nodeSet) add(n node) error {
	if 2*s.order.Len() >= len(s.slots) {
		if err := s.grow(); err != nil {
			return err
		}
	}
	*s.slot(n) = n
	return s.order.Push(n)
}

func (s *nodeSet) removeLast() node {
	n := s.order.Pop()
	*s.slot(n) = node{}
	return n
}

func (s *nodeSet) grow() error {
	size := max(2*len(s.slots), 256)
	s.freeSlots()
	slots, err := arena.Allocate[node](size, s.meter.Budget())
	if err != nil {
		return err
	}
	s.slots = slots
	for i := arena.First; i < s.order.Next && s.meter.Spend(linkCost); i++ {
		*s.slot(*s.order.At(i)) = *s.order.At(i)
	}
	return s.meter.Err()
}

func (s *nodeSet) freeSlots() {
	arena.Free(s.slots, s.meter.Budget())
	s.slots = nil
}

func (s *nodeSet) free() {
	s.freeSlots()
	s.order.Free()
}
