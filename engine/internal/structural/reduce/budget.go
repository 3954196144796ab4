package reduce

import (
	"errors"

	"enpac/engine/internal/budget"
	"enpac/engine/internal/exact"
)

const (
	// The rules stop after baseSteps, and stepsPerArc for each arc and node. A step is a visit to an arc.
	baseSteps, stepsPerArc = 20_000_000, 100
	pollInterval           = 1 << 15
	arcBytes, nodeBytes    = 96, 256
)

// errOverflow makes a round leave the net as it is.
var errOverflow = errors.New("a weight does not fit in 64 bits")

// budget counts the steps and bytes of one round. Its first error stays.
type meter struct {
	budget                           *budget.Budget
	steps, stepLimit, poll, reserved int64
	err                              error
}

func (b *meter) allowFor(size int) { b.stepLimit = b.steps + baseSteps + stepsPerArc*int64(size) }

// failure returns the error that the caller has to know of.
func (b *meter) failure() error {
	if errors.Is(b.err, errOverflow) {
		return nil
	}
	return b.err
}

// spend counts steps, and reports whether the rules may go on. They can stop between any two applications.
func (b *meter) spend(steps int) bool {
	if b.steps += int64(steps); b.steps >= b.poll && b.err == nil {
		b.poll, b.err = b.steps+pollInterval, b.budget.Poll()
	}
	return b.err == nil && b.steps <= b.stepLimit
}

// visit counts the steps of work that must be finished unless there is an error.
func (b *meter) visit(steps int) bool { return b.spend(steps+1) || b.err == nil }

func (b *meter) hold(bytes int) {
	if b.err == nil {
		if b.err = b.budget.Reserve(int64(bytes)); b.err == nil {
			b.reserved += int64(bytes)
		}
	}
}

func (b *meter) close() { b.budget.Release(b.reserved) }

// mulAdd returns sum + x*y.
func (b *meter) mulAdd(sum, x, y int64) int64 {
	result, fits := exact.MulAdd(sum, x, y)
	if !fits && b.err == nil {
		b.err = errOverflow
	}
	return result
}
