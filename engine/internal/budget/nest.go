package budget

import "math"

// Uncapped is more work than any check does.
const Uncapped Work = math.MaxInt64 / 2

// Nested is Capped for a whole check, on one thread, that a task runs as one of its own steps. The work of that check's tasks
// counts as the work of b, so they all wait while b has no turn, and end when b does. The caller must call release,
// which ends the check if it is still running, and gives back the bytes of what it has kept.
func (b *Budget) Nested(work Work) (nested *Budget, release func()) {
	nested, cancel := b.Capped(work)
	nested.takeTurn, nested.total.outer = func(Work) {}, b
	return nested, func() {
		cancel()
		b.mutex.Lock()
		defer b.mutex.Unlock()
		for _, k := range nested.total.kept {
			delete(b.values, k.key)
			b.used.Add(-k.bytes)
			b.kept.Add(-k.bytes)
		}
		nested.total.kept = nil
	}
}

// Curtail leaves a budget that Nested has made only so much more work, after which it ends with the cause.
// It must be called from one of that budget's tasks.
func (b *Budget) Curtail(work Work, cause error) {
	b.total.cause = cause
	b.total.left.Store(int64(work))
}

// keptValue is an entry that a nested check has given to Keep.
type keptValue struct {
	key   any
	bytes int64
}
