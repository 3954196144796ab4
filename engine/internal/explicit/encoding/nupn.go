package encoding

import "slices"

// The NUPN encoding is for nested-unit Petri nets (Garavel, 2015) whose file declares the units safe.
// At most one place of a unit is then marked, so the unit needs one field, which holds
// the number of that place or 0. A second token in a unit ends the encoding as an overflow.

// nupn gives each unit one field. A place outside every unit gets one bit, as a guess.
func (p Planner) nupn() *Layout {
	widths := slices.Repeat([]uint8{1}, len(p.Net.Places))
	for _, unit := range p.Net.Units {
		for _, place := range unit.Places {
			widths[place] = 0
		}
		if len(unit.Places) > 0 {
			widths[unit.Places[0]] = bitsFor(int64(len(unit.Places)))
		}
	}
	l := p.counters(NUPN, widths)
	for _, unit := range p.Net.Units {
		if len(unit.Places) > 1 {
			for i, place := range unit.Places {
				l.Cells[place], l.most[place] = Cell{l.Cells[unit.Places[0]].Field, uint64(i + 1)}, 1
			}
		}
	}
	return l
}
