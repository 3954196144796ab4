package firing

import (
	"enpac/engine/internal/explicit/encoding"
	"enpac/engine/internal/explicit/store"
)

// DRW, the paper's direct read/write: a marking is never decoded. Guards and propositions read the
// packed words (view.go), and a firing copies them and adds to those that it changes (effect.go).
// The work for a successor therefore follows the transition's arcs and the packed size, not the number of places.

// loadPacked shows the packed words to the guards, with the derived words if the layout needs any.
func (m *Machine) loadPacked() {
	if len(m.view) == len(m.stored) {
		m.view = m.stored
	} else {
		m.meter.Spend(m.Program.view.derive(m.stored, m.view))
	}
}

func (m *Machine) fireOneWord(transitions []int32, b *store.Batch) bool {
	word, dense := m.stored[0], m.dense
	words, hashes := b.Words[b.Len:][:len(transitions)], b.Hashes[b.Len:][:len(transitions)]
	var overflows uint64
	for i, t := range transitions {
		next, overflow := dense[t].apply(word)
		overflows |= overflow
		words[i], hashes[i] = next, store.HashWord(0, next)
	}
	return overflows == 0
}

func (m *Machine) fireTwoWords(transitions []int32, b *store.Batch) bool {
	first, second, dense := m.stored[0], m.stored[1], m.dense
	words, hashes := b.Words[2*b.Len:], b.Hashes[b.Len:][:len(transitions)]
	var overflows uint64
	for i, t := range transitions {
		low, lowOverflow := dense[2*t].apply(first)
		high, highOverflow := dense[2*t+1].apply(second)
		overflows |= lowOverflow | highOverflow
		words[2*i], words[2*i+1], hashes[i] = low, high, store.HashWord(0, low)+store.HashWord(1, high)
	}
	return overflows == 0
}

// fireSparse touches only the words that change, also for the hash.
func (m *Machine) fireSparse(transitions []int32, b *store.Batch) bool {
	if !m.hashed {
		m.hash, m.hashed = store.Hash(m.stored), true
	}
	var overflows uint64
	for i, t := range transitions {
		words, hash, e := b.At(b.Len+i), m.hash, &m.effects[t]
		copy(words, m.stored)
		for j := range e.updates {
			u := &e.updates[j]
			next, overflow := u.apply(words[u.word])
			overflows |= overflow
			hash += store.HashWord(u.word, next) - store.HashWord(u.word, words[u.word])
			words[u.word] = next
		}
		for j := range e.fields {
			f := &e.fields[j]
			hash -= hashOfField(f.cell.Field, words)
			if !f.apply(words) {
				return false
			}
			hash += hashOfField(f.cell.Field, words)
		}
		b.Hashes[b.Len+i] = hash
	}
	return overflows == 0
}

func hashOfField(f encoding.Field, words []uint64) uint64 {
	hash := store.HashWord(int(f.Word), words[f.Word])
	if f.Spans() {
		hash += store.HashWord(int(f.Word)+1, words[f.Word+1])
	}
	return hash
}
