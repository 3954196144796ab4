package firing

import (
	"fmt"

	"enpac/engine/internal/budget"
	"enpac/engine/internal/explicit/marking"
	"enpac/engine/petri"
)

// Machine runs a program on one marking at a time, for one goroutine.
type Machine struct {
	*Program
	stored, view []uint64
	// hash is that of the stored words, once hashed is set.
	hash   uint64
	hashed bool

	scratch  trieScratch
	list     []int32
	saved    []uint64
	vector   petri.Marking
	recalled []recalled
}

// Overflow is the error for a reachable marking that the layout cannot hold.
type Overflow struct{ Marking petri.Marking }

func (*Overflow) Error() string { return "a marking does not fit its encoding" }

// NewMachine returns a machine with no marking loaded.
func (p *Program) NewMachine() *Machine {
	// The padding keeps the views of different goroutines off each other's cache lines.
	const padding = 16
	return &Machine{Program: p, view: make([]uint64, p.view.words, p.view.words+padding)}
}

// Load makes a marking current. Its words must stay as they are while it is.
func (m *Machine) Load(words []uint64) {
	m.stored, m.hashed = words, false
	switch {
	case !m.Direct:
		marking.Decode(m.Layout, words, m.view)
	case len(m.view) == len(words):
		m.view = words
	default:
		m.Program.view.derive(words, m.view)
	}
}

// Vector returns the current marking, decoded. It is good until the next call.
func (m *Machine) Vector() petri.Marking {
	if m.vector == nil {
		m.vector = make(petri.Marking, len(m.Layout.Cells))
	}
	marking.Decode(m.Layout, m.stored, m.vector)
	return m.vector
}

// AppendEnabled adds all enabled transitions, in order.
func (m *Machine) AppendEnabled(list []int32) []int32 {
	for i := range m.index.segments {
		list = m.index.appendEnabled(list, &m.index.segments[i], m.view, &m.scratch)
	}
	return list
}

// EnabledAfter returns the next few enabled transitions above last, in order, or none if there
// is none. It tests no further than it must. The list is good until the next call.
func (m *Machine) EnabledAfter(last int32) []int32 {
	for i := range m.index.segments {
		s := &m.index.segments[i]
		if s.last <= last {
			continue
		}
		m.list = m.index.appendEnabled(m.list[:0], s, m.view, &m.scratch)
		for first, t := range m.list {
			if t > last {
				return m.list[first:]
			}
		}
	}
	return nil
}

// Fire adds the successors by some enabled transitions to a batch that has room for them.
// Its error is an *Overflow, or a size limit.
func (m *Machine) Fire(transitions []int32, b *marking.Batch) error {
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

func (m *Machine) fireOneWord(transitions []int32, b *marking.Batch) bool {
	word, dense := m.stored[0], m.dense
	words, hashes := b.Words[b.Len:][:len(transitions)], b.Hashes[b.Len:][:len(transitions)]
	var overflows uint64
	for i, t := range transitions {
		next, overflow := dense[t].apply(word)
		overflows |= overflow
		words[i], hashes[i] = next, marking.Share(0, next)
	}
	return overflows == 0
}

func (m *Machine) fireTwoWords(transitions []int32, b *marking.Batch) bool {
	first, second, dense := m.stored[0], m.stored[1], m.dense
	words, hashes := b.Words[2*b.Len:], b.Hashes[b.Len:][:len(transitions)]
	var overflows uint64
	for i, t := range transitions {
		low, lowOverflow := dense[2*t].apply(first)
		high, highOverflow := dense[2*t+1].apply(second)
		overflows |= lowOverflow | highOverflow
		words[2*i], words[2*i+1], hashes[i] = low, high, marking.Share(0, low)+marking.Share(1, high)
	}
	return overflows == 0
}

// fireSparse touches only the words that change, also for the hash.
func (m *Machine) fireSparse(transitions []int32, b *marking.Batch) bool {
	if !m.hashed {
		m.hash, m.hashed = marking.Hash(m.stored), true
	}
	var overflows uint64
	for i, t := range transitions {
		words, hash, e := b.At(b.Len+i), m.hash, &m.effects[t]
		copy(words, m.stored)
		for j := range e.updates {
			u := &e.updates[j]
			next, overflow := u.apply(words[u.word])
			overflows |= overflow
			hash += marking.Share(u.word, next) - marking.Share(u.word, words[u.word])
			words[u.word] = next
		}
		for j := range e.fields {
			f := &e.fields[j]
			hash -= sharesOf(f.cell.Field, words)
			if !f.apply(words) {
				return false
			}
			hash += sharesOf(f.cell.Field, words)
		}
		b.Hashes[b.Len+i] = hash
	}
	return overflows == 0
}

func sharesOf(f marking.Field, words []uint64) uint64 {
	hash := marking.Share(int(f.Word), words[f.Word])
	if f.Spans() {
		hash += marking.Share(int(f.Word)+1, words[f.Word+1])
	}
	return hash
}

// fireDecoded changes the vector, encodes it and changes it back.
func (m *Machine) fireDecoded(transitions []int32, b *marking.Batch) bool {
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
		fits := marking.Encode(m.Layout, m.view, words)
		for j, e := range effects {
			m.view[e.Place] = m.saved[j]
		}
		if !fits {
			return false
		}
		b.Hashes[b.Len+i] = marking.Hash(words)
	}
	return true
}

// overflow finds the successor that does not fit.
func (m *Machine) overflow(transitions []int32) error {
	words := make([]uint64, m.Layout.Words)
	for _, t := range transitions {
		next := m.Vector()
		if m.Rules[t].Fire(next) && !marking.Encode(m.Layout, next, words) {
			m.vector = nil
			return &Overflow{next}
		}
	}
	return fmt.Errorf("%w: a place would hold more than %d tokens", budget.ErrSize, int64(petri.MaxTokens))
}
