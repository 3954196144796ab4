package coloured

import (
	"errors"
	"fmt"

	"enpac/engine/internal/budget"
)

// The limits on an unfolded net.
const (
	// MaxNodes is the most places, and the most transitions.
	MaxNodes = 10_000_000
	// arcsPerNode times the limit on nodes is the most arcs.
	arcsPerNode = 10
)

// meter watches the time and the memory of one job. Its first error stays.
type meter struct {
	budget *budget.Budget
	err    error
	// work counts small steps, of some nanoseconds each.
	work, nextPoll int64
	// mostWork, if set, ends the job with errSpent.
	mostWork int64
	// wanted is the memory in use, and reserved is that rounded up.
	wanted, reserved int64
}

// errSpent ends a job that may give up.
var errSpent = errors.New("no work is left")

// cause returns the error of a job that may give up.
func (m *meter) cause() error {
	if errors.Is(m.err, errSpent) {
		return nil
	}
	return m.err
}

// tick counts work, and reports whether the job may go on.
func (m *meter) tick(work int) bool {
	if m.work += int64(work); m.work >= m.nextPoll {
		m.nextPoll = m.work + 1<<11
		m.fail(m.budget.Poll())
		if m.mostWork > 0 && m.work > m.mostWork {
			m.fail(errSpent)
		}
	}
	return m.err == nil
}

// reserve announces memory, and reports whether the job may go on.
func (m *meter) reserve(bytes int) bool {
	if m.wanted += int64(bytes); m.wanted > m.reserved && m.err == nil {
		more := m.wanted - m.reserved + 1<<14
		if m.err = m.budget.Reserve(more); m.err == nil {
			m.reserved += more
		}
	}
	return m.err == nil
}

func (m *meter) release() {
	m.budget.Release(m.reserved)
	m.wanted, m.reserved = 0, 0
}

func (m *meter) fail(err error) {
	if m.err == nil {
		m.err = err
	}
}

// within stops the job at a size limit, and reports whether it may go on.
func (m *meter) within(count, most int, what string) bool {
	if count > most {
		m.fail(fmt.Errorf("%w: the coloured net unfolds to more than %d %s", budget.ErrSize, most, what))
	}
	return m.err == nil
}
