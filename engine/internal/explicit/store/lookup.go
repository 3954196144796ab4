package store

import (
	"unsafe"
)

// A batch is looked up in passes, each without a branch that depends on the data: fetch the
// buckets, pick an ID from each, fetch those records, compare. What is left goes through Intern.

// InternAll interns the batch's markings in order, and sets its IDs.
func (w *Writer) InternAll(b *Batch) error {
	if err := w.ready(); err != nil {
		return err
	}
	w.Guess(b)
	missed := w.wrongGuesses(b)
	if s := w.store; len(s.writers) > 1 {
		w.hashes = w.hashes[:0]
		for _, i := range missed {
			w.hashes = append(w.hashes, b.Hashes[i])
		}
		prefetchOwned(s.table, w.hashes, s.shift)
	}
	for _, i := range missed {
		var err error
		b.IDs[i], err = w.Intern(b.At(int(i)), b.Hashes[i])
		if err != nil {
			return err
		}
		w.addresses[i] = w.store.records.At(int(b.IDs[i]))
	}
	return nil
}

// Record returns the record of marking i of the last batch, once it has been guessed or interned.
func (w *Writer) Record(i int) []uint64 { return unsafe.Slice(w.addresses[i], w.store.extra) }

// keyAt returns where the key of that record starts.
func (w *Writer) keyAt(i int) *uint64 {
	return (*uint64)(unsafe.Add(unsafe.Pointer(w.addresses[i]), 8*w.store.extra))
}

// Guess sets each of the batch's IDs to a marking with the right tag, or 0, and starts
// to fetch those records. It changes nothing in the store, which must not be empty.
func (w *Writer) Guess(b *Batch) {
	s := w.store
	if len(w.addresses) < b.Len {
		w.addresses, w.missed = make([]*uint64, len(b.Hashes)), make([]int32, len(b.Hashes))
	}
	hashes, ids, addresses := b.Hashes[:b.Len], b.IDs[:b.Len], w.addresses[:b.Len]
	prefetchSlots(s.table, hashes, s.shift)
	for i, hash := range hashes {
		id := s.bucketAt(s.home(hash)).newest(uint32(hash)&^s.idMask, s.idMask)
		if id > s.idMask {
			id = 0
		}
		ids[i] = id
	}
	for i, id := range ids {
		addresses[i] = s.records.At(int(id))
	}
	prefetchAll(addresses)
}

// Guessed reports whether Guess found the ID of the batch's marking i. Other batches may have been guessed since.
func (w *Writer) Guessed(b *Batch, i int) bool {
	found := &w.store.key(b.IDs[i])[0]
	if b.width == 1 {
		return b.IDs[i] != 0 && *found == b.Words[i]
	}
	return b.IDs[i] != 0 && equal(unsafe.Slice(found, b.width), b.At(i))
}

// wrongGuesses lists the markings for which Guessed is false.
func (w *Writer) wrongGuesses(b *Batch) []int32 {
	missed, n := w.missed, 0
	for i, id := range b.IDs[:b.Len] {
		// The difference starts at 1 for the ID 0.
		difference := (uint64(id) - 1) >> 63
		if found := w.keyAt(i); b.width == 1 {
			difference |= *found ^ b.Words[i]
		} else if b.width <= shortMarking {
			for j, word := range unsafe.Slice(found, b.width) {
				difference |= word ^ b.Words[i*b.width+j]
			}
		} else if !w.Guessed(b, i) {
			difference = 1
		}
		missed[n] = int32(i)
		n += int((difference | -difference) >> 63)
	}
	return missed[:n]
}
