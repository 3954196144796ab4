package store

import (
	"fmt"
	"math/bits"
	"sync"
	"sync/atomic"

	"enpac/engine/internal/budget"
	"enpac/engine/internal/explicit/arena"
)

// table is open-addressed. A slot has 32 bits: an ID in as many as the table's size needs, and a tag from the hash in the rest.
type table struct {
	slots []uint32
	// A hash shifted right by shift is a bucket's number. idMask covers both a slot's index and an ID.
	shift  uint
	idMask uint32
}

func (t *table) tag(hash uint64) uint32 { return uint32(hash) &^ t.idMask }

// capacity returns how many IDs the table may hold. A fuller one is slower. But once
// the records are compressed the table is half of the memory, so it then fills further.
func (s *Store) capacity() int {
	if s.split != nil {
		return len(s.slots) / 6 * 5
	}
	return len(s.slots) / 4 * 3
}

func (s *Store) freeTable() {
	arena.Free(s.slots, s.budget)
	s.slots = nil
}

// grow builds a larger table from the records. The old table goes first, so the peak is not doubled.
func (s *Store) grow() error {
	const smallest, quadrupledBelow, largest = 4 * arena.First, 1 << 20, 1 << 32
	size := max(2*len(s.slots), smallest)
	// The stores of halves are many, and grow slowly.
	if size < quadrupledBelow && size > smallest && s.depth == 0 {
		size *= 2
	}
	if size > largest {
		return fmt.Errorf("%w: more than %d markings", budget.ErrSize, s.Len())
	}
	s.freeTable()
	slots, err := arena.Allocate[uint32](size, s.budget)
	if err != nil {
		return err
	}
	s.table = table{slots: slots, idMask: uint32(size - 1), shift: uint(64 - bits.TrailingZeros(uint(size/bucketSlots)))}
	return s.refill()
}

// refill enters every record into the empty table, on as many goroutines as there are writers.
func (s *Store) refill() error {
	// A goroutine takes so many blocks at a time, since the counters here and in the budget are shared.
	const enterCost, blocksAtOnce = 12, 32
	filled := map[int]int{} // where the records end, in the blocks that writers are yet to fill
	for _, w := range s.writers {
		for start := int(w.taken) - s.block; start+s.block > int(w.next); start -= s.block {
			filled[start] = max(start, int(w.next))
		}
	}
	var pages, runs atomic.Int64
	work := func() {
		for page := int(pages.Add(1) - 1); page < arena.Pages(s.slots) && s.budget.Err() == nil; page = int(pages.Add(1) - 1) {
			arena.TouchPage(s.slots, page)
		}
		var x expander
		for {
			first := arena.First + blocksAtOnce*s.block*int(runs.Add(1)-1)
			last := min(first+blocksAtOnce*s.block, s.records.End())
			if first >= last || s.budget.Spend(budget.Work((last-first)*(enterCost+s.words))) != nil {
				return
			}
			for start := first; start < last; start += s.block {
				end, partial := filled[start]
				if !partial {
					end = start + s.block
				}
				s.enter(start, end, &x)
			}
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
func (s *Store) enter(start, end int, x *expander) {
	var buffer [arena.First]uint64
	hashes := buffer[:end-start]
	keys, stride := s.records.From(start)[s.extra:], s.records.Stride(start)
	if stride < s.extra+s.words {
		var ids [arena.First]ID
		for i := range hashes {
			ids[i] = ID(start + i)
		}
		keys, stride = x.read(s, ids[:len(hashes)]), s.words
	}
	for i := range hashes {
		hashes[i] = Hash(keys[i*stride:][:s.words])
	}
	prefetchOwned(s.slots, hashes, s.shift)
	for i, hash := range hashes {
		entry := s.tag(hash) | uint32(start+i)
		slot := s.home(hash)
		slot += s.bucketAt(slot).filled()
		for atomic.LoadUint32(&s.slots[slot]) != 0 || !s.claim(slot, entry) {
			slot = (slot + 1) & s.idMask
		}
	}
}

// claim fills a slot that was seen empty, and reports false if another writer came first.
func (s *Store) claim(slot, entry uint32) bool {
	if len(s.writers) > 1 {
		return atomic.CompareAndSwapUint32(&s.slots[slot], 0, entry)
	}
	s.slots[slot] = entry
	return true
}
