// Package bitset holds sets of small numbers, one bit for each.
package bitset

import "math/bits"

// Set has room for a fixed range of numbers. Hot loops may work on its words, which hold 64 numbers each.
type Set []uint64

// New returns an empty set with room for the numbers below size.
func New(size int) Set { return make(Set, (size+63)/64) }

// Has reports whether i is a member.
func (s Set) Has(i int) bool { return s[i>>6]>>(i&63)&1 != 0 }

// Add makes i a member.
func (s Set) Add(i int) { s[i>>6] |= 1 << (i & 63) }

// Remove takes i out.
func (s Set) Remove(i int) { s[i>>6] &^= 1 << (i & 63) }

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
