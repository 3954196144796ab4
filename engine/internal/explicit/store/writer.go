package store

import (
	"slices"
	"sync/atomic"
	"unsafe"

	"enpac/engine/internal/explicit/arena"
)

// Writer is one goroutine's access to a store. It is used between Enter and Leave.
type Writer struct {
	store *Store
	// The IDs from next up to end are this writer's to fill.
	next, end ID
	// Full, if set, is told each time the writer has filled its block, which ends before the given ID.
	Full func(end ID)

	// Working memory for a batch.
	addresses []*uint64
	hashes    []uint64
	missed    []int32
	_         [64]byte // keeps writers off each other's cache lines
}

// Enter starts work. Leave must come before anything that waits for another writer.
func (w *Writer) Enter() { w.store.inUse.RLock() }

// Leave ends work, and lets the table grow.
func (w *Writer) Leave() { w.store.inUse.RUnlock() }

// Block returns the IDs that the writer has yet to fill, from next up to end.
func (w *Writer) Block() (next, end ID) { return w.next, w.end }

// Seen returns about how many markings the store held when this writer last added one.
func (w *Writer) Seen() int64 { return max(int64(w.next)-arena.First, 0) }

// BlockSize returns the number of IDs that a writer takes at a time.
func (s *Store) BlockSize() ID { return ID(s.block) }

// ready makes sure that the writer has a free ID and that no growth is waiting for it.
func (w *Writer) ready() (err error) {
	s := w.store
	if w.next == w.end {
		if w.Full != nil && w.end != 0 {
			w.Full(w.end)
		}
		w.Leave()
		err = s.nextBlock(w)
		w.Enter()
	} else if s.growing.Load() {
		w.Leave()
		w.Enter()
	}
	if err == nil {
		err = s.broken
	}
	return err
}

// Intern returns the ID of a marking, adding it with zero extra words if it is new.
func (w *Writer) Intern(words []uint64, hash uint64) (ID, error) {
	s := w.store
	if w.next == w.end || len(s.writers) > 1 {
		if err := w.ready(); err != nil {
			return 0, err
		}
	}
	tag, slot := uint32(hash)&^s.idMask, s.home(hash)
	// Counting comes first: whatever another writer adds meanwhile lies in or behind the slot that it gives.
	b := s.bucketAt(slot)
	filled := b.filled()
	if id := b.newest(tag, s.idMask); id == 0 || id > s.idMask {
		slot += filled
	} else if equal(s.key(id), words) {
		return id, nil
	}
	for ; ; slot = (slot + 1) & s.idMask {
		entry := atomic.LoadUint32(&s.table[slot])
		if entry == 0 {
			// The record is written before the slot shows it to other writers.
			copyWords(s.key(w.next), words)
			if s.claim(slot, tag|w.next) {
				w.next++
				return w.next - 1, nil
			}
			entry = atomic.LoadUint32(&s.table[slot])
		}
		if id := entry ^ tag; id <= s.idMask && equal(s.key(id), words) {
			return id, nil
		}
	}
}

const shortMarking = 8

// equal and copyWords spare short markings the cost of a call.
func equal(a, b []uint64) bool {
	if len(a) <= shortMarking {
		return slices.Equal(a, b)
	}
	return asString(a) == asString(b)
}

func asString(words []uint64) string {
	return unsafe.String((*byte)(unsafe.Pointer(unsafe.SliceData(words))), 8*len(words))
}

func copyWords(to, from []uint64) {
	if len(from) == 1 {
		to[0] = from[0]
	} else {
		copy(to, from)
	}
}
