// Package bitset holds sets of small numbers, one bit for each.
package bitset

import (
	"encoding/binary"
	"math/bits"
	"strings"
)

// Set has room for a fixed range of numbers. Hot loops may work on its words, which hold 64 numbers each.
// Sets of different sizes may be combined.
type Set []uint64

// New returns an empty set with room for the numbers below size.
func New(size int) Set { return make(Set, (size+63)/64) }

// Of returns the set whose only member is i.
func Of(i int) Set {
	s := New(i + 1)
	s.Add(i)
	return s
}

// Has reports whether i is a member.
func (s Set) Has(i int) bool { return s.word(i>>6)>>(i&63)&1 != 0 }

func (s Set) word(w int) uint64 {
	if w >= len(s) {
		return 0
	}
	return s[w]
}

// Add makes i a member.
func (s Set) Add(i int) { s[i>>6] |= 1 << (i & 63) }

// Remove takes i out.
func (s Set) Remove(i int) { s[i>>6] &^= 1 << (i & 63) }

// Within reports whether t has every member of s.
func (s Set) Within(t Set) bool {
	for w, word := range s {
		if word&^t.word(w) != 0 {
			return false
		}
	}
	return true
}

// Empty reports whether s has no member.
func (s Set) Empty() bool { return s.Within(nil) }

// Union returns the members of either set.
func (s Set) Union(t Set) Set { return s.combine(t, func(x, y uint64) uint64 { return x | y }) }

// Intersect returns the members of both sets.
func (s Set) Intersect(t Set) Set { return s.combine(t, func(x, y uint64) uint64 { return x & y }) }

// Minus returns the members of s that t lacks.
func (s Set) Minus(t Set) Set { return s.combine(t, func(x, y uint64) uint64 { return x &^ y }) }

func (s Set) combine(t Set, op func(x, y uint64) uint64) Set {
	result := make(Set, max(len(s), len(t)))
	for w := range result {
		result[w] = op(s.word(w), t.word(w))
	}
	return result
}

// Key returns bytes that two sets share exactly when they have the same members.
func (s Set) Key() string {
	var key []byte
	for _, word := range s {
		key = binary.LittleEndian.AppendUint64(key, word)
	}
	return strings.TrimRight(string(key), "\x00")
}

// Ascending yields the members in order, also those that the loop's body adds further on.
func (s Set) Ascending(yield func(int) bool) {
	for w := range s {
		for rest := s[w]; rest != 0; {
			bit := bits.TrailingZeros64(rest)
			if !yield(w<<6 + bit) {
				return
			}
			rest = s[w] &^ (2<<bit - 1)
		}
	}
}

// Descending is Ascending from the other end.
func (s Set) Descending(yield func(int) bool) {
	for w := len(s) - 1; w >= 0; w-- {
		for rest := s[w]; rest != 0; {
			bit := bits.Len64(rest) - 1
			if !yield(w<<6 + bit) {
				return
			}
			rest = s[w] & (1<<bit - 1)
		}
	}
}
