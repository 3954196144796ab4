package budget

import (
	"sync"
	"sync/atomic"
)

// memory counts the bytes that all tasks of a check hold.
type memory struct {
	most int64
	// Of the bytes that are used, some are mapped outside Go's heap, and some are kept until the check ends.
	used, mapped, kept atomic.Int64
	peak               atomic.Int64
	refused            atomic.Bool

	mutex  sync.Mutex
	values map[any]any
	// commons is nil outside an examination.
	commons *Commons

	confinement
}

// Reserve announces an allocation. If it returns ErrMemory, nothing was reserved.
func (m *memory) Reserve(bytes int64) error { return m.reserve(bytes, 0, 0) }

// Release gives reserved bytes back.
func (m *memory) Release(bytes int64) { m.used.Add(-bytes) }

// ReserveMapped is Reserve for memory outside Go's heap.
func (m *memory) ReserveMapped(bytes int64) error { return m.reserve(bytes, bytes, 0) }

// ReleaseMapped gives such memory back.
func (m *memory) ReleaseMapped(bytes int64) {
	m.used.Add(-bytes)
	m.mapped.Add(-bytes)
}

func (m *memory) reserve(bytes, mapped, kept int64) error {
	used := m.used.Add(bytes)
	if !m.fits(used) {
		m.used.Add(-bytes)
		m.refused.Store(true)
		return ErrMemory
	}
	m.mapped.Add(mapped)
	own := used - m.kept.Add(kept)
	for peak := m.peak.Load(); own > peak && !m.peak.CompareAndSwap(peak, own); {
		peak = m.peak.Load()
	}
	m.steerAfter(0, bytes)
	return nil
}

// Used returns the bytes reserved now, without those that Keep counts.
func (m *memory) Used() int64 { return m.used.Load() - m.kept.Load() }

// Peak returns the most that Used has been.
func (m *memory) Peak() int64 { return m.peak.Load() }

// Limit returns the most bytes that may be reserved, or 0 if there is no limit.
func (m *memory) Limit() int64 { return m.most }

// Refused reports whether any reservation has failed.
func (m *memory) Refused() bool { return m.refused.Load() }

// Keep counts a value that outlives the job that made it, such as a compiled or a reduced net, until the check ends.
// If the key has a value already, Keep returns that one instead, and counts nothing.
//
// Such bytes count against the limit but not in Peak, which so does not depend on what earlier checks have left.
func Keep[K comparable, V any](b *Budget, key K, value V, bytes int) (V, error) {
	b.mutex.Lock()
	defer b.mutex.Unlock()
	if earlier, known := b.values[key]; known {
		return earlier.(V), nil
	}
	if err := b.reserve(int64(bytes), 0, int64(bytes)); err != nil {
		var none V
		return none, err
	}
	if b.values == nil {
		b.values = map[any]any{}
	}
	b.values[key] = value
	if t := b.total; t != nil && t.outer != nil {
		t.kept = append(t.kept, keptValue{key, int64(bytes)})
	}
	return value, nil
}

// Kept returns the value that some task of the check has given to Keep under the key.
func Kept[V any, K comparable](b *Budget, key K) (value V, known bool) {
	b.mutex.Lock()
	defer b.mutex.Unlock()
	value, known = b.values[key].(V)
	return value, known
}
