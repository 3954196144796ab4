package coloured

import "enpac/engine/internal/budget"

// Store is the multiset of colours in a place, indexed by each component.
// A colour keeps its slot when its count falls to zero.
type Store struct {
	meter          *budget.Meter
	sizes, strides []int

	slots map[int]int32
	// Colours has the colour in each slot, and its count. Only the store changes it.
	Colours []ColourCount
	// lists hold the slots in use: lists[0] all of them, and the others those that agree in one component.
	// Slots that were filled last tend to come last.
	lists  [][]int32
	listOf []map[int]int32
	// entries tell, for each slot and each of its lists, where it is.
	entries []entry
}

type entry struct{ list, position int32 }

// These sizes allow for maps that are half empty, and slices that are being copied to grow.
const slotBytes, componentBytes, listBytes = 96, 24, 96

// NewStores returns an empty store for each place.
func (n *Net) NewStores(m *budget.Meter) []*Store {
	stores := make([]*Store, len(n.Places))
	for p := range stores {
		s := &Store{meter: m, slots: map[int]int32{}, lists: make([][]int32, 1)}
		const storeBytes = 256
		m.Hold(storeBytes * (1 + len(n.Places[p].Sorts)))
		m.Spend(30)
		stride := n.Colours(p)
		for _, sort := range n.Places[p].Sorts {
			stride /= n.Sorts[sort].Size
			s.sizes, s.strides = append(s.sizes, n.Sorts[sort].Size), append(s.strides, stride)
			if len(n.Places[p].Sorts) > 1 {
				s.listOf = append(s.listOf, map[int]int32{})
			}
		}
		stores[p] = s
	}
	return stores
}

// ReserveInitial reserves what the initial marking will surely take in those stores that are not nil.
// A marking that is too large then fails at once, and does not first take the memory from other techniques.
func (n *Net) ReserveInitial(m *budget.Meter, stores []*Store) {
	bytes := 0
	for p, s := range stores {
		colours := 0
		for _, token := range n.Places[p].Initial.Tokens {
			colours = max(colours, token.width())
		}
		if s != nil && m.Spend(len(n.Places[p].Initial.Tokens)) {
			bytes += colours * (slotBytes + componentBytes*len(s.listOf))
		}
	}
	m.Hold(bytes)
	m.Hold(-bytes)
}

func (s *Store) component(colour, c int) int { return colour / s.strides[c] % s.sizes[c] }

// Count returns the tokens of a colour.
func (s *Store) Count(colour int) int64 {
	if slot, ok := s.slots[colour]; ok {
		return s.Colours[slot].Count
	}
	return 0
}

// Used returns the slots that have tokens. The next change writes over them.
func (s *Store) Used() []int32 { return s.lists[0] }

// having returns the slots in use whose component c has the value, in a place with several components.
func (s *Store) having(c, value int) []int32 {
	if list, ok := s.listOf[c][value]; ok {
		return s.lists[list]
	}
	return nil
}

// Slot returns the slot of a colour, and whether that is new.
func (s *Store) Slot(colour int) (slot int32, isNew bool) {
	if slot, ok := s.slots[colour]; ok {
		return slot, false
	}
	s.meter.Spend(25 * (1 + len(s.listOf)))
	s.meter.Hold(slotBytes + componentBytes*len(s.listOf))
	slot = int32(len(s.Colours))
	s.slots[colour] = slot
	s.Colours = append(s.Colours, ColourCount{Colour: colour})
	s.entries = append(s.entries, entry{})
	for c, listOf := range s.listOf {
		value := s.component(colour, c)
		if listOf[value] == 0 {
			s.meter.Hold(listBytes)
			listOf[value] = int32(len(s.lists))
			s.lists = append(s.lists, nil)
		}
		s.entries = append(s.entries, entry{list: listOf[value]})
	}
	return slot, true
}

// Add changes the count of a colour, which must not become negative.
func (s *Store) Add(colour int, delta int64) {
	slot, _ := s.Slot(colour)
	s.Set(slot, s.Colours[slot].Count+delta)
}

// Set sets the count of the colour in a slot.
func (s *Store) Set(slot int32, count int64) {
	wasEmpty := s.Colours[slot].Count == 0
	s.Colours[slot].Count = count
	if wasEmpty == (count == 0) {
		return
	}
	width := 1 + len(s.listOf)
	for i := range width {
		e := &s.entries[int(slot)*width+i]
		list := s.lists[e.list]
		if wasEmpty {
			e.position, s.lists[e.list] = int32(len(list)), append(list, slot)
			continue
		}
		last := list[len(list)-1]
		list[e.position], s.lists[e.list] = last, list[:len(list)-1]
		s.entries[int(last)*width+i].position = e.position
	}
}

// Find returns the slot of a colour, and whether it has one.
func (s *Store) Find(colour int) (int32, bool) {
	slot, ok := s.slots[colour]
	return slot, ok
}
