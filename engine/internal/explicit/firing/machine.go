package firing

import (
	"fmt"
	"math"

	"enpac/engine/internal/budget"
	"enpac/engine/internal/explicit/encoding"
	"enpac/engine/internal/explicit/store"
	"enpac/engine/petri"
)

// Machine runs a program on one marking at a time, for one goroutine.
// It counts its work on a meter, but leaves it to the search to stop when the meter ends.
type Machine struct {
	*Program
	meter        *budget.Meter
	stored, view []uint64
	// room takes a marking that the store has compressed.
	room []uint64
	// hash is that of the stored words, once hashed is set.
	hash   uint64
	hashed bool

	scratch trieScratch
	saved   []uint64
	vector  petri.Marking
	cached  []cached
}

// Overflow is the error for a reachable marking that the layout cannot hold.
type Overflow struct{ Marking petri.Marking }

func (*Overflow) Error() string { return "a marking does not fit its encoding" }

// NewMachine returns a machine with no marking loaded.
func (p *Program) NewMachine(m *budget.Meter) *Machine {
	// The padding keeps the views of different goroutines off each other's cache lines.
	const padding = 16
	return &Machine{Program: p, meter: m, view: budget.Make[uint64](m, p.view.words+padding)[:p.view.words],
		room: budget.Make[uint64](m, p.Layout.Words+padding)[:p.Layout.Words]}
}

// Load makes a marking current. Its words must stay as they are while it is.
func (m *Machine) Load(words []uint64) {
	m.stored, m.hashed = words, false
	if m.Direct {
		m.loadPacked()
	} else {
		m.meter.Spend(m.decodeCost)
		encoding.Decode(m.Layout, words, m.view)
	}
}

// LoadStored makes a stored marking current, and returns its words. They are good until the next call.
func (m *Machine) LoadStored(s *store.Store, id store.ID) []uint64 {
	m.Load(s.Words(id, m.room))
	return m.stored
}

// LoadCopy is Load for words that may change.
func (m *Machine) LoadCopy(words []uint64) {
	copy(m.room, words)
	m.Load(m.room)
}

// Vector returns the current marking, decoded. It is good until the next call.
func (m *Machine) Vector() petri.Marking {
	if m.vector == nil {
		m.vector = budget.Make[int64](m.meter, len(m.Layout.Cells))
	}
	m.meter.Spend(m.decodeCost)
	encoding.Decode(m.Layout, m.stored, m.vector)
	return m.vector
}

// AppendEnabled adds all enabled transitions, in order.
func (m *Machine) AppendEnabled(list []int32) []int32 {
	for i := range m.index.segments {
		list = m.appendEnabled(list, m.index, &m.index.segments[i], 0, math.MaxInt)
	}
	return list
}

// AppendEnabledAfter adds the next enabled transitions above last, in order, and reports whether it has tested all.
// It tests no further than it must for a list of the least length. It never exceeds the most, which is at least 64 more.
func (m *Machine) AppendEnabledAfter(list []int32, last int32, least, most int) ([]int32, bool) {
	from := m.firstAbove[min(int(last), len(m.Rules)-1)+1]
	for i := range m.index.segments {
		if len(list) >= least {
			return list, false
		}
		if s := &m.index.segments[i]; s.last > last {
			list = m.appendEnabled(list, m.index, s, max(from-s.first, 0), most)
		}
	}
	return list, len(list) < most
}

// Fire adds the successors by some enabled transitions to a batch that has room for them.
// Its error is an *Overflow, or a size limit.
func (m *Machine) Fire(transitions []int32, b *store.Batch) error {
	m.meter.Spend(len(transitions) * m.fireCost)
	var fits bool
	switch {
	case !m.Direct:
		fits = m.fireDecoded(transitions, b)
	case m.dense == nil:
		fits = m.fireSparse(transitions, b)
	case len(m.stored) == 1:
		fits = m.fireOneWord(transitions, b)
	default:
		fits = m.fireTwoWords(transitions, b)
	}
	if !fits {
		return m.overflow(transitions)
	}
	b.Len += len(transitions)
	return nil
}

// Stay adds the current marking itself to a batch, as the successor of a dead marking.
func (m *Machine) Stay(b *store.Batch) {
	copy(b.At(b.Len), m.stored)
	b.Hashes[b.Len] = store.Hash(m.stored)
	b.Len++
}

// overflow finds the successor that does not fit.
func (m *Machine) overflow(transitions []int32) error {
	words := make([]uint64, m.Layout.Words)
	for _, t := range transitions {
		next := m.Vector()
		if m.Rules[t].Fire(next) && !encoding.Encode(m.Layout, next, words) {
			m.vector = nil
			return &Overflow{next}
		}
	}
	return fmt.Errorf("%w: a place would hold more than %d tokens", budget.ErrSize, int64(petri.MaxTokens))
}
