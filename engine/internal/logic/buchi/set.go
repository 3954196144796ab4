package buchi

import (
	"iter"
	"math/bits"
	"strings"
)

// set is a set of small numbers. Unlike a bitset.Set it is a value that can be a map's key, and it
// allocates only for members from 64 up, which BenchmarkTranslate depends on.
type set struct {
	low  uint64
	high string // eight members a byte, without trailing zeros
}

func singleton(i int) set {
	if i < 64 {
		return set{low: 1 << i}
	}
	return set{high: strings.Repeat("\x00", (i-64)/8) + string([]byte{1 << (i % 8)})}
}

func (s set) empty() bool { return s == set{} }

func (s set) has(i int) bool {
	if i < 64 {
		return s.low>>i&1 != 0
	}
	return byteAt(s.high, (i-64)/8)>>(i%8)&1 != 0
}

func (s set) within(t set) bool {
	if s.low&^t.low != 0 || len(s.high) > len(t.high) {
		return false
	}
	for i := len(s.high) - 1; i >= 0; i-- {
		if s.high[i]&^t.high[i] != 0 {
			return false
		}
	}
	return true
}

func (s set) union(t set) set {
	return set{s.low | t.low, combine(s.high, t.high, func(x, y byte) byte { return x | y })}
}

func (s set) intersect(t set) set {
	return set{s.low & t.low, combine(s.high, t.high, func(x, y byte) byte { return x & y })}
}

func (s set) minus(t set) set {
	return set{s.low &^ t.low, combine(s.high, t.high, func(x, y byte) byte { return x &^ y })}
}

func (s set) members() iter.Seq[int] {
	return func(yield func(int) bool) {
		for rest := s.low; rest != 0; rest &= rest - 1 {
			if !yield(bits.TrailingZeros64(rest)) {
				return
			}
		}
		for i := range len(s.high) {
			for rest := s.high[i]; rest != 0; rest &= rest - 1 {
				if !yield(64 + 8*i + bits.TrailingZeros8(rest)) {
					return
				}
			}
		}
	}
}

func combine(x, y string, op func(x, y byte) byte) string {
	if x == "" && y == "" {
		return ""
	}
	result := make([]byte, max(len(x), len(y)))
	for i := range result {
		result[i] = op(byteAt(x, i), byteAt(y, i))
	}
	return strings.TrimRight(string(result), "\x00")
}

func byteAt(s string, i int) byte {
	if i < len(s) {
		return s[i]
	}
	return 0
}
