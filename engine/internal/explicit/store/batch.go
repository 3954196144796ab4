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
	// compared says whether Guess has compared the markings too, and left only the right IDs.
	compared bool
}

// NewBatch returns a batch for up to size markings of so many words, or fewer if they are wide.
func NewBatch(m *budget.Meter, words, size int) *Batch {
	size = min(size, fitInCache(words))
	return &Batch{Words: budget.Make[uint64](m, words*size), Hashes: make([]uint64, size), IDs: make([]ID, size), width: words}
}

// fitInCache returns how many markings of so many words are handled together at most.
func fitInCache(words int) int { return max(4096/words, 1) }

// Room returns how many more markings fit.
func (b *Batch) Room() int { return len(b.Hashes) - b.Len }

// At returns the words of marking i.
func (b *Batch) At(i int) []uint64 { return b.Words[i*b.width : (i+1)*b.width] }

// Prefetch starts to fetch the buckets that Guess will read for the batch, so that other work can be done meanwhile.
func (w *Writer) Prefetch(b *Batch) { prefetchSlots(w.store.slots, b.Hashes[:b.Len], w.store.shift) }
