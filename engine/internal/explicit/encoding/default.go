package encoding

import "enpac/engine/petri"

// The default encoding applies to any net, and gives every place a counter of the same width.
// That is the paper's 16 bits, doubled for as long as some marking needs more.

const defaultBits, maxBits = 16, 63

// defaultWidth returns the width of a counter that holds any place of m and of the initial marking.
func (p Planner) defaultWidth(m petri.Marking) uint8 {
	width := uint8(defaultBits)
	for place := range m {
		for bitsFor(max(m[place], p.Net.Places[place].Initial)) > width {
			width = min(2*width, maxBits)
		}
	}
	return width
}
