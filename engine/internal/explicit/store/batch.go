package store

import "enpac/engine/internal/budget"

// Batch is a few markings on their way into a store. Handling them together overlaps their cache misses.
type Batch struct {
	Len    int
	Words  []uint64
	Hashes []uint64
	// IDs is filled by Writer.InternAll.
	IDs   []ID
	width int
}

// NewBatch returns a batch for up to size markings of so many words, or fewer if they are wide.
func NewBatch(m *budget.Meter, words, size int) *Batch {
	const cacheWords = 4096
	size = max(min(size, cacheWords/words), 1)
	return &Batch{Words: budget.Make[uint64](m, words*size), Hashes: make([]uint64, size), IDs: make([]ID, size), width: words}
}

// Room returns how many more markings fit.
func (b *Batch) Room() int { return len(b.Hashes) - b.Len }

// At returns the words of marking i.
func (b *Batch) At(i int) []uint64 { return b.Words[i*b.width : (i+1)*b.width] }

// Prefetch starts to fetch the buckets that Guess will read for the batch, so that other work can be done meanwhile.
func (w *Writer) Prefetch(b *Batch) { prefetchSlots(w.store.table, b.Hashes[:b.Len], w.store.shift) }
