package unfold

import (
	"unsafe"

	"enpac/engine/internal/budget"
	"enpac/engine/petri"
)

const arcBytes = int(unsafe.Sizeof(petri.Arc{}))

// nodeBytes is the size of so many nodes without their labels and arcs. It includes
// each one's entry in its group, and in the index of names that a formula may need.
func nodeBytes(places, transitions int) int {
	const memberBytes, indexBytes = 8, 16
	return places*int(unsafe.Sizeof(petri.Place{})) + transitions*int(unsafe.Sizeof(petri.Transition{})) +
		(places+transitions)*(memberBytes+indexBytes)
}

// labelBytes allows for the allocator, which rounds the size of each string up.
func labelBytes(id, name string) int { return (len(id)+len(name))*9/8 + 8 }

// Bytes returns the memory that an unfolding takes.
func Bytes(b *budget.Budget, unfolded *petri.Net) (int, error) {
	m := b.Meter(5)
	defer m.Close()
	bytes := nodeBytes(cap(unfolded.Places), cap(unfolded.Transitions))
	for p := 0; p < len(unfolded.Places) && m.Spend(1); p++ {
		bytes += labelBytes(unfolded.Places[p].ID, unfolded.Places[p].Name)
	}
	for t := 0; t < len(unfolded.Transitions) && m.Spend(2); t++ {
		own := &unfolded.Transitions[t]
		bytes += labelBytes(own.ID, own.Name) + arcBytes*(len(own.In)+len(own.Out))
	}
	return bytes, m.Err()
}
