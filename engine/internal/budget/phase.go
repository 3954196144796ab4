package budget

import "cmp"

// Phase is what a task is doing, in words that follow "while". It is shown as progress, and says where a limit struck.
type Phase string

// The phases, roughly in their order.
const (
	Preparing   Phase = "preparing the net"
	Unfolding   Phase = "unfolding the net"
	Simplifying Phase = "simplifying the formula"
	Reducing    Phase = "reducing the net"
	Translating Phase = "translating the formula"
	Searching   Phase = "searching"
	Saturating  Phase = "building a decision diagram"
	Walking     Phase = "walking at random"
	Proving     Phase = "proving from the net's structure"
	Replaying   Phase = "rebuilding the counterexample"
)

// Enter notes the phase that the budget's task is in from now on.
func (b *Budget) Enter(phase Phase) {
	for ; b != nil; b = b.parent {
		b.phase.Store(&phase)
	}
}

// Delegate is for a budget whose work is done by tasks. Its phase is then that of the one which leading returns, if any.
func (b *Budget) Delegate(leading func() *Budget) { b.leading.Store(&leading) }

// Phase returns the phase that was entered last.
func (b *Budget) Phase() Phase {
	if leading := b.leading.Load(); leading != nil {
		b = cmp.Or((*leading)(), b)
	}
	if phase := b.phase.Load(); phase != nil {
		return *phase
	}
	return Preparing
}
