package lp

import (
	"math"

	"enpac/engine/internal/bitset"
)

// negligible is the size below which a computed entry is taken for rounding noise.
const negligible = 1e-11

type entry struct {
	index int
	value float64
}

// vector is dense, but knows where it may be non-zero, so that a sparse one costs little.
type vector struct {
	values []float64
	used   bitset.Set
}

// reset makes v a zero vector of at least size entries.
func (v *vector) reset(size int) {
	if size > len(v.values) {
		size += size / 4
		v.values, v.used = make([]float64, size), bitset.New(size)
		return
	}
	for i := range v.used.Ascending {
		v.values[i] = 0
	}
	clear(v.used)
}

func (v *vector) add(i int, value float64) {
	v.values[i] += value
	v.used.Add(i)
}

func (v *vector) addScaled(entries []entry, factor float64) {
	for _, e := range entries {
		v.add(e.index, factor*e.value)
	}
}

// significant returns entry i, after removing it if it is negligible.
func (v *vector) significant(i int) float64 {
	if math.Abs(v.values[i]) < negligible {
		v.values[i] = 0
		v.used.Remove(i)
	}
	return v.values[i]
}

// moveTo empties v into target, entry i going to index[i].
func (v *vector) moveTo(target *vector, index []int) {
	for i := range v.used.Ascending {
		target.add(index[i], v.values[i])
		v.values[i] = 0
	}
	clear(v.used)
}

// lists holds many lists of entries in one block.
type lists struct {
	entries []entry
	// ends has the end of each list.
	ends []int
}

func (l *lists) reset() { l.entries, l.ends = l.entries[:0], l.ends[:0] }

// closeList makes a list of the entries appended since the last one.
func (l *lists) closeList() { l.ends = append(l.ends, len(l.entries)) }

func (l *lists) at(i int) []entry {
	if i == 0 {
		return l.entries[:l.ends[0]]
	}
	return l.entries[l.ends[i-1]:l.ends[i]]
}

func (l *lists) renumber(index []int) {
	for i := range l.entries {
		l.entries[i].index = index[l.entries[i].index]
	}
}

// transpose makes l the transpose of a square matrix.
func (l *lists) transpose(of *lists) {
	l.entries = append(l.entries[:0], of.entries...)
	l.ends = zeroed(l.ends, len(of.ends))
	for _, e := range of.entries {
		l.ends[e.index]++
	}
	var start int
	for i, count := range l.ends {
		l.ends[i], start = start, start+count
	}
	for i := range len(of.ends) {
		for _, e := range of.at(i) {
			l.entries[l.ends[e.index]] = entry{i, e.value}
			l.ends[e.index]++
		}
	}
}

// zeroed returns size zeros, in s's memory if they fit.
func zeroed[T any](s []T, size int) []T { return append(s[:0], make([]T, size)...) }
