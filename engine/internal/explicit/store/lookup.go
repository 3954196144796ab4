package store

import (
	"unsafe"
)

// A batch is looked up in passes, each without a branch that depends on the data: fetch the
// buckets, pick an ID from each, fetch those records, compare. What is left is mostly new, and is added one by one.

// InternAll interns the batch's markings in order, and sets its IDs.
func (w *Writer) InternAll(b *Batch) error {
	if err := w.ready(); err != nil {
		return err
	}
	w.Guess(b)
	missed, repeats := w.dropRepeats(b, w.wrongGuesses(b))
	if err := w.internMissed(b, missed); err != nil {
		return err
	}
	for _, r := range repeats {
		b.IDs[r.later], w.addresses[r.later] = b.IDs[r.earlier], w.addresses[r.earlier]
	}
	return nil
}

func (w *Writer) internMissed(b *Batch, missed []int32) error {
	s := w.store
	if len(s.writers) > 1 {
		w.hashes = w.hashes[:0]
		for _, i := range missed {
			w.hashes = append(w.hashes, b.Hashes[i])
		}
		prefetchOwned(s.slots, w.hashes, s.shift)
	}
	pairs := w.pairs[:len(missed)]
	clear(pairs)
	if w.compresses {
		if err := w.compress(b.Words, missed, pairs); err != nil {
			return err
		}
	}
	var gaps []gap
	if len(s.slots) >= fewTagBitsFrom || Forced {
		gaps = w.probeAll(b, missed, pairs)
	}
	for n, i := range missed {
		var err error
		if n >= len(gaps) {
			b.IDs[i], err = w.intern(b.At(int(i)), b.Hashes[i], pairs[n], gap{})
		} else if b.IDs[i] == 0 {
			b.IDs[i], err = w.intern(b.At(int(i)), b.Hashes[i], pairs[n], gaps[n])
		}
		if err != nil {
			return err
		}
		w.addresses[i] = s.records.At(int(b.IDs[i]))
	}
	return nil
}

// repeat says that two markings of a batch are the same.
type repeat struct{ earlier, later int32 }

// dropRepeats takes most of the markings off the list that came earlier in the batch too.
// Those are many, since a new marking is often a successor of several neighbours.
func (w *Writer) dropRepeats(b *Batch, missed []int32) ([]int32, []repeat) {
	repeats, kept, dropped := w.repeats, 0, 0
	for _, i := range missed {
		// What an earlier batch has left here does no harm, as the words are compared.
		last := &w.lastWithHash[b.Hashes[i]%uint64(len(w.lastWithHash))]
		earlier := min(int32(*last), i)
		*last = uint16(i)
		isFirst := 1 - nonZero(uint64(i-earlier)) | nonZero(b.Hashes[i]^b.Hashes[earlier])
		if b.width == 1 {
			isFirst |= nonZero(b.Words[i] ^ b.Words[earlier])
		} else if b.width <= shortMarking || isFirst == 0 {
			isFirst |= differ(b.At(int(i)), b.At(int(earlier)))
		}
		missed[kept], repeats[dropped] = i, repeat{earlier, i}
		kept, dropped = kept+isFirst, dropped+1-isFirst
	}
	return missed[:kept], repeats[:dropped]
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
		size := len(b.Hashes)
		w.addresses, w.missed, w.repeats = make([]*uint64, size), make([]int32, size), make([]repeat, size)
		w.pairs = make([]uint64, size)
	}
	hashes, ids, addresses := b.Hashes[:b.Len], b.IDs[:b.Len], w.addresses[:b.Len]
	prefetchSlots(s.slots, hashes, s.shift)
	for i, hash := range hashes {
		id := s.bucketAt(s.home(hash)).newest(s.tag(hash), s.idMask)
		if id > s.idMask {
			id = 0
		}
		ids[i] = id
	}
	s.fetch(ids, addresses)
	b.compared = s.split != nil
	if b.compared {
		w.dropWrongGuesses(b)
	}
}

// fetch sets the addresses of the records, and starts to fetch them.
func (s *Store) fetch(ids []ID, addresses []*uint64) {
	s.records.Locate(ids, addresses)
	prefetchAll(addresses[:len(ids)])
}

// dropWrongGuesses leaves only the right IDs. Compressed records are compared at once, as they are best expanded together.
func (w *Writer) dropWrongGuesses(b *Batch) {
	ids := b.IDs[:b.Len]
	found := w.expander.expandAll(w.store, ids, w.addresses)
	if b.width > shortMarking || len(ids) == 0 {
		for i := range ids {
			ids[i] &= ID(differ(b.At(i), found[i*b.width:][:b.width]) - 1)
		}
		return
	}
	for column := range b.width {
		dropDiffering(ids, b.Words[column:], found[column:], b.width)
	}
}

// dropDiffering compares one word of each marking. For short markings, a few such long loops are quicker than many short ones.
func dropDiffering(ids []ID, a, b []uint64, width int) {
	for i := range ids {
		ids[i] &= ID(nonZero(a[i*width]^b[i*width]) - 1)
	}
}

// Guessed reports whether Guess found the ID of the batch's marking i. Other batches may have been guessed since.
func (w *Writer) Guessed(b *Batch, i int) bool {
	id := b.IDs[i]
	if id == 0 || b.compared {
		return id != 0
	}
	key := w.store.key(id)
	if b.width == 1 {
		return key[0] == b.Words[i]
	}
	return equal(key, b.At(i))
}

// wrongGuesses lists the markings for which Guessed is false.
func (w *Writer) wrongGuesses(b *Batch) []int32 {
	missed, n := w.missed, 0
	for i, id := range b.IDs[:b.Len] {
		wrong := 1 - nonZero(uint64(id))
		if b.width == 1 {
			wrong |= nonZero(*w.keyAt(i) ^ b.Words[i])
		} else if !b.compared {
			wrong |= differ(unsafe.Slice(w.keyAt(i), b.width), b.At(i))
		}
		missed[n] = int32(i)
		n += wrong
	}
	return missed[:n]
}
