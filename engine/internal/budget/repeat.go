package budget

// This file has what makes a check give the same result each time: its seed, and a first second of work in which
// the order of events is that of one thread.

import (
	"math/rand/v2"
	"sync/atomic"
)

// SoloWork is how long the tasks of a check take turns as on one thread.
const SoloWork = Second

// repetition is shared by all budgets of a check.
type repetition struct {
	seed    uint64
	turns   atomic.Int64
	mayVary atomic.Bool
}

// Seed sets the seed of the check, before its work starts.
func (r *repetition) Seed(seed uint64) { r.seed = seed }

// Rand returns a source of random numbers that depends only on the check's seed and on the two numbers,
// by which a technique tells its streams apart. All that is random in the engine comes from here.
func (b *Budget) Rand(stream, substream uint64) *rand.Rand {
	// The odd factor keeps a small seed from merely swapping the streams.
	seed := b.seed * 0x9e3779b97f4a7c15
	for part := b; part != nil; part = part.parent {
		if part.sharing.Load() != nil {
			seed = 0
		}
	}
	return rand.New(rand.NewPCG(stream^seed, substream))
}

// CountTurn adds the work of a finished turn, and reports whether the check has done its SoloWork.
func (r *repetition) CountTurn(work Work) bool { return Work(r.turns.Add(int64(work))) >= SoloWork }

// Vary notes that the clock or a race between threads has had a say in the result.
func (r *repetition) Vary() { r.mayVary.Store(true) }

// MayVary reports whether Vary has been called in the check.
func (r *repetition) MayVary() bool { return r.mayVary.Load() }
