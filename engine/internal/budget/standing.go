package budget

import (
	"math"
	"sync/atomic"
)

// Standing is what a task and its scheduler tell each other.
type Standing struct {
	width    atomic.Int32
	part     atomic.Uint64
	hopeless atomic.Bool
}

// Follow gives the budget, and the parts that are made of it later, the standing of a task.
func (b *Budget) Follow(s *Standing) { b.standing = s }

// Width says whether a task may use several threads in its present turn.
type Width int32

// The widths. A budget that belongs to no task is Wide.
const (
	// Wide lets the task use all its threads.
	Wide Width = iota
	// Narrow keeps it to one.
	Narrow
	// Alone means that the check has no other task. This one may use all its threads,
	// but must call Vary if its result then depends on their order.
	Alone
)

// Width returns that of the task's present turn.
func (b *Budget) Width() Width {
	if b.standing == nil {
		return Wide
	}
	return b.standing.Width()
}

// Width returns that of the task's present turn.
func (s *Standing) Width() Width { return Width(s.width.Load()) }

// SetWidth is for the scheduler, at the start of a turn.
func (s *Standing) SetWidth(w Width) { s.width.Store(int32(w)) }

// Promise tells the scheduler what part of its work the task seems to have done, up to 1. With 0, no end is in sight.
func (b *Budget) Promise(part float64) {
	if b.standing != nil {
		b.standing.part.Store(math.Float64bits(part))
		b.standing.hopeless.Store(part == 0)
	}
}

// Promised returns the part that the budget's task has last promised, or 0.
func (b *Budget) Promised() float64 { return b.standing.Promised() }

// Promised returns the part that the task has last promised, or 0.
func (s *Standing) Promised() float64 { return math.Float64frombits(s.part.Load()) }

// Hopeless reports whether the task has said that no end is in sight.
func (s *Standing) Hopeless() bool { return s.hopeless.Load() }
