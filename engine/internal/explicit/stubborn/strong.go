package stubborn

import (
	"enpac/engine/internal/budget"
	"enpac/engine/petri"
)

// Strong makes sets whose enabled members can neither disable a transition outside the set, nor be disabled by one.
// They depend on no formula, and serve the search for bottom components.
type Strong struct {
	closure
	best []int32
	// adds marks the transitions that put out more tokens than they take.
	adds []bool
}

// NewStrong returns the sets for a net with so many places.
func NewStrong(m *budget.Meter, places int, rules []petri.Rule) *Strong {
	s := &Strong{closure: newClosure(newRelations(m, places, rules)), adds: budget.Make[bool](m, len(rules))}
	for t := range s.adds {
		var added float64
		for _, e := range rules[t].Effects {
			added += float64(e.Delta)
		}
		s.adds[t] = added > 0
	}
	return s
}

// Smallest returns the enabled members of the smallest of the sets that it tries. It tries those that add
// tokens last, which keeps the reduced graph of many an unbounded net finite.
func (s *Strong) Smallest(m petri.Marking, enabled []int32) []int32 {
	if s.meter.Err() != nil {
		return enabled
	}
	s.load(m, enabled)
	s.best = append(s.best[:0], enabled...)
	for _, adds := range [...]bool{false, true} {
		for i := 0; i < len(enabled) && len(s.best) > 1 && s.work <= 4*len(s.rules)+256; i++ {
			if s.adds[enabled[i]] == adds && s.grow(enabled[i], len(s.best)) {
				s.best = append(s.best[:0], s.chosen...)
			}
		}
	}
	return s.best
}

// Around returns the enabled members of a set that has the given one.
func (s *Strong) Around(m petri.Marking, enabled []int32, member int32) []int32 {
	if s.meter.Err() != nil {
		return enabled
	}
	s.load(m, enabled)
	s.grow(member, len(enabled)+1)
	return s.chosen
}

// grow makes the set around a transition, and gives up once that has most enabled ones.
func (s *Strong) grow(t int32, most int) bool {
	s.clear()
	s.add(t)
	for guarded := 0; len(s.chosen) < most; {
		if guarded < len(s.chosen) {
			s.guardLists(int(s.chosen[guarded]), false, s.include)
			guarded++
		} else if s.close(most, nil) && guarded == len(s.chosen) {
			return true
		}
	}
	return false
}
