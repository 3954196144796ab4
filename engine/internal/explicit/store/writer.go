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
	// The IDs from next up to end are this writer's to fill, and then the blocks up to taken.
	next, end, taken ID
	// Full, if set, is told each time the writer has filled its block, which ends before the given ID.
	Full func(end ID)

	// compresses says whether those IDs get compressed records. halves is set once the store is split.
	compresses bool
	halves     [2]half
	// The expander serves look-ups, and is shared with the writers of the halves. ahead serves Markings.
	expander *expander
	ahead    expander
	held     int64

	// Working memory for a batch.
	addresses     []*uint64
	hashes, pairs []uint64
	missed        []int32
	repeats       []repeat
	prober        prober
	lastWithHash  [512]uint16
	_             [cacheLine]byte // keeps writers off each other's cache lines
}

// Enter starts work. Leave must come before anything that waits for another writer.
func (w *Writer) Enter() { w.store.inUse.RLock() }

// Leave ends work, and lets the table grow.
func (w *Writer) Leave() { w.store.inUse.RUnlock() }

// Block returns the IDs that the writer has yet to fill, from next up to end.
func (w *Writer) Block() (next, end ID) { return w.next, w.end }

// Seen returns about how many markings the store held when this writer last added one.
func (w *Writer) Seen() int64 { return max(int64(w.next)-arena.First, 0) }

// BlockSize returns the number of IDs that a writer fills at a time.
func (s *Store) BlockSize() ID { return ID(s.block) }

// ready makes sure that the writer has a free ID and that no other is waiting for it to leave.
func (w *Writer) ready() error {
	s := w.store
	if w.next == w.end {
		if err := w.nextBlock(); err != nil {
			return err
		}
	}
	if s.stopping.Load() {
		w.Leave()
		w.Enter()
	}
	return s.broken
}

func (w *Writer) nextBlock() error {
	s := w.store
	if w.Full != nil && w.end != 0 {
		w.Full(w.end)
	}
	if w.end < w.taken {
		w.end += ID(s.block)
		return nil
	}
	w.Leave()
	err := s.nextPortion(w)
	w.Enter()
	if err == nil && len(s.writers) > 1 {
		s.records.TouchAhead(int(w.next), int(w.taken))
	}
	return err
}

// hold announces working memory, which stays until the store is freed.
func (w *Writer) hold(bytes int) error {
	err := w.store.budget.Reserve(int64(bytes))
	if err == nil {
		w.held += int64(bytes)
	}
	return err
}

// Intern returns the ID of a marking, adding it with zero extra words if it is new.
func (w *Writer) Intern(words []uint64, hash uint64) (ID, error) {
	return w.intern(words, hash, 0, gap{})
}

// intern also takes the marking's compressed key, or 0 if that is not known, and the gap that a search for it has reached, if any.
func (w *Writer) intern(words []uint64, hash, pair uint64, reached gap) (ID, error) {
	s := w.store
	if w.next == w.end || len(s.writers) > 1 {
		if err := w.ready(); err != nil {
			return 0, err
		}
	}
	tag, slot := s.tag(hash), reached.slot
	if reached.idMask != s.idMask {
		slot = s.home(hash)
		// Counting comes first: whatever another writer adds meanwhile lies in or behind the slot that it gives.
		b := s.bucketAt(slot)
		filled := b.filled()
		if id := b.newest(tag, s.idMask); id == 0 || id > s.idMask {
			slot += filled
		} else if w.holds(id, words, pair) {
			return id, nil
		}
	}
	for ; ; slot = (slot + 1) & s.idMask {
		entry := atomic.LoadUint32(&s.slots[slot])
		if entry == 0 {
			// The record is written before the slot shows it to other writers.
			switch {
			case !w.compresses:
				copyWords(s.key(w.next), words)
			case pair != 0:
				s.key(w.next)[0] = pair
			default:
				return w.compressAndIntern(words, hash)
			}
			if s.claim(slot, tag|w.next) {
				w.next++
				return w.next - 1, nil
			}
			entry = atomic.LoadUint32(&s.slots[slot])
		}
		if id := entry ^ tag; id <= s.idMask && w.holds(id, words, pair) {
			return id, nil
		}
	}
}

// compressAndIntern starts the search for a slot again, since the table may grow while the halves are stored.
func (w *Writer) compressAndIntern(words []uint64, hash uint64) (ID, error) {
	var pair [1]uint64
	if err := w.compress(words, []int32{0}, pair[:]); err != nil {
		return 0, err
	}
	return w.intern(words, hash, pair[0], gap{})
}

// holds reports whether the record with this ID is that of the marking, whose compressed key is pair unless that is 0.
func (w *Writer) holds(id ID, words []uint64, pair uint64) bool {
	switch key := w.store.key(id); {
	case len(key) == len(words):
		return equal(key, words)
	case pair != 0:
		return key[0] == pair
	default:
		return equal(w.store.Words(id, w.expander.room(len(words))), words)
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

// differ is 0 for equal markings, and else 1. It does not branch on the words of short ones.
func differ(a, b []uint64) int {
	var difference uint64
	if len(a) <= shortMarking {
		for i, word := range a {
			difference |= word ^ b[i]
		}
	} else if asString(a) != asString(b) {
		difference = 1
	}
	return nonZero(difference)
}

func asString(words []uint64) string {
	return unsafe.String((*byte)(unsafe.Pointer(unsafe.SliceData(words))), 8*len(words))
}

func copyWords(to, from []uint64) {
	switch len(from) {
	case 1:
		to[0] = from[0]
	case 2:
		to[0], to[1] = from[0], from[1]
	default:
		copy(to, from)
	}
}
