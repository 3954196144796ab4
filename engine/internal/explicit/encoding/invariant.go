package encoding

import (
	"math"
	"math/bits"

	"enpac/engine/internal/structural/invariant"
	"enpac/engine/petri"
)

// The invariant encoding stores only the significant places, each in the bits that its bound needs.
// The others are redundant: a place invariant gives their tokens from those of the significant ones.
// A place with no known bound gets a guessed width, which grows after an overflow.

// invariant stores the significant places in the given widths, and computes the redundant ones.
func (p Planner) invariant(widths []uint8) *Layout {
	var redundant []invariant.Redundancy
	var most []uint64
	for _, r := range p.Facts.Redundant {
		if tokens, ok := largest(r, widths); ok {
			redundant, most = append(redundant, r), append(most, tokens)
			widths[r.Place] = 0
		}
	}
	l := p.counters(Invariant, widths)
	l.Redundant = redundant
	for i, r := range redundant {
		l.most[r.Place] = most[i]
	}
	return l
}

// largest returns the most that a redundant place can come to, given the widths of the others.
// It reports false for a place that needs a division or might pass 63 bits: that one is stored.
func largest(r invariant.Redundancy, widths []uint8) (uint64, bool) {
	const limit = 1 << 61
	estimate, most := math.Abs(float64(r.Constant)), r.Constant
	for _, term := range r.Terms {
		if term.Coefficient > 0 {
			estimate += math.Ldexp(float64(term.Coefficient), int(widths[term.Place]))
			most += term.Coefficient * (1<<widths[term.Place] - 1)
		}
	}
	return uint64(max(most, 0)), r.Divisor == 1 && estimate < limit
}

func (p Planner) invariantIfAny(m petri.Marking) []*Layout {
	if len(p.Facts.Invariants)+len(p.Facts.Redundant) == 0 {
		return nil
	}
	return []*Layout{p.invariant(p.guessWidths(m))}
}

// guessWidths gives each place the bits of its bound, or without one a guess that holds m and the initial marking.
func (p Planner) guessWidths(m petri.Marking) []uint8 {
	var most int64
	for place := range m {
		most = max(most, m[place], p.Net.Places[place].Initial)
	}
	guess := uint8(1)
	if most > 1 || !p.looksSafe() {
		guess = min(bitsFor(most)+2, maxBits)
	}
	widths := make([]uint8, len(m))
	for place, bound := range p.Facts.Bounds {
		widths[place] = guess
		if bound != invariant.Unbounded {
			widths[place] = bitsFor(max(bound, m[place], p.Net.Places[place].Initial))
		}
	}
	return widths
}

// widenFields at least doubles the fields that m overflows. Each overflow costs a new search,
// so after the first few all guessed fields grow together.
func (p Planner) widenFields(l *Layout, m petri.Marking) []uint8 {
	const widenedSingly = 3
	widths, widest := make([]uint8, len(m)), uint8(0)
	for place := range m {
		widths[place] = uint8(bits.Len64(l.most[place]))
		if uint64(m[place]) > l.most[place] {
			widths[place] = min(max(2*widths[place], bitsFor(m[place])+1), maxBits)
			widest = max(widest, widths[place])
		}
	}
	if l.widenings >= widenedSingly {
		for place, bound := range p.Facts.Bounds {
			if bound == invariant.Unbounded {
				widths[place] = max(widths[place], widest)
			}
		}
	}
	return widths
}
