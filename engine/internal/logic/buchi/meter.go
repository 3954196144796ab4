package buchi

import (
	"errors"
	"math"

	"enpac/engine/internal/budget"
)

const (
	unlimited    = math.MaxInt64
	pollInterval = 1 << 14
	// arcBytes and stateBytes are what an edge and a state take, with their share of the tables.
	arcBytes, stateBytes = 96, 192
)

// errTooCostly ends an attempt that has another to fall back on.
var errTooCostly = errors.New("the translation takes too many steps")

// meter counts the steps and bytes of one translation. Its first error stays: every loop
// then ends early, and what it has built is dropped. Steps, not time, keep the outcome repeatable.
type meter struct {
	budget            *budget.Budget
	steps, most, poll int64
	reserved          int64
	err               error
}

func newMeter(b *budget.Budget, most int64) *meter { return &meter{budget: b, most: most} }

// spend counts steps of some nanoseconds each, and reports whether to go on.
func (m *meter) spend(steps int) bool {
	if m.steps += int64(steps); m.steps >= m.poll && m.err == nil {
		m.poll = m.steps + pollInterval
		if m.err = m.budget.Poll(); m.err == nil && m.steps > m.most {
			m.err = errTooCostly
		}
	}
	return m.err == nil
}

// hold announces bytes that stay in use until close, and reports whether to go on.
func (m *meter) hold(bytes int) bool {
	if m.spend(bytes / 8) {
		if m.err = m.budget.Reserve(int64(bytes)); m.err == nil {
			m.reserved += int64(bytes)
		}
	}
	return m.err == nil
}

func (m *meter) close() { m.budget.Release(m.reserved) }
