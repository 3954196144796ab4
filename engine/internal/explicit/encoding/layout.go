// Package encoding packs markings into 64-bit words, in the paper's four encodings: safe.go, nupn.go,
// invariant.go and default.go. A Planner picks one, and turns it into a Layout, which says where each place lies.
//
// A layout may rest on a guess, such as that the net is safe. That cannot change a verdict, since
// every firing is checked for overflow, and the search then starts again with a wider layout.
package encoding

import (
	"enpac/engine/internal/budget"
	"enpac/engine/internal/structural/invariant"
)

// Kind is one of the paper's four ways to pack a marking.
type Kind string

// The encodings, and Auto for the narrowest.
const (
	Auto      Kind = "auto"
	Default   Kind = "default"
	Safe      Kind = "safe"
	NUPN      Kind = "nupn"
	Invariant Kind = "invariant"
)

// Layout says where each place lies in a packed marking.
type Layout struct {
	Encoding Kind
	// Words is at least 1.
	Words, Bits int
	// Cells has an entry for each place. That of a redundant place, or of one that stays empty, has no bits.
	Cells []Cell
	// Redundant places are computed from the others. Each has the divisor 1.
	Redundant []invariant.Redundancy

	// most is the number of tokens up to which each place can be represented.
	most []uint64
	// widenings counts the overflows that led to this layout.
	widenings int
}

// Cell is a place's field.
type Cell struct {
	Field
	// Code is 0 if the field counts the place's tokens. Otherwise the places
	// of a unit share the field, and it holds Code when this one is marked.
	Code uint64
}

// Tokens reads the place directly from packed words.
func (c Cell) Tokens(words []uint64) uint64 {
	value := c.Read(words)
	switch c.Code {
	case 0:
		return value
	case value:
		return 1
	}
	return 0
}

// Most returns the most tokens that the place can have in this layout.
func (l *Layout) Most(place int) uint64 { return l.most[place] }

// Bytes returns the memory that the layout takes, without the redundant places' terms, which it shares with the net's facts.
func (l *Layout) Bytes() int {
	return budget.Bytes(l.Cells) + budget.Bytes(l.most) + budget.Bytes(l.Redundant)
}

// Count is a number of tokens: signed in a petri.Marking, and unsigned where a vector is read as words.
type Count interface{ ~int64 | ~uint64 }

// Decode unpacks words into a vector with an entry for each place.
func Decode[C Count](l *Layout, words []uint64, vector []C) {
	vector = vector[:len(l.Cells)]
	for p, cell := range l.Cells {
		vector[p] = C(cell.Tokens(words))
	}
	for i := range l.Redundant {
		r := &l.Redundant[i]
		tokens := C(r.Constant)
		for _, term := range r.Terms {
			tokens += C(term.Coefficient) * vector[term.Place]
		}
		vector[r.Place] = tokens
	}
}

// Encode packs a vector into words, and reports whether it fits.
func Encode[C Count](l *Layout, vector []C, words []uint64) bool {
	clear(words)
	for p, count := range vector {
		if count == 0 {
			continue
		}
		value, cell := uint64(count), &l.Cells[p]
		if value > l.most[p] {
			return false
		}
		if cell.Code != 0 {
			if cell.Read(words) != 0 {
				return false
			}
			value = cell.Code
		}
		if cell.Bits == 0 {
			continue
		}
		words[cell.Word] |= value << (cell.Shift & 63)
		if cell.Spans() {
			words[cell.Word+1] |= value >> (64 - cell.Shift)
		}
	}
	return true
}
