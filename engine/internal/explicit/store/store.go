// Package store is the set of packed markings that a search has reached: an array of records, and a hash table of their IDs.
//
// A look-up in a large store waits for memory twice, for the bucket and for the record. So markings are
// looked up in batches, whose cache misses overlap (lookup.go). Every preset uses this same store.
package store

import (
	"fmt"
	"math/bits"
	"sync"
	"sync/atomic"

	"enpac/engine/internal/budget"
	"enpac/engine/internal/explicit/arena"
)

// ID names a stored marking. It is never 0.
type ID = uint32

// Store is a set of packed markings, each with some words for the search's own use.
//
// Its table is open-addressed. A slot has 32 bits: an ID in as many as the table's
// size needs, and a tag from the hash in the rest. Each goroutine works through a
// Writer of its own, and takes a lock only for a new block of IDs.
type Store struct {
	words, extra, stride int
	records              *arena.Array[uint64]
	table                []uint32
	// A hash shifted right by shift is a bucket's number. idMask covers both a slot's index and an ID.
	shift  uint
	idMask uint32

	block   int
	writers []*Writer
	budget  *budget.Budget

	// Writers hold inUse for reading while they work, so that growth can stop them all.
	inUse   sync.RWMutex
	growing atomic.Bool
	// blocks guards the end of records, and broken.
	blocks sync.Mutex
	// broken is why the table could not be rebuilt.
	broken error
}

// New returns a store for markings of so many words and extra words, and its writers.
func New(b *budget.Budget, words, extra, writers int) (*Store, []*Writer) {
	const blockWords = 1 << 15
	s := &Store{words: words, extra: extra, stride: words + extra, block: arena.First, budget: b}
	s.records = arena.NewArray[uint64](s.stride, s.budget)
	for s.block > 1 && s.block*s.stride > blockWords {
		s.block /= 2
	}
	for range writers {
		s.AddWriter()
	}
	return s, s.writers
}

// AddWriter returns one more writer. No other goroutine may be using the store.
func (s *Store) AddWriter() *Writer {
	w := &Writer{store: s}
	s.writers = append(s.writers, w)
	return w
}

// Record returns the extra words that are kept with a marking. They never move.
func (s *Store) Record(id ID) []uint64 { return s.records.From(int(id))[:s.extra] }

// Words returns the marking's words. It may use the given room for them, which must be as long as a marking.
func (s *Store) Words(id ID, _ []uint64) []uint64 { return s.key(id) }

// key returns the part of a record that says which marking it is. It follows the extra words.
func (s *Store) key(id ID) []uint64 { return s.records.From(int(id))[s.extra:s.stride] }

// Len returns the number of markings. No writer may be at work.
func (s *Store) Len() int64 {
	count := int64(s.records.End() - arena.First)
	for _, w := range s.writers {
		count -= int64(w.end - w.next)
	}
	return count
}

// Free gives the memory back.
func (s *Store) Free() {
	s.records.Free()
	s.freeTable()
}

func (s *Store) freeTable() {
	arena.Free(s.table, s.budget)
	s.table = nil
}

// nextBlock gives the writer new IDs, growing the table first if they would crowd it.
func (s *Store) nextBlock(w *Writer) error {
	s.blocks.Lock()
	defer s.blocks.Unlock()
	start := s.records.End()
	if s.broken == nil && start+s.block > len(s.table)/4*3 {
		s.growing.Store(true)
		s.inUse.Lock()
		s.broken = s.grow()
		s.growing.Store(false)
		s.inUse.Unlock()
	}
	if s.broken != nil {
		return s.broken
	}
	if err := s.records.Extend(start + s.block); err != nil {
		return err
	}
	w.next, w.end = ID(start), ID(start+s.block)
	return nil
}

// grow builds a larger table from the records. The old table goes first, so the peak is not doubled.
func (s *Store) grow() error {
	const smallest, quadrupledBelow, largest = 4 * arena.First, 1 << 20, 1 << 32
	size := max(2*len(s.table), smallest)
	if size < quadrupledBelow && size > smallest {
		size *= 2
	}
	if size > largest {
		return fmt.Errorf("%w: more than %d markings", budget.ErrSize, s.Len())
	}
	s.freeTable()
	table, err := arena.Allocate[uint32](size, s.budget)
	if err != nil {
		return err
	}
	s.table, s.idMask, s.shift = table, uint32(size-1), uint(64-bits.TrailingZeros(uint(size/bucketSlots)))
	return s.refill()
}

// refill enters every record into the empty table, on as many goroutines as there are writers.
func (s *Store) refill() error {
	const enterCost = 12
	filled := map[int]int{} // of the blocks that writers are still filling
	for _, w := range s.writers {
		if w.next < w.end {
			filled[int(w.end)-s.block] = int(w.next)
		}
	}
	var taken atomic.Int64
	work := func() {
		for s.budget.Spend(budget.Work(s.block*(enterCost+s.words))) == nil {
			start := arena.First + s.block*int(taken.Add(1)-1)
			if start >= s.records.End() {
				return
			}
			end, partial := filled[start]
			if !partial {
				end = start + s.block
			}
			s.enter(start, end)
		}
	}
	var helpers sync.WaitGroup
	for range min(len(s.writers)-1, s.records.End()>>14) {
		helpers.Go(work)
	}
	work()
	helpers.Wait()
	return s.budget.Err()
}

// enter puts the records of one block into the table, where none of them is yet.
func (s *Store) enter(start, end int) {
	var buffer [arena.First]uint64
	hashes, records := buffer[:end-start], s.records.From(start)
	for i := range hashes {
		hashes[i] = Hash(records[i*s.stride+s.extra:][:s.words])
	}
	prefetchOwned(s.table, hashes, s.shift)
	for i, hash := range hashes {
		entry := uint32(hash)&^s.idMask | uint32(start+i)
		slot := s.home(hash)
		slot += s.bucketAt(slot).filled()
		for atomic.LoadUint32(&s.table[slot]) != 0 || !s.claim(slot, entry) {
			slot = (slot + 1) & s.idMask
		}
	}
}

// claim fills a slot that was seen empty, and reports false if another writer came first.
func (s *Store) claim(slot, entry uint32) bool {
	if len(s.writers) > 1 {
		return atomic.CompareAndSwapUint32(&s.table[slot], 0, entry)
	}
	s.table[slot] = entry
	return true
}
