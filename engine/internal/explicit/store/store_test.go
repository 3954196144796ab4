package store

import (
	"errors"
	"fmt"
	"slices"
	"sync"
	"testing"

	"enpac/engine/internal/budget"
)

func force(t *testing.T, forced bool) {
	Forced = forced
	t.Cleanup(func() { Forced = false })
}

// family sets the words of its marking number n. They are zeros before.
type family func(words []uint64, n uint64)

// counters has the digits of n in three places, so its halves are few.
func counters(words []uint64, n uint64) {
	words[0] |= n % 32 << 3
	words[len(words)/2] |= n / 32 % 32 << 30
	words[len(words)-1] |= n / 1024 << 50
}

// noise has no two halves alike.
func noise(words []uint64, n uint64) {
	for i := range words {
		words[i] = HashWord(i, n)
	}
}

// fill interns a family's first markings, some of them twice in a row, and returns their IDs.
func fill(w *Writer, f family, count, perBatch int) ([]ID, error) {
	w.Enter()
	defer w.Leave()
	b, ids := NewBatch(budget.Unlimited().Meter(1), w.store.words, perBatch), make([]ID, count)
	var numbers []int
	for step := 0; step < count*4/3; step++ {
		n := step - (step+1)/4
		clear(b.At(b.Len))
		f(b.At(b.Len), uint64(n))
		b.Hashes[b.Len] = Hash(b.At(b.Len))
		b.Len, numbers = b.Len+1, append(numbers, n)
		if b.Room() > 0 && step+1 < count*4/3 {
			continue
		}
		var err error
		if perBatch == 1 {
			b.IDs[0], err = w.Intern(b.At(0), b.Hashes[0])
		} else {
			err = w.InternAll(b)
		}
		if err != nil {
			return nil, err
		}
		for i, n := range numbers {
			if ids[n] != 0 && ids[n] != b.IDs[i] {
				return nil, fmt.Errorf("marking %d has two IDs", n)
			}
			ids[n] = b.IDs[i]
		}
		b.Len, numbers = 0, numbers[:0]
	}
	// Searches also hand in empty batches.
	return ids, w.InternAll(b)
}

func readBack(t *testing.T, w *Writer, f family, ids []ID) {
	t.Helper()
	s := w.store
	if s.Len() != int64(len(ids)) {
		t.Fatalf("%d markings are stored, not %d", s.Len(), len(ids))
	}
	want, room := make([]uint64, s.words), make([]uint64, s.words)
	for n, got := range w.Markings(ids) {
		clear(want)
		f(want, uint64(n))
		if alone := s.Words(ids[n], room); !slices.Equal(got, want) || !slices.Equal(alone, want) {
			t.Fatalf("marking %d is %x, but reads %x in a list and %x alone", n, want, got, alone)
		}
	}
}

func TestWritersAgreeOnIDsWhileTheStoreGrows(t *testing.T) {
	const count, workers = 30_000, 5
	for _, forced := range []bool{false, true} {
		for _, words := range []int{1, 2, 5, 21} {
			t.Run(fmt.Sprintf("forced=%v/words=%d", forced, words), func(t *testing.T) {
				force(t, forced)
				b := budget.Unlimited()
				s, writers := New(b, words, 1, workers)
				ids, errs := make([][]ID, workers), make([]error, workers)
				var running sync.WaitGroup
				for i, w := range writers {
					running.Go(func() { ids[i], errs[i] = fill(w, counters, count, 1+25*i) })
				}
				running.Wait()
				for i, list := range ids {
					if errs[i] != nil || !slices.Equal(list, ids[0]) {
						t.Fatalf("writer %d disagrees with the first: %v", i, errs[i])
					}
				}
				readBack(t, s.AddWriter(), counters, ids[0])
				if want := words > 2 || forced && words > 1; (s.split != nil) != want {
					t.Errorf("the store should be split: %v", want)
				}
				s.Free()
				if b.Used() != 0 {
					t.Errorf("%d bytes were not given back", b.Used())
				}
			})
		}
	}
}

func TestStoreCompressesWhileThatPays(t *testing.T) {
	const words, count = 8, 90_000
	changing := func(before, after family) family {
		return func(words []uint64, n uint64) {
			if n < 15_000 {
				before(words, n)
			} else {
				after(words, n)
			}
		}
	}
	for name, c := range map[string]struct {
		family
		early, late bool
	}{
		"counters":            {counters, true, true},
		"noise":               {noise, false, false},
		"counters then noise": {changing(counters, noise), true, false},
		"noise then counters": {changing(noise, counters), false, true},
	} {
		s, writers := New(budget.Unlimited(), words, 0, 1)
		ids, err := fill(writers[0], c.family, count, 100)
		if err != nil {
			t.Fatal(err)
		}
		readBack(t, writers[0], c.family, ids)
		if early, late := len(s.key(ids[10_000])) == 1, len(s.key(ids[count-1])) == 1; early != c.early || late != c.late {
			t.Errorf("%s: an early marking is compressed: %v, and a late one: %v", name, early, late)
		}
		s.Free()
	}
}

func TestWritersTakeSeveralBlocksOfALargeStore(t *testing.T) {
	const count = 270_000
	s, writers := New(budget.Unlimited(), 3, 0, 2)
	defer s.Free()
	// The first writer is left with most of a portion, which the table's growth must pass over.
	early, err := fill(writers[0], counters, count/2, 100)
	if err != nil || writers[0].taken == writers[0].end {
		t.Fatalf("the writer has no block to spare: %v", err)
	}
	ids, err := fill(writers[1], counters, count, 100)
	if err != nil || !slices.Equal(early, ids[:count/2]) {
		t.Fatalf("the writers disagree: %v", err)
	}
	readBack(t, writers[0], counters, ids)
}

func TestTableGrowsBesideAnUnusedBlock(t *testing.T) {
	force(t, true)
	s, writers := New(budget.Unlimited(), 3, 0, 2)
	defer s.Free()
	if _, err := fill(writers[0], counters, 0, 10); err != nil {
		t.Fatal(err)
	}
	ids, err := fill(writers[1], counters, 3000, 10)
	if err != nil {
		t.Fatal(err)
	}
	readBack(t, writers[0], counters, ids)
}

func TestHalvesCountAgainstTheMemoryLimit(t *testing.T) {
	force(t, true)
	for limit := int64(1 << 12); limit < 1<<20; limit += limit / 4 {
		b := budget.New(t.Context(), limit)
		s, writers := New(b, 6, 1, 1)
		_, err := fill(writers[0], noise, 30_000, 40)
		if !errors.Is(err, budget.ErrMemory) || s.Len()*6*8 > limit {
			t.Fatalf("%d markings in %d bytes, with the error %v", s.Len(), limit, err)
		}
		s.Free()
		if b.Used() != 0 {
			t.Fatalf("%d of %d bytes were not given back", b.Used(), limit)
		}
	}
}
