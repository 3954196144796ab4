package coloured

import (
	"enpac/engine/internal/budget"
)

// colourBytes is the size of a colour in a slice that may be copied to grow.
const colourBytes = 9

// Bindings holds bindings of one transition, one after the other.
type Bindings struct {
	Count   int
	colours []int32
}

// Add appends a copy of the binding, unless the meter refuses the memory.
func (b *Bindings) Add(m *budget.Meter, binding []int32) bool {
	if !m.Hold(colourBytes * len(binding)) {
		return false
	}
	b.Count, b.colours = b.Count+1, append(b.colours, binding...)
	return true
}

// Bytes returns the memory that the list takes.
func (b *Bindings) Bytes() int { return budget.Bytes(b.colours) }

// Clear empties the list, and gives its memory back to the meter.
func (b *Bindings) Clear(m *budget.Meter) {
	m.Hold(-colourBytes * len(b.colours))
	*b = Bindings{}
}

// At returns binding number i, in the memory of the list.
func (b *Bindings) At(i int) []int32 {
	width := len(b.colours) / b.Count
	return b.colours[i*width : (i+1)*width]
}
