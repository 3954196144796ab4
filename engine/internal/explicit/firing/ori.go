package firing

import (
	"math/bits"

	"enpac/engine/internal/budget"
	"enpac/engine/internal/explicit/encoding"
	"enpac/engine/internal/explicit/store"
)

// The paper's baseline, with DRW off: a marking is decoded into a vector once per visit, guards and
// propositions read that vector, and each successor is encoded from it. Both steps pass over every place.

func decodedView(m *budget.Meter, l *encoding.Layout) *view {
	m.Spend(10 * len(l.Cells))
	v := &view{words: len(l.Cells), cells: budget.Make[encoding.Cell](m, len(l.Cells))}
	for p := range v.cells {
		v.cells[p].Field = encoding.Field{Word: int32(p), Bits: uint8(max(bits.Len64(l.Most(p)), 1))}
	}
	return v
}

// fireDecoded changes the vector, encodes it and changes it back.
func (m *Machine) fireDecoded(transitions []int32, b *store.Batch) bool {
	for i, t := range transitions {
		effects := m.Rules[t].Effects
		m.saved = m.saved[:0]
		for _, e := range effects {
			m.saved = append(m.saved, m.view[e.Place])
			if e.Reset {
				m.view[e.Place] = 0
			}
			m.view[e.Place] += uint64(e.Delta)
		}
		words := b.At(b.Len + i)
		fits := encoding.Encode(m.Layout, m.view, words)
		for j, e := range effects {
			m.view[e.Place] = m.saved[j]
		}
		if !fits {
			return false
		}
		b.Hashes[b.Len+i] = store.Hash(words)
	}
	return true
}
