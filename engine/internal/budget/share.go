package budget

// Some work has an outcome that later checks find ready. A check's turns must fall in the same way whether it does that work
// or not, so its start is not counted as other work is. It costs nothing, or a few fees that a later check pays as well.

import "sync"

const (
	// uncountedWork is how much of the work on one shared value is not counted. Beyond that the other
	// tasks must get their full turns, since one of them may answer long before the value is ready.
	uncountedWork = 100 * Millisecond
	// A fee buys an instalment of that work. The first is as large as the fee, and each further one is so many times the last.
	fee, instalmentGrowth = Millisecond, 5
)

// sharing is the state of the work on one shared value.
type sharing struct {
	mutex sync.Mutex
	// left is what remains of uncountedWork, and paid is how much of it needs no further fee.
	left, paid Work
	// instalment is what the next fee buys.
	instalment Work
	fees       int
}

// Share is for shared work that the other tasks need too, and lasts until done is called.
// The work ignores the seed, and its start is one long turn that costs nothing.
func (b *Budget) Share() (done func()) {
	outer := b.sharing.Swap(&sharing{left: uncountedWork, paid: uncountedWork})
	return func() { b.sharing.Store(outer) }
}

// ShareInTurns is Share for work that the other tasks can do without, and so should not wait for. They get their turns
// between its instalments. A check that finds the outcome ready must Pay the number of fees that done returns.
func (b *Budget) ShareInTurns() (done func() (fees int)) {
	s := &sharing{left: uncountedWork, instalment: fee}
	outer := b.sharing.Swap(s)
	return func() int {
		b.sharing.Store(outer)
		return s.fees
	}
}

// Pay lets the other tasks have the turns that they had while an earlier check did some work under ShareInTurns.
func (b *Budget) Pay(fees int) error {
	for range fees {
		if err := b.Spend(fee); err != nil {
			return err
		}
	}
	return nil
}

// charge returns what the work counts as, and false if it is not even reported.
func (s *sharing) charge(work Work) (Work, bool) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	s.left -= work
	s.paid -= work
	switch {
	case s.left < 0:
		return work, true
	case s.paid >= 0:
		return 0, false
	}
	s.paid = s.instalment
	s.instalment *= instalmentGrowth
	s.fees++
	return fee, true
}
