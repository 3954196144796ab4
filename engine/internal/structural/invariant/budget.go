package invariant

import (
	"enpac/engine/internal/budget"
)

// Each phase has a budget of matrix entries that it may touch. Counting work
// instead of time gives the same facts on every machine.
const (
	eliminationWork = 80_000_000
	simplexWork     = 20_000_000
	propagationWork = 2_000_000
	exchangeWork    = 4_000_000
	// overdraft lets a phase finish the step that it is in.
	overdraft = 2_000_000
)

// budget counts the work of a phase, and ends it early when the context or its memory does.
type meter struct {
	budget         *budget.Budget
	left, nextPoll int
	// grown counts the bytes of fill-in, of which reserved have been announced.
	grown, reserved int64
}

// allow starts a phase.
func (b *meter) allow(work int) *meter {
	b.left, b.nextPoll = work, work
	return b
}

func (b *meter) spend(work int) {
	const pollEvery = 100_000
	if b.left -= work; b.left >= b.nextPoll {
		return
	}
	b.nextPoll = b.left - pollEvery
	if b.budget.Poll() != nil || b.budget.Reserve(b.grown-b.reserved) != nil {
		b.left = -overdraft
	} else {
		b.reserved = b.grown
	}
}

// grow pays for new entries. They cost much work, so that the budget limits the memory too.
func (b *meter) grow(entries int) {
	const workPerEntry, bytesPerEntry = 12, 32
	b.grown += bytesPerEntry * int64(entries)
	b.spend(workPerEntry * entries)
}

func (b *meter) release() { b.budget.Release(b.reserved) }

func (b *meter) spent() bool { return b.left <= 0 }

func (b *meter) overdrawn() bool { return b.left <= -overdraft }
