package budget

import "sync/atomic"

// memory counts the bytes that all tasks of a check hold.
type memory struct {
	most       int64
	used, peak atomic.Int64
	refused    atomic.Bool
}

// Reserve announces an allocation. If it returns ErrMemory, nothing was reserved.
func (m *memory) Reserve(bytes int64) error {
	used := m.used.Add(bytes)
	if m.most > 0 && used > m.most {
		m.used.Add(-bytes)
		m.refused.Store(true)
		return ErrMemory
	}
	for {
		peak := m.peak.Load()
		if used <= peak || m.peak.CompareAndSwap(peak, used) {
			return nil
		}
	}
}

// Release gives reserved bytes back.
func (m *memory) Release(bytes int64) { m.used.Add(-bytes) }

// Used returns the bytes reserved now.
func (m *memory) Used() int64 { return m.used.Load() }

// Peak returns the most bytes that were reserved at once.
func (m *memory) Peak() int64 { return m.peak.Load() }

// Refused reports whether any reservation has failed.
func (m *memory) Refused() bool { return m.refused.Load() }
