package reduce

import (
	"errors"

	"enpac/engine/internal/budget"
	"enpac/engine/internal/exact"
)

const (
	// A step is a visit to an arc. The rules stop after baseSteps, and stepsPerArc for each arc and node.
	stepCost               = 20
	baseSteps, stepsPerArc = 20_000_000, 100
	arcBytes, nodeBytes    = 96, 256
)

// errOverflow makes a round leave the net as it is.
var errOverflow = errors.New("a weight does not fit in 64 bits")

// round is the meter of one round of rules. They can stop between any two applications, and do when Spend says so.
type round struct{ *budget.Meter }

func (r round) allowFor(size int) { r.Allow(baseSteps + stepsPerArc*int64(size)) }

// proceed is Spend for work that must be finished unless there is an error.
func (r round) proceed(steps int) bool { return r.Spend(steps+1) || r.Err() == nil }

// failure returns the error that the caller has to know of.
func (r round) failure() error {
	if errors.Is(r.Err(), errOverflow) {
		return nil
	}
	return r.Err()
}

// mulAdd returns sum + x*y.
func (r round) mulAdd(sum, x, y int64) int64 {
	result, fits := exact.MulAdd(sum, x, y)
	if !fits {
		r.Fail(errOverflow)
	}
	return result
}
