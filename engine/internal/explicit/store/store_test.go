package store

import (
	"slices"
	"sync"
	"testing"

	"enpac/engine/internal/budget"
)

func TestWritersAgreeOnIDsWhileTheTableGrows(t *testing.T) {
	const count, workers = 40_000, 6
	for _, words := range []int{1, 2, 11} {
		store, writers := New(budget.Unlimited(), words, 1, workers)
		ids := make([][]ID, workers)
		var running sync.WaitGroup
		for i, w := range writers {
			running.Go(func() {
				w.Enter()
				defer w.Leave()
				for b, next := NewBatch(budget.Unlimited().Meter(1), words, 50), uint64(0); next < count; b.Len = 0 {
					for ; b.Room() > 0; b.Len, next = b.Len+1, next+1 {
						b.At(b.Len)[words-1] = next
						b.Hashes[b.Len] = Hash(b.At(b.Len))
					}
					if err := w.InternAll(b); err != nil {
						t.Error(err)
						return
					}
					ids[i] = append(ids[i], b.IDs...)
				}
			})
		}
		running.Wait()
		for _, list := range ids {
			if !slices.Equal(list, ids[0]) || store.Len() != count {
				t.Fatalf("%d words: writers disagree, with %d markings stored", words, store.Len())
			}
		}
		for value, id := range ids[0] {
			if got := store.Words(id, make([]uint64, words))[words-1]; got != uint64(value) {
				t.Fatalf("%d words: marking %d reads %d", words, value, got)
			}
		}
		store.Free()
	}
}
