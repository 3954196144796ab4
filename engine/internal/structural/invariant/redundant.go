package invariant

import (
	"math/bits"
	"slices"

	"enpac/engine/internal/budget"
	"enpac/engine/internal/exact"
	"enpac/engine/internal/logic/ltl"
)

// chooseRedundant makes basic the places that take most bits, then reads the invariants and the
// redundant places off the rows. Independent sets of places form a matroid, so single exchanges are enough.
func (f *Facts) chooseRedundant(meter *budget.Meter, steps int64, basis []row) {
	m := newMatrix(meter, steps, basis, len(f.Bounds))
	const maxRounds = 8
	for round, changed := 0, true; changed && round < maxRounds; round++ {
		changed = false
		for i := 0; i < len(m.rows) && !m.spent(); i++ {
			if p := f.betterBasic(m, &m.rows[i]); p != m.rows[i].basic {
				m.exchange(i, p)
				changed = true
			}
		}
	}
	f.Complete = f.Complete && !m.lostRows
	slices.SortFunc(m.rows, func(a, b row) int { return a.basic - b.basic })
	for i := range m.rows {
		r := &m.rows[i]
		if len(r.terms) == 0 {
			continue
		}
		meter.Spend(20 + 2*len(r.terms))
		f.addRedundancy(r)
		if r.constant < 0 {
			r.negate()
		}
		f.Invariants = append(f.Invariants, Invariant{Terms: r.terms, Constant: r.constant})
	}
}

// betterBasic returns the place of the row that is best left out of a stored marking.
func (f *Facts) betterBasic(m *matrix, r *row) int {
	// A bit saved is worth this many more terms in the other rows.
	const termsPerBit = 16
	m.meter.Spend(len(r.terms))
	best, bestGain := r.basic, 0
	divisor := r.at(r.basic)
	for _, term := range r.terms {
		saved, size := f.width(term.Place)-f.width(r.basic), exact.Abs(term.Coefficient)
		if size == 1 && divisor > 1 {
			saved += 2
		}
		if saved <= 0 || size > divisor {
			continue
		}
		growth := (len(m.rowsWith(term.Place)) - 1) * (len(r.terms) - 2)
		if gain := saved*termsPerBit - growth; gain > bestGain {
			best, bestGain = term.Place, gain
		}
	}
	return best
}

// width estimates the bits that the place takes.
func (f *Facts) width(p int) int {
	const unboundedWidth = 16
	if f.Bounds[p] == Unbounded {
		return max(unboundedWidth, bits.Len64(uint64(f.net.Places[p].Initial)))
	}
	return bits.Len64(uint64(f.Bounds[p]))
}

func (f *Facts) addRedundancy(r *row) {
	redundancy := Redundancy{Place: r.basic, Divisor: r.at(r.basic), Constant: r.constant}
	bound := f.Bounds[r.basic]
	if _, fits := exact.Mul(redundancy.Divisor, bound); redundancy.Divisor > 1 && (!fits || bound == Unbounded) {
		return
	}
	redundancy.Terms = make([]ltl.Term, 0, len(r.terms)-1)
	for _, term := range r.terms {
		if term.Place != r.basic {
			redundancy.Terms = append(redundancy.Terms, ltl.Term{Place: term.Place, Coefficient: -term.Coefficient})
		}
	}
	f.Redundant = append(f.Redundant, redundancy)
}
